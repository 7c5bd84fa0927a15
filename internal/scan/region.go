package scan

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Region is a part of each record, counted along a hit's own strand. Its bounds count from 1, or back from
// -1 at the record's end, and both are included. The zero value is no limit.
type Region struct{ first, last int64 }

// ParseRegion reads START:END.
func ParseRegion(text string) (Region, error) {
	first, last, _ := strings.Cut(text, ":")
	bound := func(text string) int64 {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || n == math.MinInt64 {
			return 0
		}
		return n
	}
	switch r := (Region{bound(first), bound(last)}); {
	case r.first == 0 || r.last == 0:
		return Region{}, errors.New("want START:END, such as 1:12 for the first twelve residues or -12:-1 for the last twelve; there is no position 0")
	case r.first < 0 && r.last > 0:
		return Region{}, errors.New("if the start counts from a record's end, the end must too")
	case r.first > r.last && (r.first < 0) == (r.last < 0):
		return Region{}, errors.New("the start is after the end")
	default:
		return r, nil
	}
}

// Width returns the most residues that the region can have.
func (r Region) Width() int64 {
	if r.last == 0 || r.first > 0 && r.last < 0 {
		return math.MaxInt64
	}
	return r.last - r.first + 1
}

// within returns the region's offsets in a strand of this length. It is empty if to is not above from.
func (r Region) within(length int64) (from, to int64) {
	from, to = r.first-1, r.last
	if r.first < 0 {
		from = length + r.first
	}
	if r.last <= 0 {
		to = length + r.last + 1
	}
	return max(from, 0), min(to, length)
}

func (r Region) holds(h *Hit, length int64) bool { return r == Region{} || r.holdsWithin(h, length) }

func (r Region) holdsWithin(h *Hit, length int64) bool {
	from, to := r.within(length)
	if h.Strand == Minus {
		from, to = length-to, length-from
	}
	return h.Start >= from && h.End <= to
}

// reachFromEnd is how far before the end of the plus strand the region can have a bound.
func (r Region) reachFromEnd(bothStrands bool) int64 {
	reach := max(-r.first, -r.last, 0)
	if bothStrands {
		return max(reach, r.first, r.last)
	}
	return reach
}
