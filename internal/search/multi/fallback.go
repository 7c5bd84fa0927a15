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

// fallback keeps the searches of a set linear. It grants the engines their budget for each segment, and
// searches with an Aho-Corasick automaton where they exceed it. All searches of a set share the fallback, on
// any goroutines. Work is counted in steps of about a nanosecond; see [engine.Budget]. A budget is the
// allowance for the segment plus any credit.
//
// A search takes time linear in the text and in the hits that its goal needs, for these reasons:
//
//  1. A segment's allowance is a constant for each byte, and for each hit if the caller wants them all.
//  2. The engines stop within one candidate of exceeding their budget.
//  3. The automaton takes constant time for each byte, and for each hit that the goal needs.
//  4. Beyond the allowances, the budget has only the credit, which is proportional to the size of the
//     patterns. The credit is what building the automaton costs. So a set that seldom meets a repeat never
//     builds one, and a set that does build one has first lost no more time than the building takes.
type fallback struct {
	patterns *engine.Patterns
	passes   []engine.Pass // the literal passes, whose patterns the automata are built from
	// stepsPerByte is the engines' allowance for a byte of text: about what the automaton would take.
	stepsPerByte int64

	credit   credit
	building sync.Once
	built    atomic.Pointer[backward] // nil until the backward automaton has been built
	// failures counts the consecutive tries in which the engines have exceeded their budget. bypassWindows is
	// how many more windows go straight to the automaton. It about doubles with each failure, so little work
	// is wasted on a long repeat.
	failures, bypassWindows atomic.Int64

	forward forward
}

// backward is the automaton for texts in memory, which reads backwards. table is its DFA, or nil if that
// would be too large.
type backward struct {
	*automaton.Automaton
	table *automaton.Table
}

const (
	// buildingSteps is the cost in steps of building an automaton, for each pattern and for each state.
	buildingSteps = 16
	// graceSteps is added to each allowance, since a short text may have a few candidates by chance.
	graceSteps = 256
	// A hit adds wantedHitSteps to the budget if the caller wants all hits. Otherwise it is charged
	// droppedHitSteps, for storing and sorting it.
	wantedHitSteps, droppedHitSteps = 24, 4
	// mostCells bounds the automaton's table, at two bytes a cell.
	mostCells = 1 << 21
	// mostDoublings bounds how often bypassWindows doubles, and so how long the engines go untried after a
	// failure.
	mostDoublings = 8
)

// passSteps is the charge in steps for running one pass over length bytes, besides its candidates.
func passSteps(length int) int { return 8 + length/64 }

// newFallback returns the fallback for the given literal passes. It builds no automaton, but estimates the
// cost of doing so, which becomes the credit.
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
		// A suffix of the longest pattern adds no states to the backward automaton.
		if full += buildingSteps + int64(len(pattern)); !bytes.HasSuffix(longest, pattern) {
			full += buildingSteps * int64(len(pattern))
		}
	}
	full += buildingSteps * int64(len(longest))
	f.stepsPerByte = automatonSteps(size)
	if size > automaton.MostBytes {
		full = math.MaxInt64 / 4 // there can be no automaton, so the credit must never run out
	}
	f.credit.fill(full)
	f.forward.credit.fill(full)
	return f
}

// eachPattern yields every pattern of the fallback's passes.
func (f *fallback) eachPattern(yield func([]byte) bool) {
	for _, pass := range f.passes {
		for _, id := range pass.IDs {
			if !yield(f.patterns.At(id)) {
				return
			}
		}
	}
}

// automatonSteps returns about how many steps the automaton takes for a byte of text, if its patterns have
// size bytes in all.
func automatonSteps(size int64) int64 {
	switch {
	case size <= 32<<10: // it usually gets a table
		return 3
	case size <= 1<<20: // it stays in cache
		return 8
	}
	return 16
}

// credit is how many steps may still be wasted before it pays to build an automaton. The field left starts at
// the value of full, and never exceeds it.
type credit struct {
	left atomic.Int64
	full int64
}

func (c *credit) fill(steps int64) {
	c.full = steps
	c.left.Store(steps)
}

