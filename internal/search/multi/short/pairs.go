package short

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// tinyText is the length in bytes up to which one pass of the pair filter is quicker than starting each tier.
const tinyText = 24

// mostPaired is the number of patterns beyond which the pair filter passes nearly any text.
const mostPaired = 5000

// pairFilter finds the keys of all lengths in one pass, by testing pairs of neighbouring bytes. It divides the
// keys into subsets, the [engine.Buckets], and each bucket has keys of one length.
type pairFilter struct {
	kernel.KeyPairs
	// tierOf has the index of each bucket's tier. It is only set in a plan that searches by pairs.
	tierOf [engine.Buckets]uint8
}

// keysByLength has at [n] the keys of n bytes.
type keysByLength [longestGram + 1][]uint64

// byPairs returns the draft that has a tier for each length of key, and one pair filter for them all.
// It returns false if a pattern has just one byte, if there are too many patterns, or if the alphabet is small.
func byPairs(pl *engine.Planning, cells *cellsByLength) (d Draft, possible bool) {
	var counts engine.LengthCounts
	total := 0
	for length, ids := range cells {
		counts[min(length, longestGram)] += len(ids)
		total += len(ids)
	}
	if counts[1] > 0 || total > mostPaired || pl.Alphabet.Small() {
		return Draft{}, false
	}
	for q, count := range counts {
		own := cells[q : q+1]
		if q == longestGram {
			own = cells[q:]
		}
		if count > 0 {
			d.groups = append(d.groups, group{method{q: q, stride: 1}, own})
		}
	}
	_, mixed, agreeing := pl.Alphabet.ShareBuckets(&counts)
	perByte := pl.Costs.TierPair + min((mixed+agreeing)/rarity(pl), 1)*pl.Costs.TierLookup
	d.byPairs, d.Cost = true, Cost{pl.Costs.TierSetup, perByte}
	return d, true
}

// firstBytes returns one key for each pattern: its first bytes, up to longestGram.
func firstBytes(p *engine.Patterns, ids []uint32) (keys keysByLength) {
	for _, id := range ids {
		length := min(len(p.At(id)), longestGram)
		keys[length] = append(keys[length], kernel.Load64(p.At(id)[:8])|ignoredBits(p, length))
	}
	return keys
}

// fill builds the filter from keys, which must have at least two bytes each. For each length of key, it
// returns a mask of the buckets that hold it.
func (f *pairFilter) fill(a *engine.Alphabet, keys *keysByLength) (bucketsOf [longestGram + 1]uint8) {
	const slotsPerKey, fewestSlots, mostSlots = 4, 16, 512
	var counts engine.LengthCounts
	total := 0
	for length, some := range keys {
		counts[length], total = len(some), total+len(some)
	}
	shares, _, _ := a.ShareBuckets(&counts)
	var lengths [engine.Buckets]int
	bucket := 0
	for length, share := range shares {
		for range share {
			lengths[bucket], bucketsOf[length] = length, bucketsOf[length]|1<<bucket
			bucket++
		}
	}
	f.Init(min(max(slotsPerKey<<bits.Len(uint(total)), fewestSlots), mostSlots), &lengths)
	for length, some := range keys {
		if shares[length] > 1 { // sort, so that the keys of a bucket are similar and it allows few pairs
			slices.SortFunc(some, func(a, b uint64) int {
				return cmp.Compare(bits.ReverseBytes64(a), bits.ReverseBytes64(b))
			})
		}
		for i, key := range some {
			f.Allow(key, length, bits.TrailingZeros8(bucketsOf[length])+i*shares[length]/len(some))
		}
	}
	return bucketsOf
}

// assignTiers links each bucket and the tier that has the keys of its length, in both directions.
func (f *pairFilter) assignTiers(tiers []tier, bucketsOf [longestGram + 1]uint8) {
	for i := range tiers {
		tiers[i].buckets = bucketsOf[tiers[i].q]
		for buckets := tiers[i].buckets; buckets != 0; buckets &= buckets - 1 {
			f.tierOf[bits.TrailingZeros8(buckets)] = uint8(i)
		}
	}
}

// searchPairs looks up each key that passes the pair filter. It returns false if verify has ended the search
// early.
func (p *Plan) searchPairs(s *Search) bool {
	var c kernel.KeyCursor
	p.pairs.Start(&c)
	for text := s.Text; c.Next < len(text)-1; {
		for passed := kernel.SiftKeys(&p.pairs.KeyPairs, text, &c); passed != 0; passed &= passed - 1 {
			pair := bits.TrailingZeros32(passed) % kernel.KeyBlock
			for buckets := ^c.Rejected[pair]; buckets != 0; {
				t := &p.tiers[p.pairs.tierOf[bits.TrailingZeros8(buckets)%engine.Buckets]]
				buckets &^= t.buckets
				at := c.End(pair) - t.q
				key := kernel.EightAt(text, at) | t.filter.Ignored
				if t.filter.MayHave(key) && !s.verify(p.patterns, t.row(key), at, 0) {
					return false
				}
			}
		}
		// Cut off the text in which no key can belong to a hit that is still wanted.
		text = text[:min(len(text), s.Windows+p.lastKey+longestGram-1)]
	}
	return true
}
