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

// mostSeeds bounds the memory of a set's seed tables, at about 10 bytes a seed. It is 2^28 on a 64-bit CPU and
// 2^25 on a 32-bit one. A set that would need more seeds gets a slower plan. A seed is a short key from a
// pattern; see package seeds.
const mostSeeds = 1 << (22 + bits.UintSize*6/64)

// readLength is the length that estimates assume for a sequencing read, in bases.
const readLength = 150

// planner chooses the passes of a set. It sorts the patterns into cells by their entropy and length, and
// joins neighbouring cells into the groups that cost least in all. So a few short or low-complexity patterns
// get a pass of their own, and do not slow down the rest. Every way to cut is tried, so splitting the set by
// length or entropy beforehand would not lower the estimate.
type planner struct {
	*engine.Planning
	// kinds are the engines to choose from. Those that are quick to estimate come first, since
	// a good offer lets the later ones give up early.
	kinds []engine.Kind
	seeds seeds.Limits

	// Each pattern is in one of these fields, unless cutPatterns takes it. The grid literals has the literal
	// patterns, and the grid others has the rest. The list alone has the literal patterns that are empty or too
	// long for a shared pass. The field families has the literal patterns that resemble each other.
	literals, others *grid
	alone            []uint32
	families         *exact.Families
}

// newPlanner returns a planner for p that has only the engines for literal patterns. See withLoose.
func newPlanner(p *engine.Patterns, width kernel.Width) *planner {
	pl := &planner{
		Planning: engine.NewPlanning(p, width),
		seeds:    seeds.Limits{Seeds: mostSeeds, TableMembers: seeds.MostMembers},
	}
	pl.kinds = []engine.Kind{
		exact.Singles, exact.Buckets, exact.Paired, exact.Sampled, exact.Tabled, pl.seeds.OfferLiteral,
	}
	pl.families = exact.FindFamilies(pl.Planning)
	pl.literals, pl.others, pl.alone = sortIntoCells(pl.Planning, pl.families)
	return pl
}

// withLoose adds the engines for wildcards, mismatches and indels, and returns pl. A program that never calls
// it does not link those engines.
func (pl *planner) withLoose() *planner {
	pl.kinds = append(pl.kinds, loose.Direct, loose.ExactCompiler(pl.compileExact).Parts, loose.Blocks, pl.seeds.Offer)
	pl.chooseKeys()
	return pl
}

// chooseKeys decides whether the keys of similar patterns come only from the stretches in which they differ.
//
// Either way is slow on some text. Keys from a short stretch match often in any text. Keys from whole patterns
// are rare, but a read with the shared bases leads to all the patterns that share them. The text is unknown, so
// chooseKeys takes the way that loses by the smaller factor on the text that suits the other.
func (pl *planner) chooseKeys() {
	stretches, likeness := pl.DistinctStretches()
	if stretches == nil {
		return
	}
	wholeCells := pl.others
	whole, wholeOnReads := pl.costsOfSimilar(likeness)
	pl.Keyed = stretches
	_, pl.others, _ = sortIntoCells(pl.Planning, pl.families)
	if keyed, keyedOnReads := pl.costsOfSimilar(likeness); keyed/whole > wholeOnReads/keyedOnReads {
		pl.Keyed, pl.others = nil, wholeCells
	}
}

// costsOfSimilar returns what a job with the best plan costs for each byte of an unrelated text, and of reads
// that have the shared bases once. In such a read, a key within those bases leads to all the relatives of the read's
// own pattern. Each position that the key covers beyond them leaves fewer.
func (pl *planner) costsOfSimilar(likeness engine.Likeness) (unrelated, onReads float64) {
	const reading = 0.5 // the cost of reading a byte, beside which a far quicker search gains little
	choices := pl.choose()
	unrelated = reading + costOf(choices)
	onReads = unrelated
	for _, c := range choices {
		if pl.Keyed != nil && c.KeySpan > 0 { // these keys avoid the shared bases
			continue
		}
		check := c.Check
		if pl.Indels > 0 {
			check += loose.NearMissCost(pl.Planning, likeness.Flank)
		}
		relatives := likeness.Relatives * float64(c.group.Count) / float64(pl.Len())
		onReads += relatives * pl.Alphabet.Chance(max(c.KeySpan-likeness.Flank, 0)) * check / readLength
	}
	return unrelated, onReads
}

// costOf returns the total cost of some choices.
func costOf(choices []choice) (cost float64) {
	for _, c := range choices {
		cost += c.Cost
	}
	return cost
}

// compileExact is the planner's [loose.ExactCompiler]. It compiles a separate literal set for the parts of
// patterns.
func (pl *planner) compileExact(list *strlist.List) loose.ExactSearch {
	set := compileLiteralFor(pl.Width, list, Config{IgnoreCase: pl.IgnoreCase, IgnoreEntropy: pl.IgnoreEntropy})
	return func(text []byte, visit func(int, []Hit) bool) { set.Search(Whole(text), visit) }
}

