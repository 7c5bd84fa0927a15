package algo

// The default modulus is the largest prime below 2³²: a window collides about once in four billion.
const defaultBase, defaultModulus = 257, 1<<32 - 5

// NewKarpRabin returns Karp-Rabin with the given hash. The modulus is not zero.
func NewKarpRabin(base, modulus uint32) *Algorithm {
	hash := rollingHash{uint64(base), uint64(modulus)}
	return &Algorithm{
		Name:    "kr",
		plain:   func(pattern []byte) Scan { return karpRabin[plain](pattern, hash) },
		counted: func(pattern []byte) Scan { return karpRabin[counted](pattern, hash) },
	}
}

type rollingHash struct{ base, modulus uint64 }

func (h rollingHash) of(window []byte) (sum uint64) {
	for _, b := range window {
		sum = (sum*h.base + uint64(b)) % h.modulus
	}
	return sum
}

// karpRabin compares a rolling hash of each window, and bytes only where it is equal.
//
// Cost: O(m) preprocessing; n hash tests, and O(nm) at worst.
// Source: Karp and Rabin, 1987.
//
//go:noinline
func karpRabin[M mode](pattern []byte, hash rollingHash) Scan {
	want, weight := hash.of(pattern), uint64(1)
	for range pattern {
		weight = weight * hash.base % hash.modulus
	}
	// Adding leaving[b] takes a byte b out of the window.
	var leaving [256]uint64
	for b := range leaving {
		leaving[b] = hash.modulus - uint64(b)*weight%hash.modulus
	}
	return func(text []byte, r *Run) {
		m := len(pattern)
		sum := hash.of(text[:m])
		for at := 0; proceed[M](r); at++ {
			if counts[M]() {
				r.Tally.Compare(sum == want)
			}
			if sum == want {
				candidate[M](r)
				equal := sameBytes[M](text, at, pattern, 0, r)
				if counts[M]() {
					r.Tally.SpuriousHits += one(!equal)
				}
				if equal && !r.Report(at) {
					return
				}
			}
			if at+m == len(text) {
				return
			}
			sum = (sum*hash.base + uint64(text[at+m]) + leaving[text[at]]) % hash.modulus
		}
	}
}
