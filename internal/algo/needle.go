package algo

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/ascii"
	"github.com/entromatch/entromatch/internal/kernel"
)

// needle is a pattern that compares itself with windows a word at a time.
// A text byte b matches position i if b&keep[i] == bytes[i].
type needle struct {
	bytes []byte
	keep  []byte // nil if every bit counts
}

func foldedNeedle(pattern []byte) needle {
	both := make([]byte, 2*len(pattern))
	n := needle{bytes: both[:len(pattern)], keep: both[len(pattern):]}
	for i, b := range pattern {
		n.keep[i] = ascii.Keep(b)
		n.bytes[i] = b & n.keep[i]
	}
	return n
}

func (n *needle) keepAt(i int) byte {
	if n.keep == nil {
		return 0xFF
	}
	return n.keep[i]
}

// gramKeep is one mask that is safe for every position.
func (n *needle) gramKeep() byte {
	if n.keep == nil {
		return 0xFF
	}
	return ascii.WithoutCase
}

// mismatch returns the first position in [from, end) where window differs, or end.
func (n *needle) mismatch(window []byte, from, end int) int {
	if end < 8 {
		for from < end && window[from]&n.keepAt(from) == n.bytes[from] {
			from++
		}
		return from
	}
	for ; from < end; from += 8 {
		at := min(from, end-8) // the last word overlaps
		word := kernel.Load64(window[at:])
		if n.keep != nil {
			word &= kernel.Load64(n.keep[at:])
		}
		if diff := (word ^ kernel.Load64(n.bytes[at:])) >> (uint(from-at) * 8 & 63); diff != 0 {
			return from + bits.TrailingZeros64(diff)/8
		}
	}
	return end
}