func (pl *planner) plan() []engine.Pass { return pl.build(pl.choose()) }

// choose returns the groups and offers that cost least, without building anything.
func (pl *planner) choose() []choice {
	return append(pl.others.cheapest(pl.kinds), pl.literals.cheapest(pl.kinds)...)
}

// build builds the passes for the choices, and for the patterns in pl.alone and pl.families.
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

// grid has a cell for each entropy class and each length class that occurs. A cell is a group, and may be empty.
type grid [engine.Classes][]engine.Group

// lengthClass returns the class of a pattern length. Each length up to 8 has a class of its own. Beyond that,
// each doubling has 2, 4 or 8 classes, for a fineness of 1, 2 or 3, and all lengths from 128 on share one.
// The planning time grows with the square of the number of classes.
func lengthClass(length, fineness int) int {
	const own, longest = 8, 128
	if length <= own {
		return length
	}
	length = min(length, longest)
	doublings := bits.Len(uint(length)) - bits.Len(own)
	return own + 1 + (doublings-1)<<fineness + length>>(doublings+3-fineness)
}

// finenessFor returns the fineness for lengthClass. Larger sets get finer classes, so that planning takes
// about as long as building.
func finenessFor(pl *engine.Planning) int {
	switch {
	case pl.Len() >= 20_000:
		return 3
	case pl.Len() >= 2000:
		return 2
	}
	return 1
}

// sortIntoCells returns a grid of the literal patterns, a grid of the others, and the patterns that no shared
// pass can take. It hands similar patterns to the parameter families instead, and leaves out those that are cut
// inside a character.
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

// choice is a group and the best offer for it, whose cost is about nanoseconds for each byte of text. kind is
// the index, in the planner's kinds, of the engine that made the offer.
type choice struct {
	engine.Offer
	group engine.Group
	kind  int
}

// choose asks each kind of engine for an offer, and returns the cheapest. found is false if none is below bound.
func choose(g *engine.Group, kinds []engine.Kind, bound float64) (best choice, found bool) {
	for i, kind := range kinds {
		if offer := kind(g, bound); offer.Build != nil {
			best.Offer, best.kind, bound, found = offer, i, offer.Cost, true
		}
	}
	best.group = *g
	return best, found
}

// build builds the passes of the choice. If the patterns turn out not to fit the engine, it takes the next
// best offer.
func (c *choice) build(kinds []engine.Kind) []engine.Pass {
	if passes := c.Build(c.group.IDs()); passes != nil {
		return passes
	}
	kinds = slices.Delete(slices.Clone(kinds), c.kind, c.kind+1)
	next, _ := choose(&c.group, kinds, math.Inf(1))
	return next.build(kinds)
}

// partition is a list of choices whose groups together cover some cells, with their total cost.
type partition struct {
	choices []choice
	cost    float64
}

// after returns the partition that has first.choices, followed by r.choices.
func (r partition) after(first partition) partition {
	return partition{slices.Concat(first.choices, r.choices), first.cost + r.cost}
}

// cheapest returns the choices that cover the grid at the lowest cost. It cuts the entropy classes into
// ranges, and then cuts each range by length.
func (g *grid) cheapest(kinds []engine.Kind) []choice {
	var used grid
	classes := 0
	for _, cells := range g {
		if slices.ContainsFunc(cells, func(cell engine.Group) bool { return cell.Count > 0 }) {
			used[classes], classes = cells, classes+1
		}
	}
	return cheapestCuts(classes, func(from, to int, _ float64) (partition, bool) {
		return cheapestByLength(used[from:to], kinds), true
	}).choices
}

// cheapestByLength joins the cells of the given entropy classes length by length, and returns the cheapest
// way to cut those lengths into groups.
func cheapestByLength(classes [][]engine.Group, kinds []engine.Kind) partition {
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
	return cheapestCuts(len(lengths), func(from, to int, bound float64) (partition, bool) {
		if to == from+1 {
			joined = engine.Group{}
		}
		joined.Join(&lengths[to-1])
		if c, found := choose(&joined, kinds, bound); found {
			return partition{[]choice{c}, c.Cost}, true
		}
		return partition{}, false
	})
}

// cheapestCuts cuts n items into the consecutive ranges that cost least in all, by dynamic programming.
//
// The function cover returns the best partition of the items [from, to), and may return false if none costs
// less than bound. For each value of from, it is called with ascending values of its parameter to, so it can
// build on its last call.
func cheapestCuts(n int, cover func(from, to int, bound float64) (partition, bool)) partition {
	// Fewer passes are preferred, unless more passes save this fraction of the cost.
	const margin = 0.01
	best := make([]partition, n+1) // best[i] covers the items from i on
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
