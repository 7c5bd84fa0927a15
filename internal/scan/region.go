package scan

import (
	"errors"
	"iter"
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
	start, startErr := strconv.ParseInt(first, 10, 64)
	end, endErr := strconv.ParseInt(last, 10, 64)
	if startErr != nil || endErr != nil || start == 0 || end == 0 {
		return Region{}, errors.New("want START:END, such as 1:12 for the first twelve residues or -12:-1 for the last twelve; there is no position 0")
	}
	return NewRegion(start, end)
}

// NewRegion takes two bounds, neither of them 0.
func NewRegion(first, last int64) (Region, error) {
	switch r := (Region{max(first, -math.MaxInt64), max(last, -math.MaxInt64)}); {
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

// CountsFromEnd reports whether both bounds do.
func (r Region) CountsFromEnd() bool { return r.first < 0 }

// Within returns the region's offsets in a strand of this length. It is empty if to is not above from.
func (r Region) Within(length int64) (from, to int64) {
	from, to = r.first-1, r.last
	if r.first < 0 {
		from = length + r.first
	}
	if r.last <= 0 {
		to = length + r.last + 1
	}
	return max(from, 0), min(to, length)
}

// Holds reports whether a hit in a record of this length lies wholly in the region.
func (r Region) Holds(h *Hit, length int64) bool { return r == Region{} || r.holdsWithin(h, length) }

// Keep yields those of one record's hits that the region holds.
func (r Region) Keep(hits iter.Seq[Hit], length int64) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		for h := range hits {
			if r.Holds(&h, length) && !yield(h) {
				return
			}
		}
	}
}

func (r Region) holdsWithin(h *Hit, length int64) bool {
	from, to := r.Within(length)
	if h.Strand == Minus {
		from, to = length-to, length-from
	}
	return h.Start >= from && h.End <= to
}

// ReachFromEnd is how far before the end of the plus strand the region can have a bound.
func (r Region) ReachFromEnd(bothStrands bool) int64 {
	reach := max(-r.first, -r.last, 0)
	if bothStrands {
		return max(reach, r.first, r.last)
	}
	return reach
}
