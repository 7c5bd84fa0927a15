package short

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Plan is the search of short texts for one set. The zero Plan has a Reach of 0, so it takes no text.
type Plan struct {
	patterns *engine.Patterns
	tiers    []tier // in ascending order of their shortest patterns
	lastKey  int    // the highest lastKey of any tier
	// If byPairs is set, the filter p.pairs finds the keys of all tiers. Otherwise only RulesOut uses it.
	pairs     pairFilter
	byPairs   bool
	tinyBelow int // RulesOut tests the texts below this length; 0 if there is no pair filter
	// Reach is the text length, in bytes, from which the engines are used instead of this plan.
	Reach int
}

// tier searches for some of the patterns, with one method and one table.
type tier struct {
	method
	shortest int             // the length of the shortest pattern
	probes   *kernel.Classes // nil if each sample is tested in the table's filter instead
	buckets  uint8           // a bit for each bucket of the pair filter that belongs to this tier
	table
}

// method says how a tier finds keys in a text: by words, or else by grams, which are substrings of q bytes,
// sampled once in every m.stride bytes. If probeCount is above 0, that many probes look for the grams. A probe
// tests the byte at one position of a gram.
type method struct {
	byWords               bool
	q, stride, probeCount int
}

// Cost is the estimated time of a search: Setup once, and PerByte for each byte of the text. Both are in
// the unit of [engine.Costs], about a nanosecond.
type Cost struct{ Setup, PerByte float64 }

// At returns the cost for a text of the given length.
func (c Cost) At(length float64) float64 { return c.Setup + c.PerByte*length }

const (
	// usualLength is the text length at which the costs of different tiers are compared.
	usualLength = 100
	// A plan that beats the engines only on texts shorter than shortestReach is not worth building.
	shortestReach = 48
	// LongestLine is the usual limit on a plan's Reach. But if the plan's cost for each byte is below
	// clearGain times that of the engines, it gets longestReach, and so takes the segments of a long text
	// too.
	LongestLine, longestReach = 4096, longestPattern + 1
	clearGain                 = 0.6
	// Beyond mostPatterns, a search spends its time on cache misses rather than on setup.
	mostPatterns = 1 << 18
)

// Draft is a plan that has been chosen and estimated, but not yet built.
type Draft struct {
	Cost
	// Alike says that the patterns share long stretches, which their texts then have too. The caller sets it
	// before Build, which then chooses the keys with more care.
	Alike   bool
	pl      *engine.Planning
	ids     []uint32
	groups  []group
	byPairs bool
}

// group is the method and the patterns of one tier of a Draft. cells has the patterns' ids, in one or more
// lists.
type group struct {
	method
	cells [][]uint32
}

// NewDraft returns the cheapest draft for the literal patterns in ids. Its cost is infinite if there are no
// patterns or too many, or if one is empty or too long.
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
	cells := sortByLength(pl, ids)
	best := byLength(pl, cells)
	if d, possible := byPairs(pl, cells); possible && d.At(usualLength) < best.At(usualLength) {
		best = d
	}
	// With a rule for words, try a tier by words for the patterns that contain a word.
	wordsCost := Cost{pl.Costs.TierSetup, pl.Costs.TierWords}
	if pl.DropsHits() && wordsCost.At(usualLength) < best.At(usualLength) {
		var withWord, others []uint32
		for _, id := range ids {
			if start, end := keyWord(pl.At(id)); start < end {
				withWord = append(withWord, id)
			} else {
				others = append(others, id)
			}
		}
		d := byLength(pl, sortByLength(pl, others)).with(group{method{byWords: true}, [][]uint32{withWord}}, wordsCost)
		if d.At(usualLength) < best.At(usualLength) {
			best = d
		}
	}
	best.pl, best.ids = pl, ids
	return best
}

// with returns a new draft that has the groups of d and also g, whose cost is c.
func (d Draft) with(g group, c Cost) Draft {
	return Draft{Cost: Cost{d.Setup + c.Setup, d.PerByte + c.PerByte}, groups: append(slices.Clip(d.groups), g)}
}

// cellsByLength has at [n] the patterns of n bytes. The last cell is for all longer patterns too.
type cellsByLength [longestGram + longestStride][]uint32

func sortByLength(pl *engine.Planning, ids []uint32) *cellsByLength {
	var cells cellsByLength
	for _, id := range ids {
		length := min(len(pl.At(id)), len(cells)-1)
		cells[length] = append(grow.Double(cells[length], 1), id)
	}
	return &cells
}

// byLength returns the cheapest way to cut the cells into tiers of neighbouring lengths, by dynamic programming.
func byLength(pl *engine.Planning, cells *cellsByLength) Draft {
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
	// mostProbed is the most patterns that a tier tests by probes. With more, the buckets allow nearly any
	// letter.
	mostProbed = 3 * engine.Buckets
)

