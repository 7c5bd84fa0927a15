package kernel

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/entromatch/entromatch/internal/search/pages"
)

// MaxGram is the greatest length of a gram in bytes: two words. A gram, or q-gram, is a substring of a
// fixed length q.
const MaxGram = 16

// These odd constants hash the first and the second word of a gram.
const lowMultiplier, highMultiplier = 0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F

// Grams is a set of q-grams with false positives. It is a bitmap, in which the top bits of a gram's hash
// select the gram's bit, or slot. The fields are exported for the assembly generator.
type Grams struct {
	Bits       []uint64
	Shift      uint64    // hash>>Shift is the index of a bit in Bits
	Keep       [2]uint64 // the bits of each word that belong to the gram
	Multiplier [2]uint64
	added      int // the number of grams added, with duplicates
}

// NewGrams returns an empty set with at least the given number of slots, for grams of q bytes. Each byte
// is ANDed with the parameter keep.
func NewGrams(q int, keep byte, slots int) Grams {
	indexBits := bits.Len(uint(max(slots, MaskBits) - 1))
	kept := func(n int) uint64 { return uint64(keep) * EveryByte & (1<<(8*n) - 1) }
	return Grams{
		Bits:       pages.Make[uint64](1 << indexBits / MaskBits),
		Shift:      uint64(64 - indexBits),
		Keep:       [2]uint64{kept(min(q, 8)), kept(max(q-8, 0))},
		Multiplier: [2]uint64{lowMultiplier, highMultiplier},
	}
}

// Reach returns the number of bytes that are read for one gram: 8 or 16.
func (g *Grams) Reach() int {
	if g.Keep[1] == 0 {
		return 8
	}
	return MaxGram
}

// Hash returns the hash of the gram at the start of b. Only the top bits of the hash are well mixed.
func (g *Grams) Hash(b []byte) uint64 {
	if len(b) < MaxGram {
		var padded [MaxGram]byte
		copy(padded[:], b)
		return g.HashOf(&padded)
	}
	return g.HashOf((*[MaxGram]byte)(b))
}

// HashOf is Hash for a gram at which MaxGram bytes can be read. It is small enough to inline.
func (g *Grams) HashOf(b *[MaxGram]byte) uint64 {
	return Load64(b[:8])&g.Keep[0]*lowMultiplier + Load64(b[8:])&g.Keep[1]*highMultiplier
}

// Add puts a hash into the set.
func (g *Grams) Add(hash uint64) {
	slot := hash >> (g.Shift & 63)
	g.Bits[slot/MaskBits] |= 1 << (slot % MaskBits)
	g.added++
}

// AddEach adds the grams at the first len(earlier) positions of text. It also builds a chained hash table
// of these positions, in which each chain runs from the last position to the first. A link is a position
// plus one, or 0 at the end of a chain. A chain's first link is the element of heads that the top bits of
// the hash select, and the link after position i is earlier[i]. len(heads) must be a power of two above 1,
// and len(earlier) must be below 65,536, so that every link fits in a uint16.
func (g *Grams) AddEach(text []byte, heads, earlier []uint16) {
	whole := max(min(len(earlier), len(text)-MaxGram+1), 0)
	g.addWhole(text, heads, earlier[:whole], 0)
	var padded [2 * MaxGram]byte
	copy(padded[:], text[whole:])
	g.addWhole(padded[:], heads, earlier[whole:], whole)
	g.added += len(earlier)
}

// addWhole is AddEach for grams at which MaxGram bytes can be read. first is the position of text[0] in the
// whole text. addWhole uses unsafe pointers because bounds checks would double its time.
func (g *Grams) addWhole(text []byte, heads, earlier []uint16, first int) {
	start, set, head0 := unsafe.Pointer(unsafe.SliceData(text)), unsafe.Pointer(&g.Bits[0]), unsafe.Pointer(&heads[0])
	low, high, shift := g.Keep[0], g.Keep[1], g.Shift&63
	headShift := uint(bits.LeadingZeros64(uint64(len(heads)-1))) & 63
	for i := range earlier {
		gram := (*[MaxGram]byte)(unsafe.Add(start, i))
		hash := Load64(gram[:8])&low*lowMultiplier + Load64(gram[8:])&high*highMultiplier
		slot := hash >> shift
		*(*uint64)(unsafe.Add(set, slot/MaskBits*8)) |= 1 << (slot % MaskBits)
		head := (*uint16)(unsafe.Add(head0, hash>>headShift*2))
		earlier[i], *head = *head, uint16(first+i+1)
	}
}

