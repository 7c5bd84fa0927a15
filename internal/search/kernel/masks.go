package kernel

import (
	"iter"
	"math/bits"
)

// Marked yields the index of every set bit of masks, ascending.
func Marked(masks []uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		// The masks are taken 64 at a time, and the word busy has a bit for each that is not zero. Testing
		// them one by one would mispredict a branch at each mask that is not zero.
		for first := 0; first < len(masks); first += MaskBits {
			for busy := occupied(masks[first:]); busy != 0; busy &= busy - 1 {
				b := first + bits.TrailingZeros64(busy)
				for mask := masks[b]; mask != 0; mask &= mask - 1 {
					if !yield(b*MaskBits + bits.TrailingZeros64(mask)) {
						return
					}
				}
			}
		}
	}
}

// Expand fills dst with base plus the index of every set bit of masks, ascending. dst must have exactly one
// element for each set bit.
func Expand(dst []int, masks []uint64, base int) {
	for first := 0; first < len(masks); first += MaskBits {
		group := masks[first:]
		dst = dst[expandGroup(dst, group, occupied(group), base+first*MaskBits):]
	}
}

// expandPortable is Expand for up to 64 masks, with busy = occupied(masks). It returns the number of
// elements that it has written to dst.
func expandPortable(dst []int, masks []uint64, busy uint64, base int) int {
	n := 0
	for ; busy != 0; busy &= busy - 1 {
		b := bits.TrailingZeros64(busy)
		for mask := masks[b]; mask != 0; mask &= mask - 1 {
			dst[n] = base + b*MaskBits + bits.TrailingZeros64(mask)
			n++
		}
	}
	return n
}

// occupiedPortable sets bit i if masks[i] is not zero, for the first 64 masks.
func occupiedPortable(masks []uint64) (busy uint64) {
	for i := min(len(masks), MaskBits) - 1; i >= 0; i-- {
		busy = busy<<1 | (masks[i]|-masks[i])>>63
	}
	return busy
}

// ClearFirst clears the first n bits of masks, and returns how many were set.
func ClearFirst(masks []uint64, n int) (cleared int) {
	for b := 0; n > 0; b, n = b+1, n-MaskBits {
		dropped := masks[b] & (1<<min(n, MaskBits) - 1)
		cleared += bits.OnesCount64(dropped)
		masks[b] ^= dropped
	}
	return cleared
}
