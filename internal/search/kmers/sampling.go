package kmers

import (
	"math/bits"
	"slices"
)

// sampling says which samples are taken: one at every ownStride bases of the reference, and one at every
// textStride bases of a text. A sample may have gaps, like a spaced seed.
type sampling struct {
	// Bit i of places is set if a sample reads the base at offset i from its start. The bits are symmetric,
	// so a sample covers the same bases on both strands, and bit 0 is set.
	places                uint64
	ownStride, textStride int
}

// span returns the length of a sample with its gaps.
func (s sampling) span() int { return bits.Len64(s.places) }

// weight returns the number of bases that a sample reads.
func (s sampling) weight() int { return bits.OnesCount64(s.places) }

// mask returns places at two bits a base, to select a sample from packed bases.
func (s sampling) mask() (mask uint64) {
	for place := range s.span() {
		mask |= s.places >> place & 1 * 3 << (2 * place)
	}
	return mask
}

// samplingFor chooses the sampling for a reference of the given length in bases. It guarantees that a
// k-mer of the reference and its match in a text have an equal sample at the same place.
//
// If the two strides are coprime, one of every ownStride × textStride positions of a match is sampled on
// both sides. To allow a mismatch, a sample skips one base in every period bases. If period is also coprime
// to the strides, then one of any period consecutive common samples skips the mismatch.
func samplingFor(length, k, mismatches int) sampling {
	// It takes about log4(length) bases to tell all positions apart. With about five more, only one sample
	// in some hundreds matches by chance, so further bases are worth less than a longer stride.
	enoughBases := bits.Len(uint(length))/2 + 6
	// A larger reference gets a longer ownStride, which saves memory but shortens textStride.
	maxOwnStride := 1
	for _, from := range []int{1 << 20, 1 << 25, 1 << 28, 1 << 29} {
		if length >= from {
			maxOwnStride++
		}
	}
	periods := []int{1}
	if mismatches > 0 {
		periods = []int{2, 3, 4, 5, 6, 7}
		// Once the index outgrows the cache, a few more lookups cost less than a shorter stride.
		enoughBases -= 3 * min(maxOwnStride-1, 1)
	}
	var best sampling
	// Samplings are compared by these four numbers, in this order.
	merit := func(s sampling) [4]int {
		return [...]int{min(s.weight(), enoughBases), s.ownStride, s.textStride, s.weight()}
	}
	for _, period := range periods {
		for own := 1; own <= maxOwnStride; own++ {
			for text := 1; own*text*period <= k; text++ {
				if gcd(own, text) > 1 || gcd(own*text, period) > 1 {
					continue
				}
				// A k-mer must have room for a sample at each of own*text*period consecutive starts.
				s := sampling{placesFor(min(k-own*text*period+1, wordBases), period), own, text}
				if mine, other := merit(s), merit(best); slices.Compare(mine[:], other[:]) > 0 {
					best = s
				}
			}
		}
	}
	return best
}

// placesFor returns the symmetric places with the most bases that fit in span and skip one base in every
// period. A period of 1 means no gaps.
func placesFor(span, period int) (best uint64) {
	if period == 1 {
		return 1<<span - 1
	}
	for ; span > 0; span-- {
		for firstGap := 1; firstGap < period; firstGap++ {
			places := uint64(1)<<span - 1
			for gap := firstGap; gap < span; gap += period {
				places &^= 1 << gap
			}
			if bits.Reverse64(places)>>(64-span) == places && bits.OnesCount64(places) > bits.OnesCount64(best) {
				best = places
			}
		}
	}
	return best
}

func gcd(a, b int) int {
	for b > 0 {
		a, b = b, a%b
	}
	return a
}
