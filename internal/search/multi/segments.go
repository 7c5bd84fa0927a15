package multi

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// goal says which hits a search needs. The engines may find more hits than that, while the automaton finds just
// those. The order of the values matters: a goal g > matching starts with small segments, and a goal g >= first
// needs only one hit.
type goal uint8

const (
	every    goal = iota // all hits
	matching             // one hit of each pattern that is not yet in Range.matched
	longest              // the longest hit at each offset
	disjoint             // the hits of SearchDisjoint
	first                // the hit that sorts first
	anyHit               // any one hit
)

// segmentSize returns the usual number of windows in a segment. A window is a position at which a hit could
// start. A search also reads up to s.longest bytes beyond a segment, so the segment is made several times as
// long as that overlap.
func (s *Set) segmentSize() int { return max(engine.MaskedWindows, 4*min(s.longest, math.MaxInt32/8)) }

// firstSize returns the size of the first segment if the caller may stop early. Segments grow from there, so
// that little text is searched in vain.
func (s *Set) firstSize() int { return min(max(firstSegment, s.longest), s.segmentSize()) }

// firstSegment is the lowest value of firstSize, in windows.
const firstSegment = 256

// mostHits bounds the memory for the hits of a segment. A segment with more hits is searched again in shorter
// segments. If segmentSize is greater, that is the bound.
const mostHits = 1 << 16

// eachSegment searches r segment by segment, and calls visit for each segment that has hits. The hits are in
// out, unsorted, with offsets that count from start. visit returns the offset from which further hits are
// wanted, which lets the search skip ahead, and whether to go on at all.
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
	// The room, which is the most hits that a segment may have, grows with the longest hit. So even a segment
	// that is shortened for its many hits has enough of them to amortise reading the overlap after it.
	room, size := max(mostHits, largest), largest
	if g > matching || s.patterns.FoldCase {
		size = s.firstSize()
	}
	for start := r.From; start < r.To; {
		windows := min(size, r.To-start)
		if out.Room = room; windows == 1 {
			out.Room = math.MaxInt // the segment cannot be shortened any further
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

// visitHits searches r, and passes the hits of each segment to visit. It sorts them, applies the rule for
// words, and drops overlapping hits if the goal is disjoint.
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

// searchSegment searches the given number of windows from start on. It replaces the hits in out with at least
// those that the goal needs. For the literal patterns it tries the plan for short texts, then the engines,
// and then the automaton, until one succeeds.
func (s *Set) searchSegment(r *Range, start, windows int, g goal, out *engine.Sink) {
	out.Reset()
	if s.patterns.FoldCase {
		s.searchFolded(r, start, windows, g, out)
		return
	}
	// If s.isDirect(r), the plan for short texts has already declined it or given up, so it is not tried again.
	decided := len(s.literal) == 0 || !s.isDirect(r) && s.tryShortPlan(r.Text[start:], windows, g, out)
	if !decided && !s.tryEngines(r.Text[start:], windows, g, out) {
		s.fallback.search(r.Text[start:], windows, r, start, g, out)
	}
	for i := range s.loose {
		s.loose[i].Search(engine.Segment{Whole: r.Text, Start: start, Windows: windows, Separated: r.Separated}, out)
	}
}

// searchFolded is searchSegment for FoldCase. It searches a case-folded copy of the segment.
func (s *Set) searchFolded(r *Range, start, windows int, g goal, out *engine.Sink) {
	folded := fold.Unicode.Copy(engine.Through(r.Text[start:], windows, s.longest))
	defer folded.Release()
	if g == disjoint && s.cut != nil {
		// The automaton lacks the cut patterns, so it cannot select disjoint hits: the hit of a cut pattern
		// may cover one that it would select.
		g = longest
	}
	if !s.tryShortPlan(folded.Text, windows, g, out) && !s.tryEngines(folded.Text, windows, g, out) {
		s.fallback.search(folded.Text, windows, r, start, g, out)
	}
	if s.cut != nil {
		s.cut.search(folded.Text, windows, r.Text[start:], out)
	}
}

// tryEngines runs the literal passes over the first windows of text, and reports whether they have kept within
// their budget, which the type fallback explains. If they have not, it leaves no hits in out. It also returns
// false, without running them, if the fallback says that the segment should go straight to the automaton.
func (s *Set) tryEngines(text []byte, windows int, g goal, out *engine.Sink) bool {
	f, isWords := s.fallback, s.patterns.DropsHits()
	// Until the automaton is built, the engines may use the credit on top of the segment's allowance.
	credit := f.credit.left.Load()
	if f.built.Load() != nil {
		if credit = 0; f.bypassesEngines(windows, g) {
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
	// Usually the engines have kept within the allowance and the credit is full, so there is nothing to record.
	if left < f.credit.full || credit != f.credit.full {
		if f.recordOutcome(allWindows, left, credit); left < 0 {
			out.Reset()
			return false
		}
	}
	if earliest != noHit {
		out.Add(earliest.Offset(), uint32(earliest.Pattern()))
	}
	return true
}

// noHit sorts after every real hit.
const noHit Hit = math.MaxUint64

// keepWords filters hits in place, and returns those that the set's rule for words allows. Their offsets count
// from text[start].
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

// keepDisjoint filters sorted hits in place. It returns those that SearchDisjoint wants, and the offset at
// which the last one ends. It selects with bit masks, as the CPU could not predict branches among dense hits.
func (s *Set) keepDisjoint(hits []Hit) (_ []Hit, covered int) {
	kept, keptAt := 0, -1
	for i, hit := range hits {
		at := hit.Offset()
		end := at + s.Length(hit.Pattern())
		// Each mask has all bits set, or none. The mask follows says that the hit comes after the last kept
		// hit, and is appended. isLonger says that it starts with that hit but is longer, and replaces it.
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
