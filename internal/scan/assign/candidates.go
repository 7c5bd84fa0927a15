package assign

import (
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/locate"
)

// candidate is the best hit of a key in a record. With BothEnds, a key has one on each strand.
type candidate struct {
	scan.Hit
	key int32
	// length is the pattern's if the longer of two equally near ones wins, and otherwise 0.
	length int32
	// slot is what no two candidates of a record share: the key, and with BothEnds the strand.
	slot int32
	// lastEnd is where the last of the slot's hits ends along its strand, if trimming is to cut that far, and otherwise 0.
	lastEnd int32
}

// candidates are those of each record in a batch, with the memory that their search needs.
type candidates struct {
	all []candidate
	// ends[r] is where those of record r end in all. It goes up to the last record that has any.
	ends []int
	// first is where those of that last record start.
	first int
	// latest has, for each slot, where its candidate is in all, if the record has more than a few. It may be stale.
	latest []int32

	cursor    locate.Cursor
	excerpts  excerpts
	windows   windows
	realigner realigner
}

// found has a batch's candidates for each side.
type found = [2]candidates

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
		if len(c.all)-c.first >= few {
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

// few is how many of a record's candidates are gone through, which is quicker than a load from latest.
const few = 4

// find returns where the last record's candidate for a slot is, or -1.
func (c *candidates) find(slot int32) int {
	for at := c.first; at < min(c.first+few, len(c.all)); at++ {
		if c.all[at].slot == slot {
			return at
		}
	}
	if len(c.all) > c.first+few {
		if at := int(c.latest[slot]); at >= c.first && at < len(c.all) && c.all[at].slot == slot {
			return at
		}
	}
	return -1
}

// isBetterThan prefers fewer differences, then the greater length, the earlier start along a hit's own strand, the plus strand, and the earlier pattern.
func (c *candidate) isBetterThan(other *candidate, recordLength int64) bool {
	return cmp.Or(
		c.Distance-other.Distance,
		int(other.length-c.length),
		cmp.Compare(c.StartAlongStrand(recordLength), other.StartAlongStrand(recordLength)),
		cmp.Compare(c.Strand, other.Strand),
		c.Pattern-other.Pattern,
	) < 0
}
