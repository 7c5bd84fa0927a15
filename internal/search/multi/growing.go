package multi

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/short"
	"github.com/entromatch/entromatch/internal/strlist"
)

// Growing is a set for a text of unknown size, such as a pipe. The fastest index of a large panel takes far
// longer to build than a short text takes to search. So Growing starts with a plan that is quick to build. It
// switches to a faster plan once the time lost to the slower search equals the time to build the faster one.
//
// A program may also search one read at a time. A blockwise pass then takes many times its estimate, since a
// read fills only a fraction of a block. So such calls get plans of their own, once they have wasted enough time.
//
// A Growing is safe for concurrent use.
type Growing struct {
	forLong  *ladder
	forReads func() *ladder // plans the ladder on its first call
	wasted   atomic.Int64   // the estimated nanoseconds that forLong's blockwise passes have spent on single reads
}

// ladder is a sequence of plans, each of which takes longer to build than the one before, and searches faster.
type ladder struct {
	stages   []stage
	searched atomic.Int64 // the number of bytes searched so far
}

// stage is one plan of a ladder. It is used once the number of bytes searched reaches the field from, which is
// 0 in the first stage. The function set builds the plan on its first call.
type stage struct {
	from float64
	set  func() *Set
}

// draft is a plan that has not been built. horizon is the size in bytes of the text that it is planned for, or
// 0 if that is unknown. building and perByte are the estimated nanoseconds to build it, and to search one byte.
type draft struct {
	horizon, building, perByte float64
	choices                    []choice
}

// CompileGrowing plans a Growing, whose sets are built when they are first needed. It keeps l, as Compile
// does. If c has a TextSize, there is only one plan, for that size.
func CompileGrowing(l *strlist.List, c Config) *Growing {
	return compileGrowingFor(kernel.Widest, l, c)
}

func compileGrowingFor(width kernel.Width, l *strlist.List, c Config) *Growing {
	whole := unplanned(l, c)
	return &Growing{
		forLong: planLadder(whole, newPlanner(&whole.patterns, width)),
		forReads: sync.OnceValue(func() *ladder {
			const unfilled = float64(engine.BlockWindows) / readLength
			pl := newPlanner(&whole.patterns, width)
			costs := *pl.Costs
			costs.Step, costs.Level = unfilled*costs.Step, unfilled*costs.Level // those of the blockwise passes
			pl.Costs = &costs
			return planLadder(whole, pl)
		}),
	}
}

// planLadder plans the stages for the unplanned set whole, with a new planner for its patterns.
func planLadder(whole *Set, pl *planner) *ladder {
	// A plan that is built within this many nanoseconds is not worth putting off.
	const quickBuilding = 100e6
	pl.withLoose()
	// Plans for shorter texts, which are quicker to build, go in front of this one.
	drafts := []draft{pl.draftFor(pl.Expected)}
	for _, size := range []float64{engine.LongestHorizon / 7, engine.ShortestHorizon} {
		if pl.TextSize != 0 || drafts[0].building <= quickBuilding {
			break
		}
		// A plan that takes nearly as long to build as the next one would only delay that one, and add its
		// own building time.
		if d := pl.draftFor(size); d.building < drafts[0].building/2 {
			drafts = append([]draft{d}, drafts...)
		}
	}

	l := new(ladder)
	var building sync.Mutex // the drafts share pl
	for from := 0.0; len(drafts) > 0; {
		d := drafts[0]
		l.stages = append(l.stages, stage{from, sync.OnceValue(func() *Set {
			building.Lock()
			defer building.Unlock()
			pl.Expected, pl.seeds.Seeds = d.horizon, mostSeeds
			return whole.withPasses(pl.build(d.choices)).planShortTexts(pl, short.LongestLine)
		})})
		breakEven, next := d.nextOf(drafts[1:])
		from, drafts = from+breakEven, drafts[1+next:]
	}
	return l
}

// draftFor chooses the plan for a text of the given size. It sets pl.Expected to that size.
func (pl *planner) draftFor(size float64) draft {
	pl.Expected = size
	d := draft{horizon: size, choices: pl.choose()}
	for _, c := range d.choices {
		d.building, d.perByte = d.building+c.Building*c.group.Horizon(), d.perByte+c.Cost-c.Building
	}
	return d
}

// nextOf returns the index, in the slice later, of the draft that first makes up for its building time by
// searching faster than d, and the number of bytes after which it does. If none ever does, next is len(later).
func (d *draft) nextOf(later []draft) (breakEven float64, next int) {
	breakEven, next = math.Inf(1), len(later)
	for i, other := range later {
		// A gain of a fifth or less is within the estimates' error.
		if saved := d.perByte - other.perByte; saved > d.perByte/5 && other.building/saved < breakEven {
			breakEven, next = other.building/saved, i
		}
	}
	return breakEven, next
}

// For counts n more bytes as searched, and returns the set with which to search them. It builds that set if
// necessary.
func (g *Growing) For(n int) *Set {
	// A text below singleRead bytes counts as one read. Such texts may waste mostWasted nanoseconds.
	const singleRead, mostWasted = engine.BlockWindows / 4, 10e6
	if n >= singleRead {
		return g.forLong.setFor(n)
	}
	if g.wasted.Load() > mostWasted {
		return g.forReads().setFor(n)
	}
	set := g.forLong.setFor(n)
	for i := range set.loose {
		if pass := &set.loose[i]; pass.Blockwise {
			g.wasted.Add(int64(pass.Cost * engine.BlockWindows))
		}
	}
	return set
}

// setFor is [Growing.For] for one ladder.
func (l *ladder) setFor(n int) *Set {
	if len(l.stages) == 1 {
		return l.stages[0].set()
	}
	total, at := float64(l.searched.Add(int64(n))), 0
	for at+1 < len(l.stages) && total >= l.stages[at+1].from {
		at++
	}
	return l.stages[at].set()
}

// Final returns the set for the longest text.
func (g *Growing) Final() *Set { return g.forLong.stages[len(g.forLong.stages)-1].set() }
