package multi

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// goal says which hits a search needs. The engines find more than that, and the automaton finds just those.
type goal uint8

const (
	every    goal = iota
	matching      // one hit of each pattern that is not yet in Range.matched
	longest       // the longest hit at each offset
	disjoint      // the hits of SearchDisjoint
	first         // the hit that sorts first
	anyHit        // any one hit
)

// segmentSize is the usual number of windows in a segment. A segment is searched with the
// longest hit's length of text after it, which must stay small beside the segment.
func (s *Set) segmentSize() int { return max(engine.MaskedWindows, 4*min(s.longest, math.MaxInt32/8)) }

// firstSize is the size from which segments grow if the caller may stop early, so that little is searched in vain.
func (s *Set) firstSize() int { return min(max(firstSegment, s.longest), s.segmentSize()) }

const firstSegment = 256

// mostHits bounds a segment's memory. A segment with more is searched again in shorter ones.
const mostHits = 1 << 16

// eachSegment calls visit for each segment of r that has hits, which are then in out. visit returns
// the offset before which no more hits are wanted, and whether any are.
func (s *Set) eachSegment(r *Range, g goal, visit func(start int, out *engine.Sink) (from int, more bool)) {
	if s.isDirect(r) && !s.fallback.prefersTable(g) {
		if out, decided := s.collectDirectly(r.Text); decided {
			if out != nil {
				visit(0, out)
				out.Release()
			}
			return
		}
	}
	out, largest := engine.SpareSink(), s.segmentSize()
	defer out.Release()
	// A segment that is cut short for its hits must still have more of those than it has bytes after it.
	room, size := max(mostHits, largest), largest
	if g > matching || s.patterns.FoldCase {
		size = s.firstSize()
	}
	for start := r.From; start < r.To; {
		windows := min(size, r.To-start)
		if out.Room = room; windows == 1 {
			out.Room = math.MaxInt
		}
		if s.searchSegment(r, start, windows, g, out); out.Count > out.Room {
			size = max(1, windows/(2*(out.Count/room)))
			continue
		}
		if out.Count < room/8 {
			size = 4 * min(size, largest/4)
		}
		next := start + windows
		if out.Count > 0 {
			from, more := visit(start, out)
			if !more {
				return
			}
			next = max(next, from)
		}
		start = next
	}
}

func (s *Set) visitHits(r *Range, g goal, visit Visitor) {
	s.eachSegment(r, g, func(start int, out *engine.Sink) (int, bool) {
		hits, covered := out.Sorted(), 0
		if s.patterns.DropsHits() {
			hits = s.keepWords(hits, r.Text, start)
		}
		if g == disjoint {
			hits, covered = s.keepDisjoint(hits)
		}
		return start + covered, len(hits) == 0 || visit(start, hits)
	})
}

// searchSegment leaves in out at least those hits that the goal needs, of the windows from start on.
func (s *Set) searchSegment(r *Range, start, windows int, g goal, out *engine.Sink) {
	out.Reset()
	if s.patterns.FoldCase {
		s.searchFolded(r, start, windows, g, out)
		return
	}
	// A direct range comes here only if the plan for short texts has declined it, or given up on it.
	decided := len(s.literal) == 0 || !s.isDirect(r) && s.tryShortPlan(r.Text[start:], windows, g, out)
	if !decided && !s.tryEngines(r.Text[start:], windows, g, out) {
		s.fallback.search(r.Text[start:], windows, r, start, g, out)
	}
	for i := range s.loose {
		s.loose[i].Search(engine.Segment{Whole: r.Text, Start: start, Windows: windows, Separated: r.Separated}, out)
	}
}

