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
// It is safe for concurrent use.
type Growing struct {
	stages   []stage
	searched atomic.Int64 // the sum of the sizes passed to For
}

// stage is one plan of a Growing. It is used once the number of bytes searched reaches the field from, which is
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
	// A plan that is built within this many nanoseconds is not worth putting off.
	const quickBuilding = 100e6
	whole := unplanned(l, c)
	pl := newPlanner(&whole.patterns, width).withLoose()
	// Plans for shorter texts, which are quicker to build, go in front of this one.
	drafts := []draft{pl.draftFor(pl.Expected)}
	for _, size := range []float64{engine.LongestHorizon / 7, engine.ShortestHorizon} {
		if c.TextSize != 0 || drafts[0].building <= quickBuilding {
			break
		}
		// A plan that takes nearly as long to build as the next one would only delay that one, and add its
		// own building time.
		if d := pl.draftFor(size); d.building < drafts[0].building/2 {
			drafts = append([]draft{d}, drafts...)
		}
	}

	g := new(Growing)
	var building sync.Mutex // the drafts share pl
	for from := 0.0; len(drafts) > 0; {
		d := drafts[0]
		g.stages = append(g.stages, stage{from, sync.OnceValue(func() *Set {
			building.Lock()
			defer building.Unlock()
			pl.Expected, pl.seeds.Seeds = d.horizon, mostSeeds
			return whole.withPasses(pl.build(d.choices)).planShortTexts(pl, short.LongestLine)
		})})
		breakEven, next := d.nextOf(drafts[1:])
		from, drafts = from+breakEven, drafts[1+next:]
	}
	return g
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
	if len(g.stages) == 1 {
		return g.stages[0].set()
	}
	total, at := float64(g.searched.Add(int64(n))), 0
	for at+1 < len(g.stages) && total >= g.stages[at+1].from {
		at++
	}
	return g.stages[at].set()
}

// Final returns the set for the longest text.
func (g *Growing) Final() *Set { return g.stages[len(g.stages)-1].set() }
