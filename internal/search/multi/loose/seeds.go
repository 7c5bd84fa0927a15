package loose

import (
	"math"
	"sync"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/exact"
)

const (
	packCost = 0.04
	// keyCost is for a sample, while the keys' bits are in the second-level cache. farKeyCost is
	// added for each time that they double beyond nearSlots.
	keyCost, farKeyCost, nearSlots = 0.6, 0.3, 1 << 22
	rowCost                        = 12 // for a key that is in use
	// These are for a seed of the row, without indels and with them.
	flankCost, alignedFlankCost = 1.8, 12
	// Real keys meet so much more often than random ones.
	unevenKeys = 1.5
	// The seeds of repeats crowd into a few rows, which at most this share of the samples meet.
	mostInRepeats = 0.1
	buildCost     = 55 // for a seed

	// A pattern with more variants than this is not worth seeding.
	mostVariants = 1 << 15
)

// Seeds offers to index nucleotides, with the seeding that costs least. Literal patterns may gain from it too,
// since a packed key can be several times as long as a gram.
func Seeds(g *engine.Group, bound float64) engine.Offer {
	if !g.Alphabet.Nucleotides || packCost+keyCost/float64(strides[0]) >= bound {
		return engine.Offer{}
	}
	best, leftover := seedEstimate{cost: bound}, direct{each: math.Inf(1)}
	if !g.Literal {
		leftover = directFor(g)
	}
	var sample []codePlaces
	if !g.Literal && g.Alphabet.AnyWild {
		ids, _ := g.Sample()
		for _, id := range ids {
			sample = append(sample, codePlacesOf(g.Alphabet, g.At(id)))
		}
	}
	for s := range seedings(&g.Config, g.Shortest, sample != nil) {
		if packCost+keyCost/float64(s.stride) >= best.cost {
			continue
		}
		if e := estimate(g, s, sample, leftover, best.cost); e.cost < best.cost {
			best = e
		}
	}
	if best.places == 0 {
		return engine.Offer{}
	}
	pl, literal := g.Planning, g.Literal
	return engine.Offer{Cost: best.cost, Build: func(ids []uint32) []engine.Pass { return best.build(pl, ids, literal, leftover) }}
}

// seedEstimate is what a seeding would cost a group.
type seedEstimate struct {
	seeding
	cost float64
	// plain is the seeds of a pattern without codes, and each what it adds to the cost.
	plain, each float64
}

// estimate takes a sample of the patterns, if they have codes. It may give up once the cost is beyond bound.
func estimate(g *engine.Group, s seeding, sample []codePlaces, leftover direct, bound float64) seedEstimate {
	e := seedEstimate{seeding: s, plain: s.variants(g.Indels), cost: math.Inf(1)}
	count, building := float64(g.Count), buildCost/g.Horizon()
	if e.plain > mostVariants || count*e.plain*building >= bound {
		return e
	}
	// met is the samples that have a row, and checks is what the seeds of a sample cost.
	met, checks, keys := 0.0, 0.0, float64(s.keys)
	for part := range s.parts {
		byChance, inRepeats := g.Near(s.weight(), s.span(), s.of(part))
		byChance, inRepeats = unevenKeys*keys*byChance, keys*inRepeats
		met += byChance + inRepeats/(1+inRepeats/mostInRepeats)
		checks += (byChance + inRepeats) * seedCost(g, s, s.of(part))
	}
	e.each = e.plain*building + (checks+atLeastOne(met)*rowCost)/float64(s.stride)/count
	if packCost+keyCost/float64(s.stride)+count*min(e.each, leftover.each) >= bound { // codes only add to that
		return e
	}
	seeded, unseeded := count, 0.0 // the first counts a pattern as often as its codes multiply its seeds
	for i := range sample {
		const tries = 4
		_, factor := e.place(&sample[i], tries, leftover)
		weight := count / float64(len(sample))
		seeded, unseeded = seeded+weight*(factor-1), unseeded+weight*(1-min(factor, 1))
	}
	seeds := seeded * e.plain
	if seeds > float64(g.SeedsLeft) {
		return e
	}
	keysInAll := math.Ldexp(1, 2*s.weight())
	slots, inUse := min(float64(slotsFor(seeds)), keysInAll), met*seeded/count
	if slots < keysInAll { // other keys share the slots
		inUse += seeds / slots
	}
	lookup := keyCost + farKeyCost*max(math.Log2(slots/nearSlots), 0) + atLeastOne(inUse)*rowCost
	e.cost = packCost + (lookup+checks*seeded/count)/float64(s.stride) + (seeds+slots/512)*building
	if unseeded > 0 {
		e.cost += unseeded * leftover.each
	}
	return e
}

