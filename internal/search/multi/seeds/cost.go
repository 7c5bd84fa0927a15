package seeds

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/loose"
)

// This file estimates what a layout costs. A key is a few bases of a pattern, and its variants are the
// sequences that a hit may have in their place. Each variant gives one seed, which is an entry of the index.
// A seed's hash selects a slot, which is a bit of the bitmap, and the seeds of one slot form a row. A sample
// of the text whose slot is set leads to that row. "Codes" are the IUPAC codes for several bases, such as N.
//
// Costs are in the unit of [engine.Costs], about a nanosecond. The cost of a layout, and any bound on it, is
// for each byte of text. It includes the building, spread over the [engine.Group.Horizon] bytes planned for.

const (
	// slotsInL2 is the largest bitmap, in bits, that stays in the L2 cache beside the text.
	slotsInL2 = 1 << 22
	// slotsInL3 is the largest bitmap that stays in a core's share of the L3 cache.
	slotsInL3 = 1 << 26
	// Setting up this many slots of the bitmap costs as much as building a seed.
	slotsPerBuildCost = 512
	// A genome's k-mers are not uniform, so its keys match this many times as often as random ones.
	unevenKeys = 1.5
	// The seeds of repeats are concentrated in a few rows, so at most this fraction of the samples leads to
	// them.
	mostInRepeats = 0.1
	// Checking a seed in such a long row takes this fraction of the usual time, since the row is read in
	// order and the CPU predicts its loop.
	crowdedCheck = 0.4
	// A pattern with more variants than this is not worth the memory and the time to index them.
	mostVariants = 1 << 15
)

// Limits bound the tables of one set.
type Limits struct {
	// Seeds is how many more seeds the set may index. Building a table subtracts its seeds.
	Seeds int
	// TableMembers is how many patterns one table may hold.
	TableMembers int
}

// OfferLiteral offers to index a literal group of nucleotide patterns, with the layout that costs least. That
// can beat the engines of package exact, since a packed key can be several times as long as a gram. It is an
// [engine.Kind].
func (limits *Limits) OfferLiteral(g *engine.Group, bound float64) engine.Offer {
	if !g.Literal || !mayBeatBound(g, bound) {
		return engine.Offer{}
	}
	// An infinite cost for the direct search makes every pattern go into the index.
	return limits.offer(g, bound, loose.DirectSearch{Each: math.Inf(1)}, (*table).plainPass)
}

// Offer is like OfferLiteral, for groups that are not literal. It is a separate method so that a program with
// only literal patterns does not link the engines of package loose.
func (limits *Limits) Offer(g *engine.Group, bound float64) engine.Offer {
	if g.Literal || !mayBeatBound(g, bound) {
		return engine.Offer{}
	}
	leftover := loose.BestDirect(g)
	return limits.offer(g, bound, leftover, func(t *table, pl *engine.Planning) engine.Pass {
		return t.loosePass(pl, leftover)
	})
}

// mayBeatBound reports whether the patterns are nucleotides, and the cheapest possible scan, at the longest
// stride, costs less than bound.
func mayBeatBound(g *engine.Group, bound float64) bool {
	return g.Alphabet.Nucleotides && scanCost(g.Costs, strides[0]) < bound
}

// passMaker wraps a table in a pass.
type passMaker func(*table, *engine.Planning) engine.Pass

// offer estimates every layout for the group, and offers the cheapest if it costs less than bound. leftover
// is the search for the patterns that are not indexed.
func (limits *Limits) offer(
	g *engine.Group, bound float64, leftover loose.DirectSearch, asPass passMaker,
) engine.Offer {
	m, best := newCostModel(g, leftover), estimate{cost: bound}
	m.mostSeeds = limits.Seeds
	for l := range layouts(&g.Config, g.ShortestKeyed, m.codes != nil) {
		if scanCost(m.Costs, l.stride) >= best.cost {
			continue
		}
		if e, ok := m.estimate(l, best.cost); ok {
			best = e
		}
	}
	if best.places == 0 { // no layout has won, since the keys of any layout read some places
		return engine.Offer{}
	}
	pl, literal := g.Planning, g.Literal
	return engine.Offer{
		Cost: best.cost, Building: best.building, KeySpan: best.span(), Check: g.Costs.Flank,
		Build: func(ids []uint32) []engine.Pass { return best.build(pl, limits, ids, literal, leftover, asPass) },
	}
}