// Bit returns 1 if a hash may be in the set, and otherwise 0.
func (g *Grams) Bit(hash uint64) uint64 {
	slot := hash >> (g.Shift & 63)
	return g.Bits[slot/MaskBits] >> (slot % MaskBits) & 1
}

// Sample marks in masks which of n grams, taken every stride bytes from the
// start of text, may be in the set, and returns how many.
func Sample(g *Grams, text []byte, stride, n int, masks []uint64) int {
	_ = text[(n-1)*stride+g.Reach()-1] // the kernels do not check bounds
	return sample(g, text, stride, n, masks[:MasksFor(n)])
}

// samplePortable is Sample without assembly. It takes the samples from first to last, although a mask is
// easier to build from its last bit. On a text that is not in cache this order is three times faster,
// because the hardware prefetches forwards.
func samplePortable(g *Grams, text []byte, stride, n int, masks []uint64) (passed int) {
	clear(masks)
	mark := func(i int, hash uint64) {
		if g.Bit(hash) != 0 {
			masks[i/MaskBits] |= 1 << (i % MaskBits)
			passed++
		}
	}
	if g.Reach() > 8 {
		for i := range n {
			mark(i, g.HashOf((*[MaxGram]byte)(text[i*stride:])))
		}
		return passed
	}
	skip := skipAbsent
	if g.added <= len(g.Bits)/16 { // at most one bit in 1,024 is set
		skip = skipAbsentSparse
	}
	for i := 0; i < n; {
		i += 4 * skip(g, text[i*stride:], stride, (n-i)/4)
		for end := min(i+4, n); i < end; i++ {
			mark(i, Load64(text[i*stride:])&g.Keep[0]*lowMultiplier)
		}
	}
	return passed
}

// skipAbsent tests up to limit groups of four samples, for grams of up to 8 bytes. It returns the number of
// groups before the first group in which a sample passes, or limit if none passes. It relies on Sample's
// bounds check, because a check on each load would halve its speed.
func skipAbsent(g *Grams, text []byte, stride, limit int) (groups int) {
	start, set := unsafe.Pointer(&text[0]), unsafe.Pointer(&g.Bits[0])
	shift, keep, multiplier := g.Shift&63, g.Keep[0], g.Multiplier[0]
	has := func(sample unsafe.Pointer) bool {
		slot := Load64((*[8]byte)(sample)[:]) & keep * multiplier >> shift
		return *(*uint64)(unsafe.Add(set, slot/MaskBits*8))&(1<<(slot%MaskBits)) != 0
	}
	for ; groups < limit; groups++ {
		first := unsafe.Add(start, 4*groups*stride)
		third := unsafe.Add(first, 2*stride)
		if has(first) || has(unsafe.Add(first, stride)) || has(third) || has(unsafe.Add(third, stride)) {
			break
		}
	}
	return groups
}

// skipAbsentSparse is skipAbsent for a set that is nearly empty. It tests the whole byte of the set that
// holds a sample's bit. That takes half the instructions, but it may stop at a group in which no sample
// passes.
func skipAbsentSparse(g *Grams, text []byte, stride, limit int) (groups int) {
	start, set := unsafe.Pointer(&text[0]), unsafe.Pointer(&g.Bits[0])
	shift, keep, multiplier := (g.Shift+3)&63, g.Keep[0], g.Multiplier[0]
	around := func(sample unsafe.Pointer) byte {
		index := Load64((*[8]byte)(sample)[:]) & keep * multiplier >> shift
		if bigEndian() {
			index ^= 7
		}
		return *(*byte)(unsafe.Add(set, index))
	}
	for ; groups < limit; groups++ {
		first := unsafe.Add(start, 4*groups*stride)
		third := unsafe.Add(first, 2*stride)
		if around(first)|around(unsafe.Add(first, stride))|around(third)|around(unsafe.Add(third, stride)) != 0 {
			break
		}
	}
	return groups
}

// bigEndian reports whether the CPU is big-endian. It compiles to a constant.
func bigEndian() bool { return binary.NativeEndian.Uint16([]byte("\x00\x01")) == 1 }
