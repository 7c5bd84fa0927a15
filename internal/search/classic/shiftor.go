package classic

import "github.com/entromatch/entromatch/internal/search"

// ShiftOr keeps one word of state, in which bit i is zero if pattern[:i+1] ends at the current text byte. For
// a pattern of more than 64 bytes, it tracks the first 64 and verifies the rest.
//
// Cost: O(m) preprocessing; n state tests, and O(nm) at worst above 64 bytes.
// Source: Baeza-Yates and Gonnet, 1992.
//
//go:noinline
func ShiftOr[M search.Mode](pattern []byte) search.Scan {
	tracked := min(len(pattern), 64)
	var differs [256]uint64
	for b := range differs {
		differs[b] = ^uint64(0)
	}
	for i, b := range pattern[:tracked] {
		differs[b] &^= 1 << i
	}
	return func(text []byte, r *search.Run) {
		state, complete := ^uint64(0), uint64(1)<<(tracked-1)
		for end, b := range text[:len(text)-len(pattern)+tracked] {
			if !search.Proceed[M](r) {
				return
			}
			state = state<<1 | differs[b]
			if search.Counts[M]() {
				r.Tally.Compare(state&complete == 0)
			}
			if at := end + 1 - tracked; state&complete == 0 {
				search.Candidate[M](r)
				if search.SameBytes[M](text, at, pattern, tracked, r) && !r.Report(at) {
					return
				}
			}
		}
	}
}
