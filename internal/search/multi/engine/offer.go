package engine

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Kind stands for one kind of engine during planning. It returns an offer to search for the group, or the
// zero Offer if the engine cannot take the group or would not cost less than bound, which is in the unit of
// [Offer.Cost].
type Kind func(g *Group, bound float64) Offer

// Offer is one way to search for a group. The zero value means that there is no offer.
type Offer struct {
	// Cost is the estimate for each byte of text, in the unit of [Costs]: about a nanosecond.
	Cost float64
	// Building is the part of Cost that is for building the engine, amortised over [Group.Horizon]. It is 0
	// if the building is too quick to count.
	Building float64
	// For an index of patterns that are not literal, KeySpan is the number of positions that a key covers, and
	// Check is the cost of testing a pattern that a key has led to, without aligning it. Both are 0 for an
	// engine without keys.
	KeySpan int
	Check   float64
	// Build builds the passes, given the group's patterns in ascending order. It returns nil if the patterns
	// turn out not to fit the engine.
	Build func(ids []uint32) []Pass
}

// Planning is what an engine knows of the whole set while it estimates and builds.
type Planning struct {
	*Patterns
	Alphabet *Alphabet
	Width    kernel.Width // of the CPU that is planned for
	Costs    *Costs
	// Keyed says from which stretch of each pattern an index should take its keys. It is nil unless the
	// planner has set it from DistinctStretches.
	Keyed Stretches
	// Expected is the size in bytes of the text that is planned for, or 0 if that is unknown.
	Expected float64

	// repeats models the text's repeats for each entropy class. It stays zero unless Survey returns true.
	repeats [Classes]repeats
}

// NewPlanning analyses the patterns, in order to plan for a CPU of the given SIMD width.
func NewPlanning(p *Patterns, width kernel.Width) *Planning {
	return &Planning{
		Patterns: p, Alphabet: NewAlphabet(p), Width: width, Costs: CostsFor(width), Expected: float64(p.TextSize),
	}
}

// NewPass returns the pass in which e searches for the patterns in ids, at the given cost for each byte.
func (pl *Planning) NewPass(name, detail string, e Engine, ids []uint32, cost float64) Pass {
	return Pass{Engine: e, Name: name, Detail: detail, IDs: ids, Cost: cost}
}

// NewRecordPass is NewPass for an engine that can also select records.
func (pl *Planning) NewRecordPass(name, detail string, e RecordEngine, ids []uint32, cost float64) Pass {
	pass := pl.NewPass(name, detail, e, ids, cost)
	pass.SelectRecords = e.SelectRecords
	return pass
}

// Group summarises some patterns of neighbouring lengths and entropy classes, which may share a pass.
type Group struct {
	*Planning
	// Literal says that the patterns match only themselves: they have no wildcards, and no mismatch is allowed.
	Literal bool
	// Count is the number of patterns, and Bytes their total length. Shortest and Longest are lengths too.
	Count, Bytes, Shortest, Longest int
	// ShortestKeyed is the length of the shortest of their [Planning.Keyed] stretches.
	ShortestKeyed int
	// TandemHits is the expected number of hits, for each byte of text, of those patterns that are tandem
	// repeats. A filter has to verify every such hit.
	TandemHits float64
	ByClass    [Classes]int // the number of patterns in each entropy class
	ByLength   LengthCounts
	lists      [][]uint32 // the ids, in one ascending list for each group that was joined
}

// NewGroup returns the group of the patterns in ids, which ascend and all belong to one entropy class.
func (pl *Planning) NewGroup(ids []uint32, class Class, literal bool) Group {
	g := Group{
		Planning: pl, Literal: literal, Count: len(ids), Shortest: math.MaxInt, ShortestKeyed: math.MaxInt,
		lists: [][]uint32{ids},
	}
	g.ByClass[class] = len(ids)
	for _, id := range ids {
		length := len(pl.At(id))
		g.Bytes, g.Shortest, g.Longest = g.Bytes+length, min(g.Shortest, length), max(g.Longest, length)
		g.ShortestKeyed = min(g.ShortestKeyed, len(pl.KeyedBytes(id)))
		if class == Repetitive && pl.IsTandem(pl.At(id)) {
			g.TandemHits += tandemHits(length)
		}
		g.ByLength[min(length, kernel.PairPositions)]++
	}
	return g
}

