package loose

import (
	"bytes"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// This file serves SelectRecords, which only asks which records have a hit. In a repeat, finding all of a
// record's hits takes many times as long as finding one.

// decideRecords is proposeStarts for SelectRecords. It searches each undecided record in in.Whole[first:end]
// for the pattern e.ids[i]. At the first alignment that is sure to be within the limits, it marks the record
// as decided and goes on to the next. Any earlier alignments become candidates.
//
// Under plain edit distance, every alignment that the bit vectors find is within the limits. With a lower
// limit on indels or with exact ends, only one that is verified without indels is sure to be.
func (e *bitVectors) decideRecords(i int, in engine.Segment, first, end int, s *scratch, to *Candidates) {
	id, m, isPlain := e.ids[i], len(e.At(e.ids[i])), e.Indels == e.Mismatches && e.Exact == nil
	for first < min(end, in.Start+in.Windows) {
		if at, isDecided := to.decided.find(first); isDecided {
			first = to.decided[at].end + 1
			continue
		}
		record, _, _ := bytes.Cut(in.Whole[first:end], []byte{engine.Separator})
		s.column = e.vectors[i].Ends(record, e.Mismatches, s.column, func(end int) bool {
			if isPlain || end >= m && e.IsHit(id, record[end-m:]) {
				to.decided.add(in, first)
				return false
			}
			to.add(id, first-in.Start+end-m, first-in.Start+end-m)
			return true
		})
		first += len(record) + 1
	}
}

// decideRecords aligns the candidate proposed, and adds each record in which it finds a hit to c.decided. It
// takes the diagonals in ranges of growing width, and skips the rest of a record once that has a hit.
func (e *Proposed) decideRecords(in engine.Segment, proposed candidate, c *Candidates) {
	pattern, m := e.Aligned(proposed.id), len(e.At(proposed.id))
	found := func(h align.Hit) { c.decided.add(in, h.Start) }
	first, last := in.Start+int(proposed.first), in.Start+int(proposed.last)
	for width := 1; first <= last; {
		// A stretch that ends on diagonal d has its last byte at d+m-1.
		if at, isDecided := c.decided.find(first + m - 1); isDecided {
			first, width = c.decided[at].end-m+1, 1
		} else {
			to := min(first+width-1, last)
			c.aligner.Hits(pattern, in.Whole, in.Start, in.Start+in.Windows, first, to, found)
			first, width = to+1, 4*width
		}
	}
}

// spans is a sorted list of records, each clipped to the windows of a segment.
type spans []span

// span is the positions [start, end) in the segment's Whole, without the Separator.
type span struct{ start, end int }

// find returns the index of the span that contains position, and true. If there is none, it returns the index
// at which such a span would be inserted, and false.
func (s spans) find(position int) (int, bool) {
	if len(s) == 0 || position >= s[len(s)-1].end { // a shortcut: the first pattern finds its records in order
		return len(s), false
	}
	at, _ := slices.BinarySearchFunc(s, position+1, func(s span, end int) int { return s.end - end })
	return at, s[at].start <= position
}

// add inserts the record that contains a window, unless the list has it already.
func (s *spans) add(in engine.Segment, window int) {
	at, isKnown := s.find(window)
	if isKnown {
		return
	}
	start := in.Start + bytes.LastIndexByte(in.Whole[in.Start:window], engine.Separator) + 1
	around := span{start, min(in.Start+in.Windows, len(in.Whole))}
	if n := bytes.IndexByte(in.Whole[window:around.end], engine.Separator); n >= 0 {
		around.end = window + n
	}
	*s = slices.Insert(*s, at, around)
}
