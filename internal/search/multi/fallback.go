package multi

import (
	"bytes"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// fallback keeps a set linear. It grants the engines their budget for each segment, and searches
// with an automaton where they overspend. All the searches of a set share it, on any goroutines.
//
// This is why a search takes time linear in the text and in the hits that its goal needs:
//
//  1. A segment's allowance is a constant for each byte, and for each hit if the caller wants them all.
//  2. The engines stop within one candidate of overspending.
//  3. The automaton takes constant time for each byte, and for each hit that the goal needs.
//  4. Beyond the allowances there is only the credit, which is proportional to the size of the patterns.
//     It is what building the automaton costs. So a set that seldom meets a repeat never builds one,
//     and a set that does has first lost no more time than the building takes.
type fallback struct {
	patterns *engine.Patterns
	passes   []engine.Pass
	// stepsPerByte is the allowance for a byte of text.
	stepsPerByte int64

	credit   credit
	building sync.Once
	built    atomic.Pointer[backward]
	// failures counts the segments in a row on which the engines have overspent. owed is how many more
	// windows go straight to the automaton. That doubles with each failure, so a long repeat wastes little.
	failures, owed atomic.Int64

	forward forward
}

// backward is the automaton for texts in memory. Its table is nil if that would be large.
type backward struct {
	*automaton.Automaton
	table *automaton.Table
}

const (
	// buildingSteps is what building an automaton takes for each pattern, and for each state.
	buildingSteps = 16
	// graceSteps is added to each allowance, since a short text may have a few candidates by chance.
	graceSteps = 256
	// A hit earns wantedHitSteps if the caller wants all hits. Otherwise it costs droppedHitSteps, to store and sort it.
	wantedHitSteps, droppedHitSteps = 24, 4
	// mostCells bounds the automaton's table, at two bytes a cell.
	mostCells = 1 << 21
	// mostDoublings bounds how long the automaton keeps the text after the engines have failed.
	mostDoublings = 8
)

// passSteps is the charge for running one pass over length bytes, besides its candidates.
func passSteps(length int) int { return 8 + length/64 }

func newFallback(p *engine.Patterns, passes []engine.Pass) *fallback {
	f := &fallback{patterns: p, passes: passes}
	var longest []byte
	var size, full int64
	for pattern := range f.eachPattern {
		if size += int64(len(pattern)); len(pattern) > len(longest) {
			longest = pattern
		}
	}
	for pattern := range f.eachPattern {
		if full += buildingSteps + int64(len(pattern)); !bytes.HasSuffix(longest, pattern) { // or else it adds no states
			full += buildingSteps * int64(len(pattern))
		}
	}
	full += buildingSteps * int64(len(longest))
	f.stepsPerByte = automatonSteps(size)
	if size > automaton.MostBytes {
		full = math.MaxInt64 / 4 // there can be no automaton
	}
	f.credit.fill(full)
	f.forward.credit.fill(full)
	return f
}

func (f *fallback) eachPattern(yield func([]byte) bool) {
	for _, pass := range f.passes {
		for _, id := range pass.IDs {
			if !yield(f.patterns.At(id)) {
				return
			}
		}
	}
}

// automatonSteps is about what the automaton takes for a byte of text, if its patterns have size bytes.
func automatonSteps(size int64) int64 {
	switch {
	case size <= 32<<10: // it usually gets a table
		return 3
	case size <= 1<<20: // it stays in cache
		return 8
	}
	return 16
}

// credit is how many steps may still be wasted before an automaton is built.
type credit struct {
	left atomic.Int64
	full int64
}

func (c *credit) fill(steps int64) {
	c.full = steps
	c.left.Store(steps)
}

// add takes steps that were saved, or if negative, wasted. It keeps the credit from 0 to full.
func (c *credit) add(steps int64) {
	for left := c.left.Load(); !c.left.CompareAndSwap(left, min(max(left+steps, 0), c.full)); {
		left = c.left.Load()
	}
}

// takes reports whether a segment goes to the automaton, once that is built, without a try by the engines.
func (f *fallback) takes(windows int, g goal) bool {
	if f.owed.Load() > 0 {
		f.owed.Add(-int64(windows))
		return true
	}
	return windows <= firstSegment && f.prefersTable(g)
}

// prefersTable reports whether a short text goes to the automaton's table. Patterns that have needed the
// automaton nest, so a filter would find many hits that the goal drops.
func (f *fallback) prefersTable(g goal) bool {
	if g != longest && g != disjoint {
		return false
	}
	built := f.built.Load()
	return built != nil && built.table != nil
}

// settle notes how the engines have done on a segment. They were lent credit beyond their allowance, and have left steps over.
func (f *fallback) settle(windows int, left, credit int64) {
	switch {
	case left < 0:
		f.owed.Store(int64(windows)<<min(f.failures.Add(1)-1, mostDoublings) - int64(windows))
	case f.built.Load() == nil:
		f.credit.add(left - credit)
	case f.failures.Load() != 0:
		f.failures.Store(0)
	}
}

func (f *fallback) source() automaton.Source { return f.patterns.Source(idsOf(f.passes)) }

func idsOf(passes []engine.Pass) (ids []uint32) {
	for _, pass := range passes {
		ids = append(ids, pass.IDs...)
	}
	return ids
}

// backward builds the automaton on the first call. Other goroutines that need it wait for that.
func (f *fallback) backward() *backward {
	f.building.Do(func() {
		a := automaton.NewBackward(f.source())
		f.built.Store(&backward{a, automaton.NewTable(a, mostCells)})
	})
	return f.built.Load()
}

var spareStarts pool.Pool[[]automaton.Start]

// search adds just those hits in the first windows of text that the goal needs. text is r.Text from the offset start on, perhaps folded.
func (f *fallback) search(text []byte, windows int, r *Range, start int, g goal, out *engine.Sink) {
	a, starts := f.backward(), spareStarts.Get()
	defer spareStarts.Put(starts)
	*starts = a.AppendStarts((*starts)[:0], text, windows, a.table)
	switch {
	case g == matching:
		f.patterns.Meter(a.noteMatching(*starts, r, start, f.patterns.DropsHits()))
	case f.patterns.DropsHits():
		a.addWords(*starts, r.Text, start, g, out)
	default:
		a.add(*starts, g, out)
	}
	f.patterns.Meter(int64(len(engine.Through(text, windows, a.Longest())) + len(out.Hits)))
}

// add takes the starts of a segment, the last one first.
func (a *backward) add(starts []automaton.Start, g goal, out *engine.Sink) {
	covered := 0
	for _, start := range slices.Backward(starts) {
		at, m := int(start.Offset), start.Match
		switch {
		case at < covered:
		case g == disjoint:
			covered = at + a.Length(m)
			fallthrough
		case g == longest:
			out.Add(at, a.Patterns(m)[0])
		case g == every && out.Count >= out.Room:
			out.Count += a.Total(m)
		default:
			before := len(out.Hits)
			for ; m != 0; m = a.Shorter(m) {
				a.addMatch(at, m, g, out)
			}
			if inOrder(out.Hits[before:]); g >= first {
				return
			}
		}
	}
}

// addWords is add for a set with a rule for words. The starts count from the offset segment of text, which is not folded.
func (a *backward) addWords(starts []automaton.Start, text []byte, segment int, g goal, out *engine.Sink) {
	covered := 0
	for _, start := range slices.Backward(starts) {
		at, before := int(start.Offset), len(out.Hits)
		if at < covered {
			continue
		}
		for m := range a.WordsAt(start.Match, text, segment+at) {
			if a.addMatch(at, m, g, out); g == disjoint {
				covered = at + a.Length(m)
			}
			if g == longest || g == disjoint {
				break
			}
		}
		if inOrder(out.Hits[before:]); g >= first && out.Count > 0 {
			return
		}
	}
}

// addMatch adds equal patterns. Unless the caller wants every hit, the one with the lowest index stands for them.
func (a *backward) addMatch(at int, m automaton.Match, g goal, out *engine.Sink) {
	ids := a.Patterns(m)
	if g != every {
		ids = ids[:1]
	}
	for _, id := range ids {
		out.Add(at, id)
	}
}

// inOrder saves merging the hits of one offset, which come longest first, where the list has nested patterns shortest first.
func inOrder(hits []Hit) {
	if len(hits) > 1 && hits[0] > hits[len(hits)-1] {
		slices.Reverse(hits)
	}
}
