package search

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/wordcmp"
)

// Needle is a pattern that compares itself with windows a word at a time.
// A text byte b matches position i if b&keep[i] == Bytes[i].
type Needle struct {
	Bytes []byte
	keep  []byte // nil if every bit counts
}

// FoldedNeedle ignores the case of ASCII letters.
func FoldedNeedle(pattern []byte) Needle {
	both := make([]byte, 2*len(pattern))
	n := Needle{Bytes: both[:len(pattern)], keep: both[len(pattern):]}
	for i, b := range pattern {
		n.keep[i] = ascii.Keep(b)
		n.Bytes[i] = b & n.keep[i]
	}
	return n
}

// IgnoresCase reports whether n is a FoldedNeedle.
func (n *Needle) IgnoresCase() bool { return n.keep != nil }

// Keep returns the bits that count at each position, or nil if all do.
func (n *Needle) Keep() []byte { return n.keep }

// KeepAt returns the bits that count at position i.
func (n *Needle) KeepAt(i int) byte {
	if n.keep == nil {
		return 0xFF
	}
	return n.keep[i]
}

// GramKeep returns the bits that count at every position, for a kernel that treats all bytes
// alike. If case is ignored, that also confuses some bytes that are not letters, so what
// passes must be verified.
func (n *Needle) GramKeep() byte {
	if n.keep == nil {
		return 0xFF
	}
	return ascii.WithoutCase
}

// Mismatch returns the first position in [from, end) where window differs, or end.
func (n *Needle) Mismatch(window []byte, from, end int) int {
	if end < 8 {
		for from < end && window[from]&n.KeepAt(from) == n.Bytes[from] {
			from++
		}
		return from
	}
	const worthVectors = 2048 // bytes; CommonPrefix compares only long stretches in vectors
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
