// Package wordcmp compares byte slices a machine word at a time, and reports the widest words and SIMD
// vectors that this CPU compares natively.
//
// [Equal32], [Equal64] and [CommonPrefix] compare bytes. [WordBits] and [VectorBits] describe the CPU.
// VectorBits is the only CPU feature detection in this module: it decides whether searches use AVX-512,
// AVX2, NEON or portable code.
package wordcmp

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// WordBits returns the size of this machine's word in bits: 32 or 64.
func WordBits() int { return bits.UintSize }

// Equal32 reports whether a and b begin with the same four bytes. It returns false if either slice is
// shorter than four bytes.
func Equal32(a, b []byte) bool {
	return len(a) >= 4 && len(b) >= 4 && binary.LittleEndian.Uint32(a) == binary.LittleEndian.Uint32(b)
}

// Equal64 reports whether a and b begin with the same eight bytes. It returns false if either slice is
// shorter than eight bytes.
func Equal64(a, b []byte) bool {
	return len(a) >= 8 && len(b) >= 8 && binary.LittleEndian.Uint64(a) == binary.LittleEndian.Uint64(b)
}

// CommonPrefix returns the length of the longest common prefix of a and b, in bytes.
func CommonPrefix(a, b []byte) int {
	const block = 1024
	n := min(len(a), len(b))
	i := 0
	for ; i+8 <= n; i += 8 {
		if diff := binary.LittleEndian.Uint64(a[i:]) ^ binary.LittleEndian.Uint64(b[i:]); diff != 0 {
			return i + bits.TrailingZeros64(diff)/8
		}
		// Once more than block/8 bytes have matched, the prefix may be long. So skip whole blocks with
		// bytes.Equal, whose SIMD loop then repays the call. If a block differs, the outer loop finds where.
		for i%block == block/8 && i+8+block <= n && bytes.Equal(a[i+8:i+8+block], b[i+8:i+8+block]) {
			i += block
		}
	}
	for i < n && a[i] == b[i] {
		i++
	}
	return i
}