// searchFolded is searchSegment on a folded copy of the segment.
func (s *Set) searchFolded(r *Range, start, windows int, g goal, out *engine.Sink) {
	folded := fold.Unicode.Copy(engine.Through(r.Text[start:], windows, s.longest))
	defer folded.Release()
	if g == disjoint && s.cut != nil {
		g = longest // a hit that the automaton does not know of may cover the one that it would take
	}
	if !s.tryShortPlan(folded.Text, windows, g, out) && !s.tryEngines(folded.Text, windows, g, out) {
		s.fallback.search(folded.Text, windows, r, start, g, out)
	}
	if s.cut != nil {
		s.cut.search(folded.Text, windows, r.Text[start:], out)
	}
}

// tryEngines runs the literal passes over the first windows of text, and reports whether they have kept to their budget.
// If not, it leaves no hits. It does not try if they have lately overspent.
func (s *Set) tryEngines(text []byte, windows int, g goal, out *engine.Sink) bool {
	f, isWords := s.fallback, s.patterns.DropsHits()
	credit := f.credit.left.Load()
	if f.built.Load() != nil {
		if credit = 0; f.takes(windows, g) {
			return false
		}
	}
	length := min(windows, len(text)) + min(s.longest, max(len(text)-windows, 0))
	granted := graceSteps + f.stepsPerByte*int64(length) + credit
	out.Limited, out.Steps, out.PerHit = true, granted, -droppedHitSteps
	if g == every && !isWords {
		out.PerHit = wantedHitSteps
	}
	// An engine does not know which of its hits are whole words, so it cannot stop at the first.
	out.OnlyFirst = g >= first && !isWords
	earliest, allWindows := noHit, windows
	for i := range s.literal {
		out.Charge(passSteps(length))
		if s.literal[i].Search(engine.Segment{Whole: text, Windows: windows}, out); out.Overspent() {
			break
		}
		if out.HasFirst() {
			earliest, out.Steps = min(earliest, slices.Min(out.Hits)), out.StepsLeft()
			if out.Reset(); g == anyHit {
				break
			}
			windows = earliest.Offset() + 1 // the later passes need only search up to this hit
		}
	}
	left := out.StepsLeft()
	out.Limited, out.OnlyFirst = false, false
	s.patterns.Meter(granted - min(out.Steps, left))
	// Usually the engines have kept within the allowance, and the credit is full, so there is nothing to note.
	if left < f.credit.full || credit != f.credit.full {
		if f.settle(allWindows, left, credit); left < 0 {
			out.Reset()
			return false
		}
	}
	if earliest != noHit {
		out.Add(earliest.Offset(), uint32(earliest.Pattern()))
	}
	return true
}

const noHit Hit = math.MaxUint64

// keepWords drops, in place, the hits that the set's rule for words does not allow. Their offsets count from start.
func (s *Set) keepWords(hits []Hit, text []byte, start int) []Hit {
	kept, rule := 0, s.patterns.Words
	for _, hit := range hits {
		hits[kept] = hit
		at := start + hit.Offset()
		end := at + s.Length(hit.Pattern())
		if count, decided := rule.QuickCount(text, at, end); decided {
			kept += count
		} else if rule.Allows(text, at, end) {
			kept++
		}
	}
	return hits[:kept]
}

// keepDisjoint leaves, in place, the hits that SearchDisjoint wants, and returns the offset at which the
// last one ends. It selects with masks, as the CPU could not predict branches among dense hits.
func (s *Set) keepDisjoint(hits []Hit) (_ []Hit, covered int) {
	kept, keptAt := 0, -1
	for i, hit := range hits {
		at := hit.Offset()
		end := at + s.Length(hit.Pattern())
		// Each of these has all bits set, or none.
		follows := -int(search.One(at >= covered) & search.One(at != keptAt))
		isLonger := -int(search.One(at == keptAt) & search.One(end > covered))
		taken := follows | isLonger
		kept -= follows
		hits[i&^taken|(kept-1)&taken] = hit // a hit that is not taken stays where it is
		keptAt ^= (keptAt ^ at) & taken
		covered ^= (covered ^ end) & taken
	}
	return hits[:kept], covered
}
