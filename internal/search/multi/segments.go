package multi

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/words"
)

// goal says which hits a search needs. The engines find more than that, and the automaton finds just those.
type goal uint8

const (
	every    goal = iota
	longest       // the longest hit at each offset
	disjoint      // the hits of SearchDisjoint
	first         // the hit that sorts first
	anyHit        // any one hit
)

var spareSinks pool.Pool[engine.Sink]

// segmentSize is the usual number of windows in a segment. A segment is searched with the
// longest hit's length of text after it, which must stay small beside the segment.
func (s *Set) segmentSize() int { return max(engine.MaskedWindows, 4*min(s.longest, math.MaxInt32/8)) }

// firstSize is the size from which segments grow if the caller may stop early, so that little is searched in vain.
func (s *Set) firstSize() int {
	return max(firstSegment, s.segmentSize()-engine.MaskedWindows, min(s.longest, engine.MaskedWindows))
}

const firstSegment = 256

// segments walks through the segments of a range that have hits.
type segments struct {
	*Set
	r    Range
	goal goal
	out  *engine.Sink
	// The current segment is the windows from start to end. The next has size windows.
	start, end, size int
}

// mostHits bounds a segment's memory. A segment with more is searched again in shorter ones.
const mostHits = 1 << 16

func (s *Set) newSegments(r Range, g goal) segments {
	size := s.segmentSize()
	if g != every || s.patterns.FoldCase {
		size = s.firstSize()
	}
	return segments{Set: s, r: r, goal: g, out: spareSinks.Get(), end: r.From, size: size}
}

func (w *segments) release() { spareSinks.Put(w.out) }

// next leaves the hits of the next segment that has any in w.out, or reports that there is none.
func (w *segments) next() bool {
	// A segment that is cut short for its hits must still have more of those than bytes after it.
	out, largest := w.out, w.segmentSize()
	room := max(mostHits, largest)
	for w.end < w.r.To {
		windows := min(w.size, w.r.To-w.end)
		if out.Room = room; windows == 1 {
			out.Room = math.MaxInt
		}
		if w.searchSegment(&w.r, w.end, windows, w.goal, out); out.Count > out.Room {
			w.size = max(1, windows/(2*(out.Count/room)))
			continue
		}
		if out.Count < room/8 {
			w.size = 4 * min(w.size, largest/4)
		}
		if w.start, w.end = w.end, w.end+windows; out.Count > 0 {
			return true
		}
	}
	return false
}

func (s *Set) visitHits(r Range, g goal, visit Visitor) {
	segments := s.newSegments(r, g)
	defer segments.release()
	for segments.next() {
		hits := segments.out.Sorted()
		if s.patterns.WholeWords {
			hits = s.keepWholeWords(hits, r.Text, segments.start)
		}
		if g == disjoint {
			var covered int
			hits, covered = s.keepDisjoint(hits)
			segments.end = max(segments.end, segments.start+covered)
		}
		if len(hits) > 0 && !visit(segments.start, hits) {
			return
		}
	}
}

// searchSegment leaves in out at least those hits that the goal needs, of the windows from start on.
func (s *Set) searchSegment(r *Range, start, windows int, g goal, out *engine.Sink) {
	out.Reset()
	in := engine.Segment{Whole: r.Text, Start: start, Windows: windows, Separated: r.Separated}
	var folded *fold.Copy
	if s.patterns.FoldCase {
		folded = fold.Unicode.Copy(engine.Through(in.Text(), windows, s.longest))
		in.Whole, in.Start = folded.Text, 0
	}
	if len(s.literal) > 0 {
		if g == disjoint && s.cut != nil {
			g = longest // a hit that the automaton does not know of may cover the one that it would take
		}
		s.searchLiterals(in, original{r.Text, start}, g, out)
	}
	for i := range s.loose {
		s.loose[i].Search(in, out)
	}
	if s.cut != nil {
		s.cut.search(in, r.Text[start:], out)
	}
	if folded != nil {
		folded.Release()
	}
}

// original is a text before folding, and the offset in it at which a segment starts.
type original struct {
	text  []byte
	start int
}

// searchLiterals is searchSegment for the literal patterns. It tries the engines, unless they have lately overspent.
func (s *Set) searchLiterals(in engine.Segment, text original, g goal, out *engine.Sink) {
	f := s.fallback
	if !f.takes(in.Windows, g) {
		length := len(engine.Through(in.Text(), in.Windows, s.longest))
		allowance, credit := f.grant(length, g, out)
		s.runEngines(in, length, g, out)
		if out.Limited = false; f.settle(in.Windows, allowance, credit, out) {
			return
		}
		out.Reset()
	}
	f.search(in, text, g, out)
}

// runEngines runs the literal passes over a segment of length bytes, until they overspend.
func (s *Set) runEngines(in engine.Segment, length int, g goal, out *engine.Sink) {
	// An engine does not know which of its hits are whole words, so it cannot stop at the first.
	out.OnlyFirst = g >= first && !s.patterns.WholeWords
	earliest, found := Hit(math.MaxUint64), false
	for i := 0; i < len(s.literal) && !out.Overspent(); i++ {
		out.Charge(passSteps(length))
		s.literal[i].Search(in, out)
		if !out.HasFirst() || out.Overspent() {
			continue
		}
		// The later passes need only search up to this hit.
		earliest, found = min(earliest, slices.Min(out.Hits)), true
		in.Windows, out.Steps = earliest.Offset()+1, out.StepsLeft()
		if out.Reset(); g == anyHit {
			break
		}
	}
	if out.OnlyFirst = false; found {
		out.Add(earliest.Offset(), uint32(earliest.Pattern()))
	}
}

// keepWholeWords drops, in place, the hits that are no whole words. Their offsets count from start.
func (s *Set) keepWholeWords(hits []Hit, text []byte, start int) []Hit {
	kept := 0
	for _, hit := range hits {
		hits[kept] = hit
		at := start + hit.Offset()
		end := at + s.Length(hit.Pattern())
		if count, decided := words.QuickCount(text, at, end); decided {
			kept += count
		} else if words.IsWhole(text, at, end) {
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
