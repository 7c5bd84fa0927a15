package multi

import (
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/short"
)

// Contains reports whether text has a hit.
func (s *Set) Contains(text []byte) bool {
	if len(text) < s.directBelow {
		if s.short.RulesOut(text) {
			return false
		}
		var search short.Search
		if s.searchDirectly(text, short.Any, &search) {
			return search.Found > 0
		}
	}
	// A pass whose field Contains is set runs a DFA over a dictionary. It is likely to meet a hit within a few
	// bytes, and needs no sink for that.
	if len(s.passes) > 0 && s.passes[0].Contains != nil && len(text) <= firstSegment &&
		!s.patterns.DropsHits() && !s.patterns.FoldCase {
		if found := s.passes[0].Contains(text); found || len(s.passes) == 1 {
			return found
		}
	}
	_, _, found := s.findOne(text, anyHit)
	return found
}

// First returns the hit with the lowest offset, and among those the one with the lowest pattern index.
func (s *Set) First(text []byte) (offset, pattern int, found bool) {
	if len(text) < s.directBelow {
		var search short.Search
		if s.searchDirectly(text, short.First, &search) {
			return search.Earliest.Offset(), search.Earliest.Pattern(), search.Found > 0
		}
	}
	return s.findOne(text, first)
}

// findOne searches text in growing segments until one has a hit, and returns that hit. g must be one of the
// goals first and anyHit.
func (s *Set) findOne(text []byte, g goal) (offset, pattern int, found bool) {
	// r is set field by field, since copying a whole Range stalls the CPU for longer than a line takes to
	// search.
	var r Range
	r.Text, r.To = text, len(text)+1
	if s.patterns.DropsHits() {
		s.visitHits(&r, g, func(start int, hits []Hit) bool {
			offset, pattern, found = start+hits[0].Offset(), hits[0].Pattern(), true
			return false
		})
		return offset, pattern, found
	}
	// The engines stop at their first hit, so a segment has few hits. This plain loop is then quicker than
	// eachSegment on a short text.
	out := engine.SpareSink()
	for start, size := 0, s.firstSize(); !found && start < r.To; size = 4 * min(size, s.segmentSize()/4) {
		windows := min(size, r.To-start)
		if s.searchSegment(&r, start, windows, g, out); out.Count > 0 {
			hit := slices.Min(out.Hits)
			offset, pattern, found = start+hit.Offset(), hit.Pattern(), true
		}
		start += windows
	}
	out.Release()
	return offset, pattern, found
}