// scanCost returns the least that a byte of text can cost: it is packed and sampled, and no sample passes.
func scanCost(costs *engine.Costs, stride int) float64 { return costs.Pack + costs.Key/float64(stride) }

// keyCost returns the cost of testing one sample in a bitmap with the given number of slots.
func keyCost(costs *engine.Costs, slots float64) float64 {
	return costs.Key + costs.FarKey*max(math.Log2(slots/slotsInL2), 0) +
		costs.DistantKey*max(math.Log2(slots/slotsInL3), 0)
}

// costModel estimates layouts for one group.
type costModel struct {
	*engine.Group
	leftover  loose.DirectSearch // for the patterns that are not seeded
	codes     []codePlaces       // of a few of the patterns, if the set has codes
	mostSeeds int
}

func newCostModel(g *engine.Group, leftover loose.DirectSearch) costModel {
	m := costModel{Group: g, leftover: leftover}
	if !g.Literal && g.Alphabet.AnyWild {
		ids, _ := g.Sample()
		for _, id := range ids {
			m.codes = append(m.codes, codePlacesOf(g.Alphabet, g.KeyedBytes(id)))
		}
	}
	return m
}

// estimate is what a layout would cost a group, for a byte of text.
type estimate struct {
	layout
	cost, building float64 // as in engine.Offer: building is part of cost
	variants       float64 // the number of seeds that a pattern without codes gives
	perPattern     float64 // what such a pattern adds to the cost
}

// estimate returns the estimate for a layout. ok says that the layout fits the limits and costs less than
// bound. Most layouts do not, so cheap lower bounds on the cost are tested first.
func (m *costModel) estimate(l layout, bound float64) (e estimate, ok bool) {
	e = estimate{layout: l, variants: l.variants(m.Indels)}
	patterns, stride := float64(m.Count), float64(l.stride)
	buildPerSeed := m.Costs.BuildSeed / m.Horizon()
	if m.Indels > 0 && l.Of(0) > 0 { // the first part has the largest share of the differences
		buildPerSeed = m.Costs.BuildEdited / m.Horizon()
	}
	if e.variants > mostVariants || patterns*e.variants*buildPerSeed >= bound {
		return e, false
	}

	// First estimate as if no pattern had codes. Codes can only add to the cost.
	rows, checks := m.perSample(l)
	e.perPattern = e.variants*buildPerSeed + (checks+atLeastOne(rows)*m.Costs.Row)/stride/patterns
	if scanCost(m.Costs, l.stride)+patterns*min(e.perPattern, m.leftover.Each) >= bound {
		return e, false
	}

	seeded, unseeded := m.effectOfCodes(&e)
	rows, checks = rows*seeded/patterns, checks*seeded/patterns
	seeds := seeded * e.variants
	if seeds > float64(m.mostSeeds) {
		return e, false
	}
	slots, collisions := bitmapFor(l, seeds)
	lookup := keyCost(m.Costs, slots) + atLeastOne(rows+collisions)*m.Costs.Row
	e.building = (seeds + slots/slotsPerBuildCost) * buildPerSeed
	e.cost = m.Costs.Pack + (lookup+checks)/stride + e.building
	if m.Literal {
		e.cost += m.TandemHits * (m.Costs.Row + m.Costs.Verify)
	} else {
		// Every engine verifies a hit once, so that is left out. But in a tandem repeat each further key
		// leads to the hit again. The model assumes that each mismatch allowed adds twice as many hits as
		// TandemHits, which counts the exact ones.
		e.cost += m.TandemHits * float64((1+2*m.Mismatches)*(l.keys*l.Parts-1)) * m.Costs.Verify
	}
	if unseeded > 0 { // 0 times an infinite cost would be NaN
		e.cost += unseeded * m.leftover.Each
	}
	return e, e.cost < bound
}

