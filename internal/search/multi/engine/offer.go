package engine

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Kind is a kind of engine. It offers to search for a group, if it can do so for less than bound.
type Kind func(g *Group, bound float64) Offer

// Offer is a way to search for a group, and its cost for a byte of text. The zero value is no offer.
type Offer struct {
	Cost float64
	// Building is the part of that which is for building, if it is worth counting.
	Building float64
	// Build takes the group's patterns in ascending order. It returns nil if they turn out not to fit.
	Build func(ids []uint32) []Pass
}

// Planning is what an engine knows of the whole set while it estimates and builds.
type Planning struct {
	*Patterns
	Alphabet *Alphabet
	Width    kernel.Width // of the CPU that is planned for
	Costs    *Costs
	// Keyed says which stretch of each pattern an index should take its keys from.
	Keyed Stretches
	// Expected is the size of the text that is planned for, or 0 for any.
	Expected float64

	repeats [Classes]repeats // if the patterns are worth classing
}

// NewPlanning plans for a CPU of the given width.
func NewPlanning(p *Patterns, width kernel.Width) *Planning {
	pl := &Planning{Patterns: p, Alphabet: NewAlphabet(p), Width: width, Costs: CostsFor(width), Expected: float64(p.TextSize)}
	pl.Keyed = pl.distinctStretches()
	return pl
}

// NewPass describes an engine at work on ids.
func (pl *Planning) NewPass(name, detail string, e Engine, ids []uint32, cost float64) Pass {
	return Pass{Engine: e, Name: name, Detail: detail, IDs: ids, Cost: cost}
}

// NewRecordPass is NewPass for an engine that can also select records.
func (pl *Planning) NewRecordPass(name, detail string, e RecordEngine, ids []uint32, cost float64) Pass {
	pass := pl.NewPass(name, detail, e, ids, cost)
	pass.SelectRecords = e.SelectRecords
	return pass
}

// Group is patterns of neighbouring lengths and entropy classes, which may share a pass.
type Group struct {
	*Planning
	// Literal says that the patterns match only themselves: they have no wildcards, and may not differ.
	Literal                         bool
	Count, Bytes, Shortest, Longest int
	// ShortestKeyed is the length of the shortest of their [Planning.Keyed] stretches.
	ShortestKeyed int
	// TandemHits is how many hits their tandem repeats are expected to have for each byte. A filter must verify each.
	TandemHits float64
	ByClass    [Classes]int
	ByLength   LengthCounts
	lists      [][]uint32
}

// NewGroup returns a group of patterns of one entropy class.
func (pl *Planning) NewGroup(ids []uint32, class Class, literal bool) Group {
	g := Group{Planning: pl, Literal: literal, Count: len(ids), Shortest: math.MaxInt, ShortestKeyed: math.MaxInt, lists: [][]uint32{ids}}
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

// Join adds the patterns of other. Copies of g that were made before stay as they were.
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

// Horizon is the text size over which the cost of building an engine for the group is amortised.
func (g *Group) Horizon() float64 {
	size := g.Expected
	if size == 0 {
		size = 3e9 // a human genome
	}
	if g.Literal { // whose tables are built in a fraction of a second anyway
		return max(size, 200e6)
	}
	return min(max(size, ShortestHorizon), LongestHorizon)
}

// The bounds on the horizon of patterns that are not literal. For a longer text, the fastest index could take gigabytes.
const (
	ShortestHorizon = 1e6
	LongestHorizon  = 50e6
)

// Sample returns a few patterns from all over the group, and how many each stands for.
func (g *Group) Sample() (ids []uint32, weight float64) {
	const most = 16
	step, next := g.Count/most+1, 0
	for _, list := range g.lists {
		for ; next < len(list); next += step {
			ids = append(ids, list[next])
		}
		next -= len(list)
	}
	return ids, float64(g.Count) / float64(len(ids))
}

// Agreeing estimates how many of the patterns agree with a window in their first n bytes.
func (g *Group) Agreeing(n int) float64 {
	sum := float64(g.Count)*g.Alphabet.Chance(n) + g.TandemHits
	for class, count := range g.ByClass {
		if r := &g.repeats[class]; r.share > 0 {
			sum += float64(count) * r.share * power(r.agreement, n)
		}
	}
	return sum
}

// Near estimates how many of the patterns have n given positions, spread over span, within so many edits of a
// window: by chance, and because both lie in a repeat.
func (g *Group) Near(n, span, edits int) (byChance, inRepeats float64) {
	byChance = float64(g.Count) * Near(g.Alphabet.Agreement(), n, edits, g.Indels)
	for class, count := range g.ByClass {
		if r := &g.repeats[class]; r.share > 0 && count > 0 {
			positions := n
			if Class(class) == Repetitive { // a run must be as long as the span
				positions = span
			}
			inRepeats += float64(count) * r.share * Near(r.agreement, positions, edits, g.Indels)
		}
	}
	return byChance, inRepeats
}

// Near estimates the chance that n positions are within so many edits of a window, if each agrees
// with the given chance. An edit that may be an indel has about three times the ways to match.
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

// power is several times quicker than math.Pow, which planning would spend most of its time in.
func power(x float64, n int) float64 {
	product := 1.0
	for ; n > 0; n, x = n/2, x*x {
		if n%2 == 1 {
			product *= x
		}
	}
	return product
}
