package multi

import (
	"math"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/exact"
	"github.com/entromatch/entromatch/internal/search/multi/loose"
	"github.com/entromatch/entromatch/internal/search/multi/seeds"
	"github.com/entromatch/entromatch/internal/strlist"
)

// mostSeeds bounds the memory of a set's seed tables, at about 10 bytes a seed. Beyond it, a slower plan is taken.
const mostSeeds = 1 << (22 + bits.UintSize*6/64)

// planner sorts the patterns into cells by their entropy and length, and joins neighbouring cells into
// the groups that cost least in all. So a few short or repetitive patterns get a pass of their own, and do
// not slow the rest. Every cut is tried, so splitting the set by length or entropy would not lower the estimate.
type planner struct {
	*engine.Planning
	// kinds are the engines to choose from. Those that are quick to estimate come first, since
	// a good offer lets the later ones give up early.
	kinds []engine.Kind
	seeds seeds.Limits

	literals, others *grid
	alone            []uint32
	families         *exact.Families
}

// newPlanner knows only the engines for literal patterns.
func newPlanner(p *engine.Patterns, width kernel.Width) *planner {
	pl := &planner{
		Planning: engine.NewPlanning(p, width),
		seeds:    seeds.Limits{Seeds: mostSeeds, TableMembers: seeds.MostMembers},
	}
	pl.kinds = []engine.Kind{exact.Singles, exact.Buckets, exact.Paired, exact.Sampled, exact.Tabled, pl.seeds.OfferLiteral}
	pl.families = exact.FindFamilies(pl.Planning)
	pl.literals, pl.others, pl.alone = sortIntoCells(pl.Planning, pl.families)
	return pl
}

// withLoose adds the engines for wildcards, mismatches and indels. A program that never calls it does not link them.
func (pl *planner) withLoose() *planner {
	pl.kinds = append(pl.kinds, loose.Direct, loose.ExactCompiler(pl.compileExact).Parts, loose.Blocks, pl.seeds.Offer)
	return pl
}

func (pl *planner) compileExact(list *strlist.List) loose.ExactSearch {
	set := compileLiteralFor(pl.Width, list, Config{IgnoreCase: pl.IgnoreCase, IgnoreEntropy: pl.IgnoreEntropy})
	return func(text []byte, visit func(int, []Hit) bool) { set.Search(Whole(text), visit) }
}

func (pl *planner) plan() []engine.Pass { return pl.build(pl.choose()) }

func (pl *planner) choose() []choice {
	return append(pl.others.cheapest(pl.kinds), pl.literals.cheapest(pl.kinds)...)
}

func (pl *planner) build(choices []choice) (passes []engine.Pass) {
	add := func(literal bool, more ...engine.Pass) {
		for _, pass := range more {
			pass.Literal = literal
			passes = append(passes, pass)
		}
	}
	for _, id := range pl.alone {
		add(true, exact.Single(pl.Planning, id))
	}
	for _, c := range choices {
		add(c.group.Literal, c.build(pl.kinds)...)
	}
	add(true, pl.families.Passes()...)
	return passes
}

// grid has a group for each entropy class and length class, most of them empty.
type grid [engine.Classes][]engine.Group

// lengthClass gives each length up to 8 a class. After that, each doubling has 2, 4 or 8 of them, as
// fineness is 1, 2 or 3. Planning takes time with the square of the classes.
func lengthClass(length, fineness int) int {
	const own, longest = 8, 128
	if length <= own {
		return length
	}
	length = min(length, longest)
	doublings := bits.Len(uint(length)) - bits.Len(own)
	return own + 1 + (doublings-1)<<fineness + length>>(doublings+3-fineness)
}

// finenessFor gives larger sets finer classes, so that planning takes about as long as building.
func finenessFor(pl *engine.Planning) int {
	switch {
	case pl.Len() >= 20_000:
		return 3
	case pl.Len() >= 2000:
		return 2
	}
	return 1
}

