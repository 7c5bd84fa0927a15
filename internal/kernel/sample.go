package kernel

import "math/bits"

// MaxGram is the longest q-gram: two words.
const MaxGram = 16

const lowMultiplier, highMultiplier = 0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F

// Grams is a set of q-grams with false positives: one bit for each hash.
// The fields are exported for the assembly generator.
type Grams struct {
	Bits       []uint64
	Shift      uint64    // brings a hash down to an index into Bits
	Keep       [2]uint64 // the bits of each word that belong to the gram
	Multiplier [2]uint64
}

// NewGrams returns an empty set of at least slots bits, for grams of q bytes of
// which only the bits in keep count.
func NewGrams(q int, keep byte, slots int) Grams {
	indexBits := bits.Len(uint(max(slots, MaskBits) - 1))
	kept := func(n int) uint64 { return uint64(keep) * EveryByte & (1<<(8*n) - 1) }
	return Grams{
		Bits:       make([]uint64, 1<<indexBits/MaskBits),
		Shift:      uint64(64 - indexBits),
		Keep:       [2]uint64{kept(min(q, 8)), kept(max(q-8, 0))},
		Multiplier: [2]uint64{lowMultiplier, highMultiplier},
	}
}

// Reach is the number of bytes read for one gram: 8 or 16.
func (g *Grams) Reach() int {
	if g.Keep[1] == 0 {
		return 8
	}
	return MaxGram
}

// Hash returns the hash of the gram at the start of b, which holds Reach bytes.
// Its top bits are the good ones.
func (g *Grams) Hash(b []byte) uint64 {
	hash := Load64(b) & g.Keep[0] * lowMultiplier
	if g.Keep[1] != 0 {
		hash += Load64(b[8:]) & g.Keep[1] * highMultiplier
	}
	return hash
}

// HashPadded is Hash for a b that may end with the gram.
func (g *Grams) HashPadded(b []byte) uint64 {
	if len(b) >= MaxGram {
		return g.Hash(b)
	}
	var padded [MaxGram]byte
	copy(padded[:], b)
	return g.Hash(padded[:])
}

// Add puts a hash into the set.
func (g *Grams) Add(hash uint64) {
	slot := hash >> (g.Shift & 63)
	g.Bits[slot/MaskBits] |= 1 << (slot % MaskBits)
}

// Sample marks in masks which of n grams, taken every stride bytes from the
// start of text, may be in the set, and returns how many.
func Sample(g *Grams, text []byte, stride, n int, masks []uint64) int {
	return sample(g, text[:(n-1)*stride+g.Reach():len(text)], stride, n, masks[:MasksFor(n)])
}

func samplePortable(g *Grams, text []byte, stride, n int, masks []uint64) int {
	passed := 0
	for b := range masks {
		masks[b] = sampleBlock(g, text[b*MaskBits*stride:], stride, min(n-b*MaskBits, MaskBits))
		passed += bits.OnesCount64(masks[b])
	}
	return passed
}

func sampleBlock(g *Grams, text []byte, stride, n int) (mask uint64) {
	set, shift, keep := g.Bits, g.Shift&63, g.Keep[0]
	if g.Reach() > 8 {
		for at := (n - 1) * stride; at >= 0; at -= stride {
			slot := g.Hash(text[at:]) >> shift
			mask = mask<<1 | set[slot/MaskBits]>>(slot%MaskBits)&1
		}
		return mask
	}
	for at := (n - 1) * stride; at >= 0; at -= stride {
		slot := Load64(text[at:at+8]) & keep * lowMultiplier >> shift
		mask = mask<<1 | set[slot/MaskBits]>>(slot%MaskBits)&1
	}
	return mask
}
