package kmers

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// bitmap has a bit for each position: position i is bit i%64 of word i/64.
type bitmap []uint64

const wordBits = kernel.MaskBits

// cleared returns a bitmap of n clear bits. It reuses the memory of b.
func (b bitmap) cleared(n int) bitmap {
	b = slices.Grow(b[:0], kernel.MasksFor(n))[:kernel.MasksFor(n)]
	clear(b)
	return b
}

func (b bitmap) set(i int) { b[uint(i)/wordBits] |= 1 << (uint(i) % wordBits) }

func (b bitmap) has(i int) bool { return b[uint(i)/wordBits]>>(uint(i)%wordBits)&1 != 0 }

// setAll sets the bits in [from, to), and returns how many of them were clear.
func (b bitmap) setAll(from, to int) (added int) {
	for from < to {
		shift := uint(from) % wordBits
		n := min(wordBits-int(shift), to-from)
		fresh := (uint64(1)<<n - 1) << shift &^ b[uint(from)/wordBits]
		b[uint(from)/wordBits] |= fresh
		added, from = added+bits.OnesCount64(fresh), from+n
	}
	return added
}

// clearAll clears the bits in [from, to).
func (b bitmap) clearAll(from, to int) {
	for from < to {
		shift := uint(from) % wordBits
		n := min(wordBits-int(shift), to-from)
		b[uint(from)/wordBits] &^= (uint64(1)<<n - 1) << shift
		from += n
	}
}

// nextSet returns the first set bit in [from, to), or else to.
func (b bitmap) nextSet(from, to int) int { return b.next(from, to, 0) }

// nextClear returns the first clear bit in [from, to), or else to.
func (b bitmap) nextClear(from, to int) int { return b.next(from, to, ^uint64(0)) }

// next returns the first bit in [from, to) that is set after each word is XORed with flip, or else to.
func (b bitmap) next(from, to int, flip uint64) int {
	for ; from < to; from += wordBits - from%wordBits {
		if word := (b[uint(from)/wordBits] ^ flip) >> (uint(from) % wordBits); word != 0 {
			return min(from+bits.TrailingZeros64(word), to)
		}
	}
	return to
}
