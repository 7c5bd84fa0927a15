package assign

import (
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/locate"
)

// candidate is the best hit of a key in a record. A key identifies a pattern's name, or in a dual list its
// sequence. With BothEnds, a key has a candidate on each strand.
type candidate struct {
	scan.Hit
	key int32
	// length is the pattern's length with Anchored, where the longer of two equally near patterns wins.
	// Otherwise it is 0.
	length int32
	// slot is unique among a record's candidates. It is the key, plus the number of patterns for a hit on
	// the minus strand with BothEnds.
	slot int32
	// lastEnd is the furthest end of any hit in this slot, counted along the hit's strand, if trimming is
	// to cut off repeated barcodes. Otherwise it is 0.
	lastEnd int32
}

// candidates holds the candidates of each record in a batch, and the scratch memory for their search.
type candidates struct {
	all []candidate // grouped by record
	// ends[r] is the index in c.all at which the candidates of record r end. The slice stops at the last
	// record that has a candidate.
	ends []int
	// first is the index in c.all at which the candidates of that last record start.
	first int
	// latest maps a slot to the index in c.all of its candidate, for those beyond a record's first
	// searchedLinearly. It is never cleared, so an entry must be checked before it is trusted.
	latest []int32

	cursor    locate.Cursor
	excerpts  excerpts
	windows   windows
	realigner realigner
}

// found has a batch's candidates for each side.
type found = [2]candidates

// of returns the candidates of a record.
func (c *candidates) of(record int) []candidate {
	switch {
	case record >= len(c.ends):
		return nil
	case record == 0:
		return c.all[:c.ends[0]]
	}
	return c.all[c.ends[record-1]:c.ends[record]]
}

func (c *candidates) reset(slots int) {
	c.all, c.ends, c.first, c.latest = c.all[:0], c.ends[:0], 0, slices.Grow(c.latest[:0], slots)[:slots]
}

// add keeps a hit if it is the best of its slot so far. Records must come in order.
func (c *candidates) add(record int, recordLength int64, offered *candidate) {
	for len(c.ends) <= record {
		c.ends, c.first = append(c.ends, len(c.all)), len(c.all)
	}
	if at := c.find(offered.slot); at < 0 {
		if len(c.all)-c.first >= searchedLinearly {
			c.latest[offered.slot] = int32(len(c.all))
		}
		c.all = append(c.all, *offered)
		c.ends[record]++
	} else {
		kept := &c.all[at]
		lastEnd := max(kept.lastEnd, offered.lastEnd)
		if offered.isBetterThan(kept, recordLength) {
			*kept = *offered
		}
		kept.lastEnd = lastEnd
	}
}

// searchedLinearly is how many of a record's candidates find compares one by one. For so few, that is
// quicker than a load from candidates.latest.
const searchedLinearly = 4

// find returns the index in c.all of the last record's candidate for a slot, or -1 if there is none.
func (c *candidates) find(slot int32) int {
	for at := c.first; at < min(c.first+searchedLinearly, len(c.all)); at++ {
		if c.all[at].slot == slot {
			return at
		}
	}
	if len(c.all) > c.first+searchedLinearly {
		if at := int(c.latest[slot]); at >= c.first && at < len(c.all) && c.all[at].slot == slot {
			return at
		}
	}
	return -1
}

// isBetterThan reports whether c should replace other. It prefers, in this order, fewer differences, the
// greater length, the earlier start along the hit's own strand, the plus strand, and the earlier pattern.
func (c *candidate) isBetterThan(other *candidate, recordLength int64) bool {
	return cmp.Or(
		c.Distance-other.Distance,
		int(other.length-c.length),
		cmp.Compare(c.StartAlongStrand(recordLength), other.StartAlongStrand(recordLength)),
		cmp.Compare(c.Strand, other.Strand),
		c.Pattern-other.Pattern,
	) < 0
}