// cheapestMethod returns the cheapest method, by grams or by probes, for a tier of count patterns, and its
// cost. shortest is the length of the shortest pattern.
func cheapestMethod(pl *engine.Planning, count, shortest int) (best method, cost Cost) {
	costs := pl.Costs
	cost = Cost{costs.TierSetup, math.Inf(1)}
	// For each byte of text, scanning is the cost of the filter, and passing is the number of keys looked up.
	consider := func(m method, scanning, passing float64) {
		if perByte := scanning + passing*costs.TierLookup; perByte < cost.PerByte {
			best, cost.PerByte = m, perByte
		}
	}
	// Each pattern has an entry for each remainder of the stride, so a large set gets a short stride. A tier may
	// have four entries for each pattern, kept between fewEntries and manyEntries in all.
	const fewEntries, manyEntries = 256, 1 << 17
	widest := min(max(max(fewEntries, min(4*count, manyEntries))/count, 1), longestStride)
	longest := min(shortest, longestGram)
	for q := 1; q <= longest; q++ {
		stride := min(shortest-q+1, widest)
		consider(method{q: q, stride: stride}, costs.TierSample/float64(stride), float64(count)*keyChance(pl, q))
	}
	// Keys of multibyte characters differ in so few bytes that a bucket with several allows most of their script.
	if count > mostProbed || pl.Width == kernel.Word || pl.Alphabet.Multibyte && count > engine.Buckets {
		return best, cost
	}
	// The kernel tests the two nibbles of a byte separately, so a bucket also allows bytes that combine the
	// nibbles of different keys. Each key after a bucket's first is taken to add this many bytes.
	const mixed = 1.3
	buckets := float64(min(count, engine.Buckets))
	allowed, passing := 1+mixed*(float64(count)/buckets-1), buckets
	for n := 1; n <= min(longest, kernel.MostQuickProbes); n++ {
		passing *= allowed / pl.Alphabet.Size
		consider(method{q: longest, stride: 1, probeCount: n}, float64(n)*costs.TierProbe, passing/rarity(pl))
	}
	return best, cost
}

// keyChance returns the probability that a sample equals a given key of q bytes.
func keyChance(pl *engine.Planning, q int) float64 {
	const shortestRare = 4 // most shorter grams occur in a text, so choosing a rare one gains nothing
	if q < shortestRare {
		return pl.Alphabet.Chance(q)
	}
	return pl.Alphabet.Chance(q) / rarity(pl)
}

// rarity returns how many times rarer a key is in a text than the alphabet suggests. A key is chosen to be
// rare, and a text has many bytes that no pattern has. Neither holds for a dictionary of whole words, or for
// bases. A genome's k-mers are uneven, so their lookups cost even more than the alphabet suggests.
func rarity(pl *engine.Planning) float64 {
	switch {
	case pl.Alphabet.Nucleotides:
		return 0.5
	case pl.DropsHits():
		return 1
	}
	return 4
}

// Reach returns the text length from which the engines should take over, given their cost. It returns 0 if
// the draft is not worth building.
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

// Build returns the plan, for texts shorter than reach. It returns the zero Plan if the patterns are so
// similar that many of them share their keys.
func (d *Draft) Build(reach int) Plan {
	const mostMeanRowLength = 8
	p := Plan{patterns: d.pl.Patterns, tiers: make([]tier, len(d.groups)), byPairs: d.byPairs, Reach: reach}
	var paired keysByLength
	for i, g := range d.groups {
		t := &p.tiers[i]
		keys := t.build(d.pl, g, d.Alike)
		if t.meanRowLength() > mostMeanRowLength {
			return Plan{}
		}
		p.lastKey = max(p.lastKey, t.lastKey)
		for j := 0; d.byPairs && j < len(keys); j++ {
			paired[t.q] = append(grow.Double(paired[t.q], 1), keys[j].key)
		}
	}
	slices.SortFunc(p.tiers, func(a, b tier) int { return a.shortest - b.shortest })
	switch {
	case d.byPairs:
		p.pairs.assignTiers(p.tiers, p.pairs.fill(d.pl.Alphabet, &paired))
	case len(p.tiers) == 1 && p.tiers[0].probes != nil: // the probes are as quick as a pair filter would be
		return p
	case len(d.ids) <= mostPaired && p.tiers[0].shortest > 1 && !d.pl.Alphabet.Small():
		// This pair filter only serves RulesOut.
		paired = firstBytes(p.patterns, d.ids)
		p.pairs.fill(d.pl.Alphabet, &paired)
	default:
		return p
	}
	p.tinyBelow = tinyText + 1
	return p
}

// build sets up the tier for the patterns of g, and returns the keys that it has put into the table.
func (t *tier) build(pl *engine.Planning, g group, alike bool) (keys []keyed) {
	ids := slices.Concat(g.cells...)
	t.method, t.shortest = g.method, math.MaxInt
	for _, id := range ids {
		t.shortest = min(t.shortest, len(pl.At(id)))
	}
	if t.byWords {
		keys = t.keyWords(pl.Patterns, ids)
	} else if keys = t.keyGrams(pl.Patterns, ids, alike); t.probeCount > 0 && kernel.CanFind() {
		t.probes = newProbes(pl, keys, t.q, t.probeCount)
	}
	t.fill(pl.Patterns, keys)
	return keys
}
