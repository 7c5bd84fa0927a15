package classic

import "github.com/entromatch/entromatch/internal/search"

// SBNDM is Simplified Backward Nondeterministic DAWG Matching with q-grams. It reads a window from right to
// left, and keeps a bit for each position of the pattern at which the bytes read so far occur. When no bit is
// left, the window shifts past the byte just read. The first q bytes are read without testing the bits. For a
// pattern of more than 64 bytes, SBNDM finds the first 64 and verifies the rest.
//
// Cost: O(m) preprocessing; about qn/(m-q+1) at best, O(nm) at worst.
// Source: Ďurian, Holub, Peltola and Tarhio, 2009.
//
//go:noinline
func SBNDM[M search.Mode](pattern []byte) search.Scan {
	m := min(len(pattern), 64)
	var places [256]uint64
	symbols := 0
	for i, b := range pattern[:m] {
		symbols += int(search.One(places[b] == 0))
		places[b] |= 1 << i
	}
	// With a small alphabet, most pairs of bytes occur somewhere in the pattern, so q is raised from 2 to 4.
	q := min(m, 2)
	if m >= 8 && symbols <= 5 {
		q = 4
	}
	return func(text []byte, r *search.Run) {
		for at := 0; at <= len(text)-len(pattern) && search.Proceed[M](r); {
			window := text[at : at+m]
			i, state := m-1, places[window[m-1]]
			for i > m-q || i > 0 && state != 0 {
				i--
				state = state >> 1 & places[window[i]]
			}
			if search.Counts[M]() {
				r.Tally.Steps(m-i, state == 0)
			}
			if state != 0 {
				search.Candidate[M](r)
				if search.SameBytes[M](text, at, pattern, m, r) && !r.Report(at) {
					return
				}
			}
			at += i + 1
		}
	}
}
