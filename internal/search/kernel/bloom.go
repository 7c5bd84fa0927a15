package kernel

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"
)

// Bloom is a set of keys with false positives: a Bloom filter that has all of a key's bits in one word. The
// top bits of a key's hash select the word, which is the key's slot. Words start as all ones, and adding a
// key clears each bit that is set in its hash. So testing a key takes one multiplication and one load, and
// the set needs only 10 to 20 bytes for each key.
//
// The fields are exported for the assembly generator.
type Bloom struct {
	Words []uint64
	Shift uint64 // hash>>Shift is the hash's slot
	// The other fields are for FirstGram, which samples a text every Stride bytes. Its key is a word that
	// starts with a gram, a substring of Q bytes, and in which the bits of the field Ignored are set. They
	// are set rather than cleared because the key 0 passes every filter, and clearing could turn a run of
	// spaces into that key.
	Ignored   uint64
	Q, Stride int
}

// BloomMultiplier turns a key into its hash.
const BloomMultiplier = lowMultiplier

// Init empties b and gives it at least the given number of slots. The rate of false positives is about one
// in 2,000 with two slots for each key in the set, and one in 250 with one slot for each.
func (b *Bloom) Init(slots int) {
	slotBits := bits.Len(uint(max(slots, 2) - 1))
	b.Words, b.Shift = slices.Repeat([]uint64{math.MaxUint64}, 1<<slotBits), uint64(64-slotBits)
}

// Slot returns the index of a key's word.
func (b *Bloom) Slot(key uint64) uint64 { return key * BloomMultiplier >> (b.Shift & 63) }

// Add puts a key into the set.
func (b *Bloom) Add(key uint64) { b.Words[b.Slot(key)] &^= key * BloomMultiplier }

// MayHave reports whether a key may be in the set.
func (b *Bloom) MayHave(key uint64) bool { return b.Words[b.Slot(key)]&(key*BloomMultiplier) == 0 }

// firstGramPortable is FirstGram without assembly. Its main loop has no bounds checks, since they would
// double its time.
func firstGramPortable(b *Bloom, text []byte, at int) int {
	start, words := unsafe.Pointer(unsafe.SliceData(text)), unsafe.Pointer(unsafe.SliceData(b.Words))
	stride, ignored, shift := b.Stride, b.Ignored, b.Shift&63
	for ; at <= len(text)-8; at += stride {
		hash := (Load64((*[8]byte)(unsafe.Add(start, at))[:]) | ignored) * BloomMultiplier
		if *(*uint64)(unsafe.Add(words, hash>>shift*8))&hash == 0 {
			return at
		}
	}
	// Fewer than eight bytes are left, so any remaining samples all come from one word.
	if at > len(text)-b.Q {
		return -1
	}
	for rest := EightAt(text, at); at <= len(text)-b.Q; at, rest = at+stride, rest>>(8*stride&63) {
		if b.MayHave(rest | ignored) {
			return at
		}
	}
	return -1
}
