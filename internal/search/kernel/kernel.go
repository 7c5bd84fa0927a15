package kernel

import (
	"encoding/binary"

	"github.com/entromatch/entromatch/wordcmp"
)

//go:generate go run -C ../../dev/kernelgen -tags purego . -out ../../search/kernel/kernel_amd64.s -pkg kernel

// Width is the number of bits that a kernel tests at once.
type Width int

// The widths that kernels come in.
const (
	Word   Width = 64 // portable Go, on 64-bit words
	NEON   Width = 128
	AVX2   Width = 256
	AVX512 Width = 512
)

// Widest is the widest Width that this CPU runs natively.
var Widest = max(Word, Width(wordcmp.VectorBits()))

// Native reports whether this CPU has the instructions of width w.
func (w Width) Native() bool { return w == Word || w == Widest || w == AVX2 && Widest == AVX512 }

// Bytes returns the width in bytes.
func (w Width) Bytes() int { return int(w) / 8 }

// MaskBits is the number of windows or samples that one mask covers.
const MaskBits = 64

// MasksFor returns the number of masks that cover n windows or samples.
func MasksFor(n int) int { return int(uint(n+MaskBits-1) / MaskBits) }

// EveryByte has 1 in each byte. Multiplying a byte by EveryByte repeats that byte across a word.
const EveryByte = 0x0101010101010101

// Load64 reads the first eight bytes of b as a little-endian word, the byte order that all kernels use.
func Load64(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// Prefetch asks the CPU to bring the words at the given indexes of table into its cache, and does not wait
// for them. In a build without assembly it does nothing.
func Prefetch(table []uint64, indexes []uint32) {
	if len(indexes) > 0 {
		prefetch(table, indexes)
	}
}

// EightAt returns Load64(b[at:]), with zeros for any bytes beyond the end of b. at must be less than
// len(b).
func EightAt(b []byte, at int) uint64 {
	if len(b)-at >= 8 {
		return binary.LittleEndian.Uint64(b[at:])
	}
	return lastBytes(b, len(b)-at)
}

// lastBytes returns the last n bytes of b in the low bytes of a word. n is from 1 to 7. It uses overlapping
// loads, since loading from a padded copy would stall the CPU.
func lastBytes(b []byte, n int) uint64 {
	var last uint64 // the last eight bytes of b; if b is shorter, the low bytes are zero
	switch size := len(b); {
	case size >= 8:
		last = Load64(b[size-8:])
	case size >= 4:
		last = uint64(binary.LittleEndian.Uint32(b))<<((64-8*size)&63) |
			uint64(binary.LittleEndian.Uint32(b[size-4:]))<<32
	default:
		last = (uint64(b[0]) | uint64(b[size/2])<<(size/2*8&63) |
			uint64(b[size-1])<<((size-1)*8&63)) << ((64 - 8*size) & 63)
	}
	return last >> ((64 - 8*n) & 63)
}
