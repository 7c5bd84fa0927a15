package short

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Plan is the tiers for a set. Its zero value takes no text.
type Plan struct {
	patterns *engine.Patterns
	tiers    []tier // by their shortest patterns
	pairs    pairFilter
	// Reach is the length from which a text is left to the engines.
	Reach int
}

// tier searches for some of the patterns.
type tier struct {
	method
	shortest int
	probes   *kernel.Classes // nil if the filter is asked about each sample
	table
}

// method says how a tier finds keys in a text: by words, or else by grams of q bytes.
type method struct {
	byWords               bool
	q, stride, probeCount int
}

// Cost is what a search takes: Setup once, and PerByte for each byte of the text.
type Cost struct{ Setup, PerByte float64 }

// At returns the cost for a text of the given length.
func (c Cost) At(length float64) float64 { return c.Setup + c.PerByte*length }

const (
	// usualLength is the length of text that tiers are chosen for.
	usualLength = 100
	// A plan that pays only for texts shorter than shortestReach is not worth building.
	shortestReach = 48
	// LongestLine bounds the reach of a plan, unless that costs less than clearGain times what the engines do for
	// each byte. Then it has the longestReach, and so takes the segments of a long text too.
	LongestLine, longestReach = 4096, longestPattern + 1
	clearGain                 = 0.6
	// Beyond mostPatterns, a search spends its time on cache misses rather than on setup.
	mostPatterns = 1 << 18
)

// Draft is the tiers that are estimated to cost least, before they are built.
type Draft struct {
	Cost
	pl     *engine.Planning
	ids    []uint32
	groups []group
}

// group is the patterns of one tier.
type group struct {
	method
	cells [][]uint32
}

// NewDraft plans for some literal patterns. Its cost is infinite if it cannot take them.
func NewDraft(pl *engine.Planning, ids []uint32) Draft {
	none := Draft{Cost: Cost{Setup: math.Inf(1)}}
	if len(ids) == 0 || len(ids) > mostPatterns {
		return none
	}
	for _, id := range ids {
		if length := len(pl.At(id)); length == 0 || length > longestPattern {
			return none
		}
	}
	best := byLength(pl, ids)
	if wordsCost := (Cost{pl.Costs.TierSetup, pl.Costs.TierWords}); pl.WholeWords && wordsCost.At(usualLength) < best.At(usualLength) {
		var withWord, others []uint32
		for _, id := range ids {
			if start, end := keyWord(pl.At(id)); start < end {
				withWord = append(withWord, id)
			} else {
				others = append(others, id)
			}
		}
		if d := byLength(pl, others).with(group{method{byWords: true}, [][]uint32{withWord}}, wordsCost); d.At(usualLength) < best.At(usualLength) {
			best = d
		}
	}
	best.pl, best.ids = pl, ids
	return best
}

func (d Draft) with(g group, c Cost) Draft {
	return Draft{Cost: Cost{d.Setup + c.Setup, d.PerByte + c.PerByte}, groups: append(slices.Clip(d.groups), g)}
}

// byLength sorts the patterns into a cell for each length, and cuts the cells into the tiers that cost least.
func byLength(pl *engine.Planning, ids []uint32) Draft {
	var cells [longestGram + longestStride][]uint32 // the last is for all longer patterns too
	for _, id := range ids {
		length := min(len(pl.At(id)), len(cells)-1)
		cells[length] = append(grow.Double(cells[length], 1), id)
	}
	var best [len(cells) + 1]Draft // best[i] covers the cells from i on
	for from := len(cells) - 1; from >= 0; from-- {
		if len(cells[from]) == 0 {
			best[from] = best[from+1]
			continue
		}
		count, least := 0, math.Inf(1)
		var first group
		var firstCost Cost
		for to := from + 1; to <= len(cells); to++ {
			if len(cells[to-1]) == 0 {
				continue
			}
			count += len(cells[to-1])
			m, cost := cheapestMethod(pl, count, from)
			if total := cost.At(usualLength) + best[to].At(usualLength); total < least {
				least, first, firstCost = total, group{m, cells[from:to]}, cost
			}
		}
		best[from] = best[from+len(first.cells)].with(first, firstCost)
	}
	return best[0]
}

