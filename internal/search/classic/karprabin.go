package classic

import "github.com/entromatch/entromatch/internal/search"

// RollingHash is a polynomial hash. It treats the bytes of a window as the digits of a number in the given
// Base, and reduces that number modulo Modulus.
type RollingHash struct{ Base, Modulus uint64 }

func (h RollingHash) of(window []byte) (sum uint64) {
	for _, b := range window {
		sum = (sum*h.Base + uint64(b)) % h.Modulus
	}
	return sum
}

// KarpRabin compares a rolling hash of each window with the hash of the pattern, and compares bytes only
// where the hashes are equal.
//
// Cost: O(m) preprocessing; n hash tests, and O(nm) at worst.
// Source: Karp and Rabin, 1987.
//
//go:noinline
func KarpRabin[M search.Mode](pattern []byte, hash RollingHash) search.Scan {
	want, weight := hash.of(pattern), uint64(1)
	for range pattern {
		weight = weight * hash.Base % hash.Modulus
	}
	// Adding leaving[b] to the hash removes the contribution of a byte b that has just left the window.
	var leaving [256]uint64
	for b := range leaving {
		leaving[b] = hash.Modulus - uint64(b)*weight%hash.Modulus
	}
	return func(text []byte, r *search.Run) {
		m := len(pattern)
		sum := hash.of(text[:m])
		for at := 0; search.Proceed[M](r); at++ {
			if search.Counts[M]() {
				r.Tally.Compare(sum == want)
			}
			if sum == want {
				search.Candidate[M](r)
				equal := search.SameBytes[M](text, at, pattern, 0, r)
				if search.Counts[M]() {
					r.Tally.SpuriousHits += search.One(!equal)
				}
				if equal && !r.Report(at) {
					return
				}
			}
			if at+m == len(text) {
				return
			}
			sum = (sum*hash.Base + uint64(text[at+m]) + leaving[text[at]]) % hash.Modulus
		}
	}
}