// Join adds the patterns of other to g. It does not affect earlier copies of g.
func (g *Group) Join(other *Group) {
	if other.Count == 0 {
		return
	}
	if g.Count == 0 {
		*g = *other
		g.lists = slices.Clip(g.lists)
		return
	}
	g.Count, g.Bytes = g.Count+other.Count, g.Bytes+other.Bytes
	g.Shortest, g.Longest = min(g.Shortest, other.Shortest), max(g.Longest, other.Longest)
	g.ShortestKeyed, g.TandemHits = min(g.ShortestKeyed, other.ShortestKeyed), g.TandemHits+other.TandemHits
	for class, n := range other.ByClass {
		g.ByClass[class] += n
	}
	for length, n := range other.ByLength {
		g.ByLength[length] += n
	}
	g.lists = append(g.lists, other.lists...)
}

// IDs returns the patterns in ascending order.
func (g *Group) IDs() []uint32 {
	if len(g.lists) == 1 {
		return g.lists[0]
	}
	member := make([]uint64, kernel.MasksFor(g.Len()))
	for _, list := range g.lists {
		for _, id := range list {
			member[id/kernel.MaskBits] |= 1 << (id % kernel.MaskBits)
		}
	}
	ids := make([]uint32, 0, g.Count)
	for id := range kernel.Marked(member) {
		ids = append(ids, uint32(id))
	}
	return ids
}

// Horizon is the text size, in bytes, over which the cost of building an engine for the group is amortised.
func (g *Group) Horizon() float64 {
	size := g.Expected
	if size == 0 {
		size = 3e9 // a human genome
	}
	if g.Literal { // tables of literal patterns are built in a fraction of a second anyway
		return max(size, 200e6)
	}
	return min(max(size, ShortestHorizon), LongestHorizon)
}

// These bound the horizon of patterns that are not literal. For a text beyond LongestHorizon, the fastest
// index could take gigabytes.
const (
	ShortestHorizon = 1e6
	LongestHorizon  = 50e6
)

// Sample returns up to 16 patterns from all over the group, and how many patterns each one represents.
func (g *Group) Sample() (ids []uint32, weight float64) {
	const most = 16
	// A list often alternates between the two strands, so the sample must not take every n-th pattern.
	indexes, skipped := SampleIndexes(g.Count, min(g.Count, most)), 0
	for _, list := range g.lists {
		for ; len(indexes) > 0 && int(indexes[0]) < skipped+len(list); indexes = indexes[1:] {
			ids = append(ids, list[int(indexes[0])-skipped])
		}
		skipped += len(list)
	}
	return ids, float64(g.Count) / float64(len(ids))
}

// Agreeing returns the expected number of the group's patterns whose first n bytes match at one window. It
// counts matches by chance and matches in repeats.
func (g *Group) Agreeing(n int) float64 {
	sum := float64(g.Count)*g.Alphabet.Chance(n) + g.TandemHits
	for class, count := range g.ByClass {
		if r := &g.repeats[class]; r.share > 0 {
			sum += float64(count) * r.share * power(r.agreement, n)
		}
	}
	return sum
}

// Near returns the expected number of the group's patterns whose key matches at one window with at most the
// given number of edits. The key reads n positions, and span is its length with any gaps. Matches by chance are
// returned apart from those that arise because both the pattern and the window lie in a repeat.
func (g *Group) Near(n, span, edits int) (byChance, inRepeats float64) {
	byChance = float64(g.Count) * Near(g.Alphabet.Agreement(), n, edits, g.Indels)
	for class, count := range g.ByClass {
		if r := &g.repeats[class]; r.share > 0 && count > 0 {
			positions := n
			if Class(class) == Repetitive { // the text's repeat must cover the whole span, gaps included
				positions = span
			}
			inRepeats += float64(count) * r.share * Near(r.agreement, positions, edits, g.Indels)
		}
	}
	return byChance, inRepeats
}

// Near estimates the probability that n positions of a pattern match a window with at most the given number
// of edits. The parameter indels is how many of those may be insertions or deletions, and agreement is the
// probability that one position matches. An edit that may be an indel has about three times as many ways to
// match as a substitution alone.
func Near(agreement float64, n, edits, indels int) float64 {
	term := power(agreement, n)
	sum := term
	for e := 1; e <= min(edits, n) && sum < 1; e++ {
		term *= float64(n-e+1) / float64(e) * (1 - agreement) / agreement
		ways, withIndels := 1.0, 1.0
		for i := 1; i <= min(e, indels); i++ {
			withIndels *= 2 * float64(e-i+1) / float64(i)
			ways += withIndels
		}
		sum += term * ways
	}
	return min(sum, 1)
}

// power returns x to the power of n. It is several times quicker than math.Pow, which would otherwise take
// most of the planning time.
func power(x float64, n int) float64 {
	product := 1.0
	for ; n > 0; n, x = n/2, x*x {
		if n%2 == 1 {
			product *= x
		}
	}
	return product
}