// atLeastOne is the chance of that, for a count with the given mean.
func atLeastOne(mean float64) float64 { return -math.Expm1(-mean) }

// seedCost is that of a seed whose key has used up its share.
func seedCost(g *engine.Group, s seeding, share int) float64 {
	allowed := g.Mismatches - share
	if g.Indels == 0 {
		if g.Shortest <= s.weight()+flankBases { // what passes is a hit, which every engine pays for
			return flankCost
		}
		return flankCost + engine.Near(g.Alphabet.Agreement(), flankBases, allowed, 0)*engine.VerifyCost
	}
	flank := min(g.Shortest-s.span(), flankBases)
	if s.parts > 2 { // the longer side of a middle part
		flank = min((g.Shortest-s.span())/2, flankBases)
	}
	return alignedFlankCost + engine.Near(g.Alphabet.Agreement(), flank, allowed, g.Indels)*alignCost(g.Planning)
}

// place is that of the seeding, but gives a pattern a factor of 0 if its codes make it cheaper to leave over.
func (e *seedEstimate) place(c *codePlaces, tries int, leftover direct) (start int, factor float64) {
	start, factor = e.seeding.place(c, tries)
	if factor > 1 && (factor*e.plain > mostVariants || factor*e.each > leftover.each) {
		return 0, 0
	}
	return start, factor
}

func (e *seedEstimate) build(pl *engine.Planning, ids []uint32, literal bool, leftover direct) (passes []engine.Pass) {
	var members, unseeded []uint32
	var starts []uint8
	seeds, size := 0.0, 0
	addTable := func() {
		if len(members) > 0 {
			table := newSeedTable(pl, members, starts, e.seeding, seeds)
			cost := e.cost * float64(len(members)) / float64(len(ids))
			passes = append(passes, pl.NewPass("seeds", e.String(), table.asEngine(pl, literal, leftover), members, cost))
		}
		members, starts, seeds, size = nil, nil, 0, 0
	}
	for _, id := range ids {
		codes := codePlacesOf(pl.Alphabet, pl.At(id))
		start, factor := e.place(&codes, seedSpan, leftover)
		more := factor * e.plain
		if factor == 0 || !literal && more > float64(pl.SeedsLeft) {
			unseeded = append(unseeded, id)
			continue
		}
		if len(members) == pl.TableMembers || size > exact.MostBytes {
			addTable()
		}
		members, starts = append(members, id), append(starts, uint8(start))
		seeds, size = seeds+more, size+len(pl.At(id))
		pl.SeedsLeft -= int(more)
	}
	addTable()
	return append(passes, leftover.take(unseeded)...)
}

func (t *seedTable) asEngine(pl *engine.Planning, literal bool, leftover direct) (e engine.Engine) {
	switch e = t; {
	case literal:
		return exact.NewBudgeted(t, t.Patterns, t.ids)
	case t.Indels > 0:
		e = &proposed{t.Patterns, t}
	}
	if pl.Alphabet.Stray == (kernel.ByteSet{}) {
		return e
	}
	otherwise := sync.OnceValue(func() []engine.Pass { return leftover.build(t.ids) })
	return &unlessStray{e, pl.Alphabet.Stray, t.LongestOf(t.ids) + t.Indels, otherwise}
}
