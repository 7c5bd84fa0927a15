package loose

import (
	"bytes"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// These are for SelectRecords, which only asks which records have a hit. In a repeat, finding all of a
// record's hits takes many times as long as finding one.

// decideRecords proposes the alignments of pattern i in each record of Whole[first:end], up to one that is sure
// to be within the limits: any under plain edit distance, and else one without indels.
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

// decideRecords aligns a candidate in ever wider steps, and skips the records that have a hit.
func (e *Proposed) decideRecords(in engine.Segment, todo candidate, c *Candidates) {
	pattern, m := e.Aligned(todo.id), len(e.At(todo.id))
	found := func(h align.Hit) { c.decided.add(in, h.Start) }
	first, last := in.Start+int(todo.first), in.Start+int(todo.last)
	for width := 1; first <= last; {
		// A stretch that ends on a diagonal has its last residue m-1 after it.
		if at, isDecided := c.decided.find(first + m - 1); isDecided {
			first, width = c.decided[at].end-m+1, 1
		} else {
			to := min(first+width-1, last)
			c.aligner.Hits(pattern, in.Whole, in.Start, in.Start+in.Windows, first, to, found)
			first, width = to+1, 4*width
		}
	}
}

// spans are records, as far as they lie among a segment's windows, in order.
type spans []span

type span struct{ start, end int }

// find returns the index of the span that holds a position, or else where one would go.
func (s spans) find(position int) (int, bool) {
	if len(s) == 0 || position >= s[len(s)-1].end { // as the first pattern finds them in order
		return len(s), false
	}
	at, _ := slices.BinarySearchFunc(s, position+1, func(s span, end int) int { return s.end - end })
	return at, s[at].start <= position
}

// add takes the record around a window.
func (s *spans) add(in engine.Segment, window int) {
	at, isKnown := s.find(window)
	if isKnown {
		return
	}
	around := span{in.Start + bytes.LastIndexByte(in.Whole[in.Start:window], engine.Separator) + 1, min(in.Start+in.Windows, len(in.Whole))}
	if n := bytes.IndexByte(in.Whole[window:around.end], engine.Separator); n >= 0 {
		around.end = window + n
	}
	*s = slices.Insert(*s, at, around)
}
