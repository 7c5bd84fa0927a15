package scan

import (
	"errors"
	"iter"
	"math"
	"strconv"
	"strings"
)

// Region restricts a search to one part of each record, counted along a hit's own strand. A positive bound
// counts from 1 at the record's start, and a negative bound from -1 at its end. Both bounds are inclusive.
// The zero value is the whole record.
type Region struct{ first, last int64 }

// ParseRegion parses a region in the form START:END, such as 1:12 or -12:-1.
func ParseRegion(text string) (Region, error) {
	first, last, _ := strings.Cut(text, ":")
	start, startErr := strconv.ParseInt(first, 10, 64)
	end, endErr := strconv.ParseInt(last, 10, 64)
	if startErr != nil || endErr != nil || start == 0 || end == 0 {
		return Region{}, errors.New("want START:END, such as 1:12 for the first twelve residues " +
			"or -12:-1 for the last twelve; there is no position 0")
	}
	return NewRegion(start, end)
}

// NewRegion returns the region from first to last, neither of which may be 0. It is an error if first is
// negative and last is positive, or if both count from the same end and first is after last.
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

// Width returns the most residues that the region can hold, or math.MaxInt64 if that grows with the record.
func (r Region) Width() int64 {
	if r.last == 0 || r.first > 0 && r.last < 0 {
		return math.MaxInt64
	}
	return r.last - r.first + 1
}

// CountsFromEnd reports whether both bounds count from the record's end.
func (r Region) CountsFromEnd() bool { return r.first < 0 }

// Within returns the region as the offsets [from, to), counted from 0, in a strand of the given length. The
// region is empty there if to <= from.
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

// Holds reports whether h lies wholly in the region, in a record of the given length.
func (r Region) Holds(h *Hit, length int64) bool { return r == Region{} || r.holdsWithin(h, length) }

// Keep yields the hits that lie wholly in the region. All hits must be from one record, of the given length.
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

// ReachFromEnd returns the greatest distance of any bound that is counted from the end of the plus strand.
// Negative bounds are counted from there. If bothStrands is set, so are the minus strand's positive bounds.
func (r Region) ReachFromEnd(bothStrands bool) int64 {
	reach := max(-r.first, -r.last, 0)
	if bothStrands {
		return max(reach, r.first, r.last)
	}
	return reach
}