const (
	longestStride = 8
	// With more than mostProbed patterns, the buckets allow nearly any letter.
	mostProbed = 3 * bucketCount
)

// cheapestMethod returns the best way to search for count patterns, of which the shortest has the given length.
func cheapestMethod(pl *engine.Planning, count, shortest int) (best method, cost Cost) {
	costs := pl.Costs
	cost = Cost{costs.TierSetup, math.Inf(1)}
	consider := func(m method, scanning, passing float64) {
		if perByte := scanning + min(passing, 1)*costs.TierLookup; perByte < cost.PerByte {
			best, cost.PerByte = m, perByte
		}
	}
	// Each pattern has an entry for each remainder of the stride, so a large set gets a short stride.
	const fewEntries, manyEntries = 256, 1 << 17
	widest := min(max(max(fewEntries, min(4*count, manyEntries))/count, 1), longestStride)
	longest := min(shortest, longestGram)
	for q := 1; q <= longest; q++ {
		stride := min(shortest-q+1, widest)
		consider(method{q: q, stride: stride}, costs.TierSample/float64(stride), float64(count)*keyChance(pl, q))
	}
	if count > mostProbed || pl.Width < kernel.AVX2 {
		return best, cost
	}
	// A bucket also allows the bytes that mix the halves of its keys' bytes.
	const mixed = 1.3
	buckets := float64(min(count, bucketCount))
	allowed, passing := 1+mixed*(float64(count)/buckets-1), buckets
	for n := 1; n <= min(longest, kernel.MostQuickProbes); n++ {
		passing *= allowed / pl.Alphabet.Size
		consider(method{q: longest, stride: 1, probeCount: n}, float64(n)*costs.TierProbe, passing/rarity(pl))
	}
	return best, cost
}

// keyChance is that of a sample agreeing with one key of q bytes.
func keyChance(pl *engine.Planning, q int) float64 { return pl.Alphabet.Chance(q) / rarity(pl) }

// rarity is how many times rarer a key is than the alphabet suggests. A key is chosen to be rare, and a text has many
// bytes that no pattern has. Neither holds for bases, or for a dictionary of whole words.
func rarity(pl *engine.Planning) float64 {
	if pl.Alphabet.Nucleotides || pl.WholeWords {
		return 1
	}
	return 4
}

// Reach returns the length from which the engines are faster, if they have the given cost. It is 0 if the draft is not worth building.
func (d *Draft) Reach(engines Cost) int {
	switch {
	case d.At(shortestReach) >= engines.At(shortestReach):
		return 0
	case d.PerByte < clearGain*engines.PerByte:
		return longestReach
	case d.At(LongestLine) < engines.At(LongestLine):
		return LongestLine
	}
	return int((engines.Setup - d.Setup) / (d.PerByte - engines.PerByte))
}

// Build returns the plan for texts shorter than reach. That takes no text if the patterns are so alike that many share their keys.
func (d *Draft) Build(reach int) Plan {
	const mostCrowding = 16
	p := Plan{patterns: d.pl.Patterns, Reach: reach}
	for _, g := range d.groups {
		ids := slices.Concat(g.cells...)
		t := tier{method: g.method, shortest: math.MaxInt}
		for _, id := range ids {
			t.shortest = min(t.shortest, len(p.patterns.At(id)))
		}
		var keys []keyed
		if t.byWords {
			keys = t.keyWords(p.patterns, ids)
		} else if keys = t.keyGrams(p.patterns, ids); t.probeCount > 0 && kernel.CanFind() {
			t.probes = newProbes(d.pl, keys, t.q, t.probeCount)
		}
		if t.fill(p.patterns, keys); t.crowding() > mostCrowding {
			return Plan{}
		}
		p.tiers = append(p.tiers, t)
	}
	slices.SortFunc(p.tiers, func(a, b tier) int { return a.shortest - b.shortest })
	p.pairs = newPairFilter(d.pl, d.ids)
	return p
}