// perSample returns how many rows a sample leads to on average, and the cost of checking their seeds.
//
// l.Of(part) is the part's share: how many differences its keys may have. m.Near gives the number of patterns
// for which one such key matches a sample.
func (m *costModel) perSample(l layout) (rows, checks float64) {
	keys := float64(l.keys)
	for part := range l.Parts {
		byChance, inRepeats := m.Near(l.weight(), l.span(), l.Of(part))
		byChance, inRepeats = unevenKeys*keys*byChance, keys*inRepeats
		rows += byChance + inRepeats/(1+inRepeats/mostInRepeats)
		checks += (byChance + crowdedCheck*inRepeats) * m.checkCost(l, m.Mismatches-l.Of(part))
	}
	return rows, checks
}

// checkCost returns the cost of checking one seed. That is the test of its flank, the bases beside the key,
// plus the test of the whole pattern if the flank passes by chance. The flank may differ in maxDiffs places.
func (m *costModel) checkCost(l layout, maxDiffs int) float64 {
	passes := func(flank int) float64 {
		return engine.Near(m.Alphabet.Agreement(), min(flank, flankBases), maxDiffs, m.Indels)
	}
	if m.Indels > 0 {
		side := m.ShortestKeyed - l.span()
		if l.Parts > 2 { // a middle part has only half of the rest on either side
			side /= 2
		}
		return m.Costs.AlignedFlank + passes(side)*loose.AlignCost(m.Planning)
	}
	// If the key and the flank cover the pattern, whatever passes is a hit, which every engine has to verify.
	if m.ShortestKeyed <= l.weight()+flankBases {
		return m.Costs.Flank
	}
	return m.Costs.Flank + passes(flankBases)*m.Costs.Verify
}

// effectOfCodes estimates, from a few of the group's patterns, how many are indexed and how many are not.
// The result seeded counts the indexed ones, weighted by their seeds: a pattern whose codes triple its seeds
// counts as three. The result unseeded counts those that are left to the direct search.
func (m *costModel) effectOfCodes(e *estimate) (seeded, unseeded float64) {
	const tries = 4 // enough for an estimate; building tries every start
	seeded = float64(m.Count)
	for i := range m.codes {
		_, factor := e.place(&m.codes[i], tries, m.leftover.Each)
		weight := float64(m.Count) / float64(len(m.codes))
		seeded, unseeded = seeded+weight*(factor-1), unseeded+weight*(1-min(factor, 1))
	}
	return seeded, unseeded
}

// place returns where a pattern's first part should start, and the factor by which its codes then multiply
// its seeds. The factor is at least 1, as from [layout.place], or else 0 if the pattern has so many codes that
// it is better searched for directly, at directCost.
func (e *estimate) place(c *codePlaces, tries int, directCost float64) (start int, factor float64) {
	start, factor = e.layout.place(c, tries)
	if factor > 1 && (factor*e.variants > mostVariants || factor*e.perPattern > directCost) {
		return 0, 0
	}
	return start, factor
}

// bitmapFor returns the size of the bitmap in bits, and how many seeds of other keys share a sample's slot on
// average.
func bitmapFor(l layout, seeds float64) (slots, collisions float64) {
	slots, possibleKeys := float64(slotsFor(seeds)), math.Ldexp(1, 2*l.weight())
	if slots >= possibleKeys { // each key has its own slot
		return possibleKeys, 0
	}
	return slots, seeds / slots
}

// atLeastOne returns the probability that a Poisson count with this mean is not 0.
func atLeastOne(mean float64) float64 { return -math.Expm1(-mean) }
