package short

import (
	"bytes"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// longestGram is one word.
const longestGram = 8

// ignoredBits has the bits of a word that do not count for a key of n bytes.
func ignoredBits(p *engine.Patterns, n int) uint64 {
	return uint64(^p.Keep())*kernel.EveryByte | ^uint64(0)<<(8*uint(n))
}

// keyGrams keys each pattern by its rarest gram, for each remainder of the stride.
func (t *tier) keyGrams(p *engine.Patterns, ids []uint32, alike bool) []keyed {
	t.filter.Ignored, t.filter.Q, t.filter.Stride = ignoredBits(p, t.q), t.q, t.stride
	census, all := censusOf(p, ids, t.q), make([]keyed, 0, len(ids)*t.stride)
	var counts []uint8
	var ranks []uint16
	for _, id := range ids {
		if alike {
			counts = census.Counts(id, counts)
			ranks = engine.Commonness(counts, ranks)
		}
		for remainder := range t.stride {
			var at int
			if alike {
				at = engine.Rarest(ranks, remainder, t.stride)
			} else {
				at = census.RarePosition(id, remainder, t.stride)
			}
			all = append(all, keyed{kernel.Load64(p.At(id)[at:at+8]) | t.filter.Ignored, id, uint8(at)})
		}
	}
	return all
}

// censusOf counts grams in a sample of the patterns. What is common there is likely to be common in their texts too.
func censusOf(p *engine.Patterns, ids []uint32, q int) *engine.Census {
	const mostBytes = 1 << 16
	each := min(len(p.List().Joined())/p.Len(), lastPosition) + 1
	sample := engine.SampleIndexes(len(ids), min(len(ids), mostBytes/each))
	for i, index := range sample {
		sample[i] = ids[index]
	}
	return engine.NewCensus(p, sample, q, lastPosition+1)
}

// newProbes deals the keys into buckets, and spreads n probes over their q bytes.
func newProbes(pl *engine.Planning, all []keyed, q, n int) *kernel.Classes {
	keys := make([][]byte, len(all))
	for i, k := range all {
		keys[i] = pl.At(k.id)[k.keyAt:][:q]
	}
	slices.SortFunc(keys, bytes.Compare) // so that the keys of a bucket are alike, and it allows few bytes
	c := &kernel.Classes{Len: n}
	for probe := range n {
		class := &c.Positions[probe]
		class.Offset = probe * (q - 1) / max(n-1, 1)
		for i, key := range keys {
			for _, b := range pl.Alphabet.Matched[key[class.Offset]] {
				class.Allow(b, 1<<(i*engine.Buckets/len(keys)))
			}
		}
	}
	return c
}

// nextKey returns the first sample from at on whose gram may be a key, or -1.
func (t *tier) nextKey(text []byte, at int) int {
	windows := len(text) - t.q + 1 - at
	if t.probes == nil || windows < kernel.FewestWindows {
		return kernel.FirstGram(&t.filter, text, at)
	}
	if found := kernel.FirstAllowed(t.probes, text[at:], windows); found >= 0 {
		return at + found
	}
	return -1
}
