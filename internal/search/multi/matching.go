package multi

import (
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// matched is the set of patterns that one call of AppendMatching has found so far, both as a list and as a
// bitmap. It is empty whenever it is in the pool.
type matched struct {
	ids  []int
	bits []uint64
}

var spareMatched pool.Pool[matched]

func (m *matched) has(id uint32) bool { return m.bits[id/kernel.MaskBits]>>(id%kernel.MaskBits)&1 != 0 }

func (m *matched) add(id uint32) {
	if !m.has(id) {
		m.bits[id/kernel.MaskBits] |= 1 << (id % kernel.MaskBits)
		m.ids = append(m.ids, int(id))
	}
}

// AppendMatching appends the index of each pattern that has a hit in text, in ascending order.
func (s *Set) AppendMatching(dst []int, text []byte) []int {
	if len(text) >= s.directBelow {
		return s.appendMatchingInSegments(dst, text)
	}
	if s.short.RulesOut(text) {
		return dst
	}
	out, decided := s.collectDirectly(text)
	switch {
	case !decided:
		return s.appendMatchingInSegments(dst, text)
	case out == nil:
		return dst
	}
	// A short text has so few hits that sorting them is quicker than a bit for each pattern.
	ids := out.Offsets[:0]
	for _, hit := range out.Hits {
		ids = append(ids, hit.Pattern())
	}
	slices.Sort(ids)
	dst, out.Offsets = append(dst, slices.Compact(ids)...), ids
	out.Release()
	return dst
}

// appendMatchingInSegments is AppendMatching for a text of any length. It stops once every pattern has been
// found.
func (s *Set) appendMatchingInSegments(dst []int, text []byte) []int {
	found := spareMatched.Get()
	if size := kernel.MasksFor(s.Len()); len(found.bits) < size {
		found.bits = make([]uint64, size)
	}
	var r Range
	r.Text, r.To, r.matched = text, len(text)+1, found
	s.eachSegment(&r, matching, func(start int, out *engine.Sink) (int, bool) {
		for _, hit := range out.Hits { // in any order, which saves sorting them
			id, at := uint32(hit.Pattern()), start+hit.Offset()
			if !found.has(id) && s.patterns.Words.Allows(text, at, at+s.Length(int(id))) {
				found.add(id)
			}
		}
		return 0, len(found.ids) < s.Len()
	})
	if len(found.ids) > 0 {
		slices.Sort(found.ids)
		for _, id := range found.ids {
			found.bits[id/kernel.MaskBits] = 0
		}
		dst, found.ids = append(dst, found.ids...), found.ids[:0]
	}
	spareMatched.Put(found)
	return dst
}

// noteMatching adds to r.matched the patterns that the automaton has found at the given starts, and returns the
// number of steps that it has taken. The offsets in starts count from r.Text[segment]. byWords says that the
// set has a rule for words.
//
// If a match was found before, so were the shorter matches that are its prefixes. So the walk from the
// longest match to the shorter ones stops at a known match, and nested patterns cost nothing once they are
// known. Under a rule for words, the walk goes one character further. A match may end inside a character, and
// the rest of that character decides whether a match that ends just before it is a word.
func (a *backward) noteMatching(starts []automaton.Start, r *Range, segment int, byWords bool) (steps int64) {
	// note adds the patterns of m, and reports whether they are new.
	note := func(m automaton.Match) bool {
		steps++
		if r.matched.has(a.Patterns(m)[0]) {
			return false
		}
		for _, id := range a.Patterns(m) {
			r.matched.add(id)
		}
		return true
	}
	for _, start := range starts {
		if !byWords {
			for m := start.Match; m != 0 && note(m); {
				m = a.Shorter(m)
			}
			continue
		}
		longestKnown := 0
		for m := range a.WordsAt(start.Match, r.Text, segment+int(start.Offset)) {
			if a.Length(m)+utf8.UTFMax <= longestKnown {
				break
			}
			if !note(m) {
				longestKnown = max(longestKnown, a.Length(m))
			}
		}
	}
	return steps
}
