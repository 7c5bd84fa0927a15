package search

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/wordcmp"
)

// Needle is a pattern that can be compared with a window eight bytes at a time, with or without regard to
// ASCII case. A text byte b matches position i if b&keep[i] == Bytes[i].
type Needle struct {
	Bytes []byte
	keep  []byte // the bits that are compared at each position; nil if all bits are
}

// FoldedNeedle returns a Needle for a copy of pattern that ignores the case of ASCII letters.
func FoldedNeedle(pattern []byte) Needle {
	both := make([]byte, 2*len(pattern))
	n := Needle{Bytes: both[:len(pattern)], keep: both[len(pattern):]}
	for i, b := range pattern {
		n.keep[i] = ascii.Keep(b)
		n.Bytes[i] = b & n.keep[i]
	}
	return n
}

// IgnoresCase reports whether n was made by FoldedNeedle.
func (n *Needle) IgnoresCase() bool { return n.keep != nil }

// Keep returns the bits that are compared at each position, or nil if all bits are compared everywhere.
func (n *Needle) Keep() []byte { return n.keep }

// KeepAt returns the bits that are compared at position i.
func (n *Needle) KeepAt(i int) byte {
	if n.keep == nil {
		return 0xFF
	}
	return n.keep[i]
}

// GramKeep returns the bits that are compared at every position, for a kernel that applies the same bit mask
// to all bytes, such as those of a gram. If case is ignored, the mask lacks the case bit. It then also makes
// some bytes equal that are not letters, so the kernel's candidates must be verified.
func (n *Needle) GramKeep() byte {
	if n.keep == nil {
		return 0xFF
	}
	return ascii.WithoutCase
}

// Mismatch returns the first position in [from, end) at which window differs from the pattern, or end if
// there is none.
func (n *Needle) Mismatch(window []byte, from, end int) int {
	if end < 8 {
		for from < end && window[from]&n.KeepAt(from) == n.Bytes[from] {
			from++
		}
		return from
	}
	const worthVectors = 2048 // in bytes; CommonPrefix uses SIMD only for long stretches
	if end-from >= worthVectors && n.keep == nil {
		return from + wordcmp.CommonPrefix(window[from:], n.Bytes[from:end])
	}
	for ; from < end; from += 8 {
		at := min(from, end-8) // the last word may start before from; the shift below drops those bytes
		word := kernel.Load64(window[at:])
		if n.keep != nil {
			word &= kernel.Load64(n.keep[at:])
		}
		if diff := (word ^ kernel.Load64(n.Bytes[at:])) >> (uint(from-at) * 8 & 63); diff != 0 {
			return from + bits.TrailingZeros64(diff)/8
		}
	}
	return end
}
