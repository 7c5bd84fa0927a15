package kernel

import (
	"iter"
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/packed"
)

// KeyPlaces has a bit for each position of a window that a key may use: 0 to 28, and 32 to 60. A key is
// read from two words that start 32 bases apart. Loads start at whole bytes, so each word is sure to hold
// only 29 bases from the wanted base on.
const KeyPlaces uint64 = (1<<WordBases - 1) * (1<<32 + 1)

// WordBases is how many bases [BasesAt] is sure to return.
const WordBases = 29

// KeyReach is how many bytes of packed text are read for one key.
const KeyReach = MaxGram

// Keys is Grams for a text that is packed at two bits a base. A window's key is its bases at some fixed
// positions, the places, which need not be consecutive.
type Keys struct{ Grams }

// NewKeys returns an empty set for keys at the given places, a subset of KeyPlaces. The set normally has at
// least the given number of slots, of one bit each. But if the places have no gap, and that number is enough
// for every possible key, the set has exactly one bit for each key, and so no false positives.
func NewKeys(places uint64, slots int) Keys {
	weight := bits.OnesCount64(places)
	isDirect := places&(places+1) == 0 && weight < 16 && 1<<(2*weight) <= slots
	if isDirect {
		slots = 1 << (2 * weight)
	}
	return KeysOver(places, NewGrams(MaxGram, 0, slots).Bits, isDirect)
}

// KeysOver is like NewKeys, but uses the slice set as its bitmap, without copying or clearing it. len(set)
// must be a power of two. isDirect says that the bitmap has exactly one bit for each possible key, so that
// a key is its own slot.
func KeysOver(places uint64, set []uint64, isDirect bool) Keys {
	k := Keys{NewGrams(MaxGram, 0, 0)}
	k.Bits, k.Shift = set, uint64(bits.LeadingZeros64(uint64(len(set))*MaskBits-1))
	for ; places != 0; places &= places - 1 {
		place := bits.TrailingZeros64(places)
		k.Keep[place/32] |= 3 << (place % 32 * 2)
	}
	// The multipliers' low six bits are zero, so that Mark can shift the multipliers instead of the text.
	// It shifts by at most six bits, the three bases that may come before a sample in its byte.
	k.Multiplier[0], k.Multiplier[1] = k.Multiplier[0]<<6, k.Multiplier[1]<<6
	if isDirect {
		k.Multiplier[0] = 1 << k.Shift
	}
	return k
}

// BasesAt returns the bases of a packed text from a position on, with the first in the lowest bits.
func BasesAt(bases []byte, position uint) uint64 {
	i := position / packed.BasesPerByte
	return Load64(bases[i:i+8]) >> (position % packed.BasesPerByte * 2)
}

// HashAt returns the hash of the key of the window at a position.
func (k *Keys) HashAt(bases []byte, position uint) uint64 {
	words, shift := (*[KeyReach]byte)(bases[position/packed.BasesPerByte:]), position%packed.BasesPerByte*2
	return Load64(words[:8])>>shift&k.Keep[0]*k.Multiplier[0] + Load64(words[8:])>>shift&k.Keep[1]*k.Multiplier[1]
}

// Weight returns how much a hash grows when the 2-bit code of the base at a place grows by one. A hash is
// the sum of each base's code times its weight.
func (k *Keys) Weight(place int) uint64 { return k.Multiplier[place/32] << (place % 32 * 2) }

// Slot returns the index of a hash's bit.
func (k *Keys) Slot(hash uint64) uint32 { return uint32(hash >> (k.Shift & 63)) }

// Phase is a series of N samples at the positions first, first+step and so on. For Mark, step must be a
// multiple of four bases, so that the samples lie a whole number of bytes apart in the packed text.
type Phase struct{ first, step, N int }

// EachPosition is the Phase in which sample i is at position i.
var EachPosition = Phase{step: 1}

// At returns the position of sample i.
func (p Phase) At(i int) int { return p.first + i*p.step }

// Phases splits the samples at the multiples of stride in [0, end) into phases, each with N ≤ most.
// Unless stride is a multiple of four, the phases go through the text two or four times, so the samples do
// not come in order.
func Phases(stride, end, most int) iter.Seq[Phase] {
	step := stride * packed.BasesPerByte >> min(bits.TrailingZeros(uint(stride)), 2)
	return func(yield func(Phase) bool) {
		for offset := 0; offset < step; offset += stride {
			for first := offset; first < end; first += most * step {
				if !yield(Phase{first, step, min((end-first-1)/step+1, most)}) {
					return
				}
			}
		}
	}
}

// Mark marks in masks which samples of p may have a key of the set, and returns how many. The samples'
// positions count from the base at origin.
func (k *Keys) Mark(bases []byte, origin int, p Phase, masks []uint64) int {
	first, step, n := origin+p.first, p.step, p.N
	shifted, shift := k.Grams, first%packed.BasesPerByte*2
	for word := range shifted.Keep {
		shifted.Keep[word] <<= shift
		shifted.Multiplier[word] >>= shift
	}
	bases, stride, masks := bases[first/packed.BasesPerByte:], step/packed.BasesPerByte, masks[:MasksFor(n)]
	_ = bases[(n-1)*stride+KeyReach-1] // the kernels do not check bounds
	if Widest >= AVX2 {
		return sample(&shifted, bases, stride, n, masks)
	}
	return markPortable(&shifted, bases, stride, n, masks)
}

// markPortable is Mark's loop without assembly. Unlike samplePortable it does not branch on whether a
// sample passes, since here most samples may pass.
func markPortable(g *Grams, bases []byte, stride, n int, masks []uint64) (passed int) {
	for b := range masks {
		var mask uint64
		for i := min(n-b*MaskBits, MaskBits) - 1; i >= 0; i-- {
			words := (*[KeyReach]byte)(bases[(b*MaskBits+i)*stride:])
			mask = mask<<1 | g.Bit(Load64(words[:8])&g.Keep[0]*g.Multiplier[0]+
				Load64(words[8:])&g.Keep[1]*g.Multiplier[1])
		}
		masks[b] = mask
		passed += bits.OnesCount64(mask)
	}
	return passed
}
