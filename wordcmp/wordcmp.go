// Package wordcmp compares bytes a machine word at a time, and reports the
// widest words and vectors that this CPU compares natively.
package wordcmp

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// WordBits returns the size of this machine's word: 32 or 64.
func WordBits() int { return bits.UintSize }

// Equal32 reports whether a and b begin with the same four bytes.
// It is false if either is shorter than that.
func Equal32(a, b []byte) bool {
	return len(a) >= 4 && len(b) >= 4 && binary.LittleEndian.Uint32(a) == binary.LittleEndian.Uint32(b)
}

// Equal64 reports whether a and b begin with the same eight bytes.
// It is false if either is shorter than that.
func Equal64(a, b []byte) bool {
	return len(a) >= 8 && len(b) >= 8 && binary.LittleEndian.Uint64(a) == binary.LittleEndian.Uint64(b)
}

// CommonPrefix returns the number of leading bytes that a and b share.
func CommonPrefix(a, b []byte) int {
	const block = 1024
	n := min(len(a), len(b))
	i := 0
	for ; i+8 <= n; i += 8 {
		if diff := binary.LittleEndian.Uint64(a[i:]) ^ binary.LittleEndian.Uint64(b[i:]); diff != 0 {
			return i + bits.TrailingZeros64(diff)/8
		}
		// Once the two have proved alike, bytes.Equal's vectors are worth a call.
		for i%block == block/8 && i+8+block <= n && bytes.Equal(a[i+8:i+8+block], b[i+8:i+8+block]) {
			i += block
		}
	}
	for i < n && a[i] == b[i] {
		i++
	}
	return i
}