// add adds steps that were saved to the credit, or subtracts wasted steps if the argument is negative. It keeps
// the credit between 0 and c.full.
func (c *credit) add(steps int64) {
	for left := c.left.Load(); !c.left.CompareAndSwap(left, min(max(left+steps, 0), c.full)); {
		left = c.left.Load()
	}
}

// bypassesEngines reports whether a segment goes straight to the automaton, which must have been built. It
// deducts the segment from any bypassWindows that remain.
func (f *fallback) bypassesEngines(windows int, g goal) bool {
	if f.bypassWindows.Load() > 0 {
		f.bypassWindows.Add(-int64(windows))
		return true
	}
	return windows <= firstSegment && f.prefersTable(g)
}

// prefersTable reports whether a short text should go to the automaton's DFA. It should if the DFA has been
// built, and the goal wants only the longest or the disjoint hits. Patterns that have needed the automaton
// are likely to be nested, so a filter would find many hits that such a goal drops.
func (f *fallback) prefersTable(g goal) bool {
	if g != longest && g != disjoint {
		return false
	}
	built := f.built.Load()
	return built != nil && built.table != nil
}

// recordOutcome updates the credit or the count of failures after the engines have searched a segment. The
// parameter credit is the steps that they were lent beyond their allowance. The parameter left is what remains
// of both, and is negative if they have exceeded the budget.
func (f *fallback) recordOutcome(windows int, left, credit int64) {
	switch {
	case left < 0:
		f.bypassWindows.Store(int64(windows)<<min(f.failures.Add(1)-1, mostDoublings) - int64(windows))
	case f.built.Load() == nil:
		f.credit.add(left - credit)
	case f.failures.Load() != 0:
		f.failures.Store(0)
	}
}

func (f *fallback) source() automaton.Source { return f.patterns.Source(idsOf(f.passes)) }

// idsOf returns the patterns of all the passes.
func idsOf(passes []engine.Pass) (ids []uint32) {
	for _, pass := range passes {
		ids = append(ids, pass.IDs...)
	}
	return ids
}

// backward returns the backward automaton, which the first call builds. Other goroutines that need it wait
// for that.
func (f *fallback) backward() *backward {
	f.building.Do(func() {
		a := automaton.NewBackward(f.source())
		f.built.Store(&backward{a, automaton.NewTable(a, mostCells)})
	})
	return f.built.Load()
}

var spareStarts pool.Pool[[]automaton.Start]

// search runs the automaton over the first windows of text, and adds to out just the hits that the goal needs.
// If g == matching, it adds to r.matched instead. text is r.Text[start:], or a folded copy of its beginning.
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

// add turns the starts of a segment into the hits that the goal needs, and adds those to out. starts is in
// descending order of offset, as the automaton has found them. Each has the longest match at its offset, and
// the Match 0 means none.
func (a *backward) add(starts []automaton.Start, g goal, out *engine.Sink) {
	covered := 0
	for _, start := range slices.Backward(starts) {
		at, m := int(start.Offset), start.Match
		switch {
		case at < covered: // inside the last disjoint hit, so it is dropped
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
			if reverseIfDescending(out.Hits[before:]); g >= first {
				return
			}
		}
	}
}

// addWords is add for a set with a rule for words. text is the whole text, not folded, and the offsets in
// starts count from text[segment].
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
		if reverseIfDescending(out.Hits[before:]); g >= first && out.Count > 0 {
			return
		}
	}
}

// addMatch adds a hit for each pattern of m, all of which have the same bytes. Unless g == every, it adds only
// the pattern with the lowest index.
func (a *backward) addMatch(at int, m automaton.Match, g goal, out *engine.Sink) {
	ids := a.Patterns(m)
	if g != every {
		ids = ids[:1]
	}
	for _, id := range ids {
		out.Add(at, id)
	}
}

// reverseIfDescending reverses the hits of one offset if the first sorts after the last. The automaton gives
// them longest first. So if the set lists nested patterns shortest first, reversing sorts them and saves a
// merge.
func reverseIfDescending(hits []Hit) {
	if len(hits) > 1 && hits[0] > hits[len(hits)-1] {
		slices.Reverse(hits)
	}
}
