package short

import (
	"bytes"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// longestGram is the most bytes in a gram, which is a substring that serves as a key: one 64-bit word.
const longestGram = 8

// ignoredBits returns the bits of a 64-bit word that are not part of a key of n bytes: all bits beyond those
// bytes, and the case bits if case is ignored. A key has these bits set.
func ignoredBits(p *engine.Patterns, n int) uint64 {
	return uint64(^p.Keep())*kernel.EveryByte | ^uint64(0)<<(8*uint(n))
}

// keyGrams sets up the filter for sampling, and returns the keys of the patterns: a rare gram of each for
// every remainder modulo the stride, which is the distance between samples of the text. If alike is set (see
// [Draft.Alike]), it takes the time to find the rarest.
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

// censusOf counts the grams of q bytes in a sample of the patterns. A gram that is common there is likely to
// be common in their texts too.
func censusOf(p *engine.Patterns, ids []uint32, q int) *engine.Census {
	const mostBytes = 1 << 16
	bytesPerPattern := min(len(p.List().Joined())/p.Len(), lastPosition) + 1
	sample := engine.SampleIndexes(len(ids), min(len(ids), mostBytes/bytesPerPattern))
	for i, index := range sample {
		sample[i] = ids[index]
	}
	return engine.NewCensus(p, sample, q, lastPosition+1)
}

// newProbes returns a filter for the keys. It divides them among the [engine.Buckets], and spreads n probes
// evenly over their q bytes. A probe tests the byte at one position of a key.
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

// nextKey returns the offset of the first sample in text[at:] whose gram may be a key, counted from the start
// of text. It returns -1 if there is none.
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
