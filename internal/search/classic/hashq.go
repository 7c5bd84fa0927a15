package classic

import (
	"encoding/binary"
	"math/bits"

	"github.com/entromatch/entromatch/internal/search"
)

// HashQ is Horspool on q-grams. It looks up the shift by the hash of the window's last q bytes, and verifies
// the window if the shift is 0.
//
// Cost: O(m) preprocessing; about n/(m-q+1) at best, O(nm) at worst.
// Source: Lecroq, 2007.
//
//go:noinline
func HashQ[M search.Mode](pattern []byte) search.Scan {
	m := len(pattern)
	q := gramFor(m)
	var shifts [256]int
	slot := func(text []byte, end int) *int { return &shifts[gramHash(text, end, q)>>56] }
	for i := range shifts {
		shifts[i] = m - q + 1
	}
	for end := q; end < m; end++ {
		*slot(pattern, end) = m - end
	}
	// The slot of the pattern's last gram gets the shift 0, which marks a candidate. Its true shift is kept apart.
	afterCandidate := *slot(pattern, m)
	*slot(pattern, m) = 0
	return func(text []byte, r *search.Run) {
		for at := 0; at <= len(text)-m && search.Proceed[M](r); {
			shift := shifts[gramHash(text, at+m, q)>>56]
			if search.Counts[M]() {
				r.Tally.Compare(shift == 0)
			}
			if shift == 0 {
				search.Candidate[M](r)
				if search.SameBytes[M](text, at, pattern, 0, r) && !r.Report(at) {
					return
				}
				shift = afterCandidate
			}
			at += shift
		}
	}
}

// gramFor returns the gram length q, from 1 to 8, for a pattern of m bytes. q grows with the logarithm of m,
// so that most grams of a DNA text do not occur in the pattern.
func gramFor(m int) int { return max(min(m/2, bits.Len(uint(m)), 8), 1) }

// gramHash returns a multiplicative hash of text[end-q:end]. Callers should use its top bits, which
// are the best mixed.
func gramHash(text []byte, end, q int) uint64 {
	var word uint64
	if end >= 8 {
		word = binary.LittleEndian.Uint64(text[end-8 : end])
	} else {
		for _, b := range text[:end] {
			word = word>>8 | uint64(b)<<56
		}
	}
	return word >> (uint(64-8*q) & 63) * 0x9E3779B97F4A7C15
}
