package multi

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Costs are in nanoseconds for a byte of text, scaled to a CPU with AVX-512. Only their
// proportions matter, and a poor plan is slower but never wrong.
const (
	singleCost   = 0.02
	positionCost = 0.008 // for each position that buckets test
	sampleCost   = 0.55
	tableCost    = 0.9
	verifyCost   = 20
	dropCost     = 3 // for a window that passes the pairs by chance
)

func siftCost(width kernel.Width) float64 {
	if width < kernel.AVX2 {
		return 0.6 // without assembly
	}
	return 0.2
}

const (
	// Lengths from here up are planned together. Buckets verify without a budget, so
	// they take no literal this long.
	longPattern = 80
	// Whatever the estimates say, a range of lengths takes no more passes than this.
	mostPasses = 48
	// A table has at most this many grams, unless it has more patterns.
	mostGrams = 1 << 22
	// Words share enough states for a table to take this many bytes of them, as a rule.
	mostTabled = 2 * mostStates
	// The automaton counts in 32 bits. A longer pattern is searched for alone.
	mostBytes = 1 << 29
)

type planner struct {
	*patterns
	alphabet *alphabet
	width    kernel.Width // of the CPU that the costs are for
	engines  []pass

	seedsLeft int // for all tables
	mostSeeds int // for each
}

// plan cuts the patterns into ranges of length, at the least estimated cost. A few
// short patterns so get a pass of their own, and leave the others' stride alone.
func plan(p *patterns, width kernel.Width) []pass {
	pl := planner{patterns: p, alphabet: newAlphabet(p), width: width, mostSeeds: mostSeeds}
	var byLength [longPattern + 1][]uint32
	var loose []uint32
	var sizes [longPattern + 1]int
	for id := range uint32(p.Len()) {
		sizes[min(len(p.at(id)), longPattern)]++
	}
	for length, size := range sizes {
		byLength[length] = make([]uint32, 0, size)
	}
	for id := range uint32(p.Len()) {
		switch pattern := p.at(id); {
		case p.Mismatches > 0 || p.Wildcards != nil && pl.alphabet.hasWildcard(pattern):
			loose = append(loose, id)
		case len(pattern) == 0 || len(pattern) > mostBytes:
			pl.addSingles([]uint32{id})
		default:
			length := min(len(pattern), longPattern)
			byLength[length] = append(byLength[length], id)
		}
	}
	pl.addLoose(loose)

	// best[i] is the cheapest way to search for the lengths from i up.
	var best [longPattern + 2]choice
	for shortest := longPattern; shortest > 0; shortest-- {
		best[shortest] = best[shortest+1]
		if len(byLength[shortest]) == 0 {
			continue
		}
		best[shortest].cost = math.Inf(1)
		var counts lengthCounts
		size := 0
		for longest := shortest; longest <= longPattern; longest++ {
			if n := len(byLength[longest]); n > 0 {
				counts[min(longest, kernel.PairPositions)] += n
				size = min(size+min(n, mostTabled)*longest, mostTabled)
				c := pl.cheapest(&counts, size, shortest, longest)
				c.cost += best[longest+1].cost
				if c.cost < best[shortest].cost {
					best[shortest] = c
				}
			}
		}
	}
	for c := best[1]; c.add != nil; c = best[c.longest+1] {
		ids := byLength[c.shortest]
		for _, longer := range byLength[c.shortest+1 : c.longest+1] {
			ids = append(ids, longer...)
		}
		c.add(ids)
	}
	return pl.engines
}

// choice is a way to search for the patterns in a range of lengths.
type choice struct {
	shortest, longest int
	cost              float64
	add               func(ids []uint32)
}

func (pl *planner) cheapest(counts *lengthCounts, size, shortest, longest int) choice {
	n := 0
	for _, count := range counts {
		n += count
	}
	best := choice{shortest: shortest, longest: longest, cost: math.Inf(1)}
	chance := func(length int) float64 { return float64(n) * pl.alphabet.chance(length) }
	if n <= mostPasses {
		best.cost, best.add = float64(n)*singleCost, pl.addSingles
	}
	if pl.width > kernel.Word && longest < longPattern && n <= mostPasses*bucketCount {
		perEngine, positions := 2*bucketCount, min(longest, 5)
		if pl.alphabet.small() {
			perEngine, positions = bucketCount, min(longest, kernel.MaxClasses)
		}
		passes := math.Ceil(float64(n) / float64(perEngine))
		steps := passes * float64(positions+1) * float64(kernel.AVX512/pl.width)
		if cost := steps*positionCost + chance(min(shortest, positions))*verifyCost; cost < best.cost {
			best.cost = cost
			best.add = func(ids []uint32) { pl.addBuckets(ids, perEngine, positions) }
		}
	}
	if shortest <= kernel.PairPositions && longest < longPattern && best.cost > siftCost(pl.width) {
		_, verifying := counts.share(pl.alphabet)
		if cost := siftCost(pl.width) + verifying; cost < best.cost {
			best.cost, best.add = cost, pl.addPaired
		}
	}
	for q := 1; q <= min(shortest, kernel.MaxGram); q++ {
		stride := max(1, min(shortest-q+1, mostGrams/n))
		if cost := sampleCost/float64(stride) + chance(q)*verifyCost; cost < best.cost {
			best.cost = cost
			best.add = func(ids []uint32) { pl.addSampled(ids, q, stride) }
		}
	}
	if longest < longPattern && size < mostTabled && tableCost < best.cost {
		otherwise := best.add
		best.cost = tableCost
		best.add = func(ids []uint32) { pl.addTabled(ids, otherwise) }
	}
	return best
}

func (pl *planner) add(e engine, ids ...uint32) {
	pl.engines = append(pl.engines, pass{e, pl.longestOf(ids)})
}

func (pl *planner) longestOf(ids []uint32) (longest int) {
	for _, id := range ids {
		longest = max(longest, len(pl.at(id)))
	}
	return longest
}

func (pl *planner) addSingles(ids []uint32) {
	for _, id := range ids {
		pl.add(newSingle(pl.patterns, id), id)
	}
}

// addBuckets puts like with like, so that a bucket allows as little as it can.
func (pl *planner) addBuckets(ids []uint32, perEngine, positions int) {
	slices.SortFunc(ids, func(a, b uint32) int {
		x, y := pl.at(a), pl.at(b)
		return cmp.Or(cmp.Compare(min(len(x), positions), min(len(y), positions)), bytes.Compare(x, y))
	})
	for some := range slices.Chunk(ids, perEngine) {
		pl.add(newBuckets(pl.patterns, pl.alphabet, some, positions), some...)
	}
}

func (pl *planner) addPaired(ids []uint32) { pl.add(newPaired(pl.patterns, pl.alphabet, ids), ids...) }

func (pl *planner) addTabled(ids []uint32, otherwise func([]uint32)) {
	if t, fits := newTabled(pl.patterns, ids); fits {
		pl.add(t, ids...)
	} else {
		otherwise(ids)
	}
}

func (pl *planner) addSampled(ids []uint32, q, stride int) {
	slices.Sort(ids)
	for len(ids) > 0 {
		n := 0
		for size := 0; n < len(ids) && size <= mostBytes; n++ {
			size += len(pl.at(ids[n]))
		}
		pl.add(newSampled(pl.patterns, ids[:n], q, stride), ids[:n]...)
		ids = ids[n:]
	}
}
