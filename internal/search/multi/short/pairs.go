package short

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// tinyText is the length up to which one loop over a text's bytes is quicker than starting each tier.
const tinyText = 24

// pairFilter tells in one loop that a tiny text has no hit. It is Shift-Or on pairs of neighbouring bytes, for eight buckets at
// once. A bucket has the patterns of one length, and the last bucket has the first nine bytes of all longer ones.
//
// Its state has a byte for each of eight pairs, with a bit for each bucket that has rejected the text at or before that pair.
// A pattern's last pair is in the top byte, so a bucket of short patterns never rejects in the low bytes.
type pairFilter struct {
	// rejects is indexed by the hash of a pair. It is nil if there is no filter.
	rejects []uint64
	// start is the state before the text, in which every bucket rejects at each of its pairs.
	start uint64
}

// newPairFilter returns no filter if it would pass most texts.
func newPairFilter(pl *engine.Planning, ids []uint32) (f pairFilter) {
	const mostPairs, mostFiltered, fewestSlots, mostSlots = 8, 5000, 64, 1024
	if len(ids) > mostFiltered || pl.Alphabet.Small() {
		return pairFilter{}
	}
	// bit is for pair i of a pattern that has so many pairs.
	bit := func(pairs, i int) uint64 { return 1 << (pairs - 1) << (8 * (mostPairs - pairs + i)) }
	for pairs := 1; pairs <= mostPairs; pairs++ {
		for i := range pairs {
			f.start |= bit(pairs, i)
		}
	}
	f.rejects = slices.Repeat([]uint64{f.start}, min(max(8<<bits.Len(uint(len(ids))), fewestSlots), mostSlots))
	for _, id := range ids {
		pattern := pl.At(id)
		pairs := min(len(pattern)-1, mostPairs)
		if pairs == 0 {
			return pairFilter{}
		}
		for i := range pairs {
			*f.slot(pattern[i], pattern[i+1]) &^= bit(pairs, i)
		}
	}
	return f
}

// slot uses the low five bits of each byte, which tell the letters apart in either case.
func (f *pairFilter) slot(first, second byte) *uint64 {
	return &f.rejects[(uint(first%32)*37+uint(second%32))&uint(len(f.rejects)-1)]
}

// mayPass reports whether a text may have a hit.
func (f *pairFilter) mayPass(text []byte) bool {
	state, always := f.start, ^uint64(0)
	for i := 1; i < len(text); i++ {
		state = state<<8 | *f.slot(text[i-1], text[i])
		always &= state
	}
	return always>>56 != 0xFF
}
