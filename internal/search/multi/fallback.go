package multi

import (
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
	// stepsPerByte is about what the automaton takes for a byte of text.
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
	// buildingSteps is what building an automaton takes for each byte of the patterns.
	buildingSteps = 16
	// graceSteps is added to each allowance, since a short text may have a few candidates by chance.
	graceSteps = 256
	// A hit earns wantedHitSteps if the caller wants all hits. Otherwise it costs droppedHitSteps, to store and sort it.
	wantedHitSteps, droppedHitSteps = 24, 4
	// The automaton of up to smallSet bytes of patterns usually gets a table, of at most mostCells cells.
	smallSet, mostCells = 32 << 10, 1 << 21
	// These are the steps for a byte of text with a table, and without.
	tableSteps, trieSteps = 3, 16
	// mostDoublings bounds how long the automaton keeps the text after the engines have failed.
	mostDoublings = 8
)

// passSteps is the charge for running one pass over length bytes, besides its candidates.
func passSteps(length int) int { return 8 + length/64 }

func newFallback(p *engine.Patterns, passes []engine.Pass) *fallback {
	f, size := &fallback{patterns: p, passes: passes, stepsPerByte: trieSteps}, int64(0)
	for _, pass := range passes {
		for _, id := range pass.IDs {
			size += int64(len(p.At(id)))
		}
	}
	if size <= smallSet {
		f.stepsPerByte = tableSteps
	}
	full := buildingSteps * (size + int64(p.Len()))
	if size > automaton.MostBytes {
		full = math.MaxInt64 / 4 // there can be no automaton
	}
	f.credit.fill(full)
	f.forward.credit.fill(full)
	return f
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

// add takes steps that were saved, or if negative, wasted. It does not write while the
// credit is full and nothing is wasted, so that goroutines do not contend in the usual case.
func (c *credit) add(steps int64) {
	if steps = min(steps, c.full-c.left.Load()); steps != 0 {
		c.left.Add(steps)
	}
}

// takes reports whether a segment goes to the automaton without a try by the engines.
func (f *fallback) takes(windows int, g goal) bool {
	built := f.built.Load()
	if built == nil {
		return false
	}
	if f.owed.Load() > 0 {
		f.owed.Add(-int64(windows))
		return true
	}
	// Patterns that need the automaton nest. On a short text, its table then beats setting up the engines.
	return built.table != nil && windows <= firstSegment && (g == longest || g == disjoint)
}

// grant sets out's budget for a segment of length bytes, and returns the two parts of that.
func (f *fallback) grant(length int, g goal, out *engine.Sink) (allowance, credit int64) {
	allowance = graceSteps + f.stepsPerByte*int64(length)
	if f.built.Load() == nil {
		credit = max(f.credit.left.Load(), 0)
	}
	out.Budget = engine.Budget{Limited: true, Steps: allowance + credit, PerHit: -droppedHitSteps}
	if g == every && !f.patterns.WholeWords {
		out.PerHit = wantedHitSteps
	}
	return allowance, credit
}

// settle reports whether the engines have kept to the budget that grant set.
func (f *fallback) settle(windows int, allowance, credit int64, out *engine.Sink) bool {
	left := out.StepsLeft()
	f.patterns.Meter(allowance + credit - min(out.Steps, left))
	if left < 0 {
		f.owed.Store(int64(windows)<<min(f.failures.Add(1)-1, mostDoublings) - int64(windows))
		return false
	}
	if f.failures.Load() != 0 {
		f.failures.Store(0)
	}
	if f.built.Load() == nil {
		f.credit.add(left - credit)
	}
	return true
}

func (f *fallback) source() automaton.Source {
	var ids []uint32
	for _, pass := range f.passes {
		ids = append(ids, pass.IDs...)
	}
	return f.patterns.Source(ids)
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

// search adds just those hits of a segment that the goal needs.
func (f *fallback) search(in engine.Segment, text original, g goal, out *engine.Sink) {
	a, starts := f.backward(), spareStarts.Get()
	defer spareStarts.Put(starts)
	*starts = a.AppendStarts((*starts)[:0], in.Text(), in.Windows, a.table)
	if f.patterns.WholeWords {
		a.addWholeWords(*starts, text, g, out)
	} else {
		a.add(*starts, g, out)
	}
	f.patterns.Meter(int64(len(engine.Through(in.Text(), in.Windows, a.Longest())) + len(out.Hits)))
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

// addWholeWords is add for a set of whole words.
func (a *backward) addWholeWords(starts []automaton.Start, text original, g goal, out *engine.Sink) {
	covered := 0
	for _, start := range slices.Backward(starts) {
		at, before := int(start.Offset), len(out.Hits)
		if at < covered {
			continue
		}
		for m := range a.WordsAt(start.Match, text.text, text.start+at) {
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