// sortIntoCells returns the patterns that only match themselves, the others, and those that no shared pass takes.
// It leaves out those that families take, and those that are cut inside a character.
func sortIntoCells(pl *engine.Planning, families *exact.Families) (literals, others *grid, alone []uint32) {
	const literal, other = 0, 1
	fineness, byEntropy := finenessFor(pl), pl.Survey()
	lists := make([][2][engine.Classes][]uint32, lengthClass(math.MaxInt, fineness)+1)
	for id := range uint32(pl.Len()) {
		pattern, kind, class := pl.At(id), literal, engine.Rich
		switch {
		case isCut(pl.Patterns, id):
			continue
		case pl.Mismatches > 0 || pl.Alphabet.HasWildcard(pattern):
			kind = other
		case len(pattern) == 0 || len(pattern) > exact.MostBytes:
			alone = append(alone, id)
			continue
		case families.Take(id):
			continue
		}
		if kind == literal && pl.IsTandem(pattern) {
			class = engine.Repetitive
		} else if byEntropy {
			class = engine.ClassOf(pl.KeyedBytes(id))
		}
		list := &lists[lengthClass(len(pl.KeyedBytes(id)), fineness)][kind][class]
		*list = append(grow.Double(*list, 1), id)
	}
	var grids [2]grid
	for _, ofLength := range lists {
		for kind, byClass := range ofLength {
			if !slices.ContainsFunc(byClass[:], func(ids []uint32) bool { return len(ids) > 0 }) {
				continue
			}
			for class, ids := range byClass {
				grids[kind][class] = append(grids[kind][class], pl.NewGroup(ids, engine.Class(class), kind == literal))
			}
		}
	}
	return &grids[literal], &grids[other], alone
}

// choice is a group, and the best offer for it.
type choice struct {
	engine.Offer
	group engine.Group
	kind  int
}

func choose(g *engine.Group, kinds []engine.Kind, bound float64) (best choice, found bool) {
	for i, kind := range kinds {
		if offer := kind(g, bound); offer.Build != nil {
			best.Offer, best.kind, bound, found = offer, i, offer.Cost, true
		}
	}
	best.group = *g
	return best, found
}

// build takes the next best offer if one turns out not to fit.
func (c *choice) build(kinds []engine.Kind) []engine.Pass {
	if passes := c.Build(c.group.IDs()); passes != nil {
		return passes
	}
	kinds = slices.Delete(slices.Clone(kinds), c.kind, c.kind+1)
	next, _ := choose(&c.group, kinds, math.Inf(1))
	return next.build(kinds)
}

// route is choices that together cover some cells.
type route struct {
	choices []choice
	cost    float64
}

func (r route) after(first route) route {
	return route{slices.Concat(first.choices, r.choices), first.cost + r.cost}
}

// cheapest cuts the entropy classes into ranges, and each of those by length.
func (g *grid) cheapest(kinds []engine.Kind) []choice {
	var used grid
	classes := 0
	for _, cells := range g {
		if slices.ContainsFunc(cells, func(cell engine.Group) bool { return cell.Count > 0 }) {
			used[classes], classes = cells, classes+1
		}
	}
	return cheapestCuts(classes, func(from, to int, _ float64) (route, bool) {
		return cheapestByLength(used[from:to], kinds), true
	}).choices
}

func cheapestByLength(classes [][]engine.Group, kinds []engine.Kind) route {
	var lengths []engine.Group
	for length := range classes[0] {
		var joined engine.Group
		for _, cells := range classes {
			joined.Join(&cells[length])
		}
		if joined.Count > 0 {
			lengths = append(lengths, joined)
		}
	}
	var joined engine.Group
	return cheapestCuts(len(lengths), func(from, to int, bound float64) (route, bool) {
		if to == from+1 {
			joined = engine.Group{}
		}
		joined.Join(&lengths[to-1])
		if c, found := choose(&joined, kinds, bound); found {
			return route{[]choice{c}, c.Cost}, true
		}
		return route{}, false
	})
}

// cheapestCuts cuts n items into the ranges that cost least. cover returns the best route over a range,
// if one is below bound. For each from, it is called with ascending to, so it can build on its last call.
func cheapestCuts(n int, cover func(from, to int, bound float64) (route, bool)) route {
	// Fewer passes are better, unless more save this share of the cost.
	const margin = 0.01
	best := make([]route, n+1) // best[i] covers the items from i on
	for from := n - 1; from >= 0; from-- {
		least := math.Inf(1)
		for to := from + 1; to <= n; to++ {
			bound := (1+margin)*least - best[to].cost
			if first, found := cover(from, to, bound); found && first.cost < bound {
				best[from] = best[to].after(first)
				least = min(least, best[from].cost)
			}
		}
	}
	return best[0]
}
