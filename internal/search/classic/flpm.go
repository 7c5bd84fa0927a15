package classic

import "github.com/entromatch/entromatch/internal/search"

// FLPM (first-last pattern matching) lists the windows whose first and last
// bytes match, then verifies the list.
//
// Cost: no preprocessing; O(n) memory and O(nm) time at worst.
// Source: described in doi:10.1007/s11227-022-04673-3.
//
//go:noinline
func FLPM[M search.Mode](pattern []byte) search.Scan {
	return func(text []byte, r *search.Run) {
		var windows []int
		for at := nextFirstLast[M](text, 0, pattern, r); at >= 0; at = nextFirstLast[M](text, at+1, pattern, r) {
			windows = append(windows, at)
		}
		for _, at := range windows {
			if search.Counts[M]() && r.Tally.Overspent() || sameBetweenEnds[M](text, at, pattern, r) && !r.Report(at) {
				return
			}
		}
	}
}

// nextFirstLast returns the first window at or after the offset at whose first and last bytes match the
// pattern's, or -1.
func nextFirstLast[M search.Mode](text []byte, at int, pattern []byte, r *search.Run) int {
	last := len(pattern) - 1
	for ; at < len(text)-last && search.Proceed[M](r); at++ {
		equal := text[at] == pattern[0]
		if search.Counts[M]() {
			r.Tally.CompareByte(at, 0, equal)
		}
		if equal && (last == 0 || search.SameByte[M](text, at, pattern, last, r)) {
			search.Candidate[M](r)
			return at
		}
	}
	return -1
}

// sameBetweenEnds reports whether the window at the offset at matches the pattern between its first and
// last bytes.
func sameBetweenEnds[M search.Mode](text []byte, at int, pattern []byte, r *search.Run) bool {
	return len(pattern) <= 2 || search.SameBytes[M](text, at, pattern[:len(pattern)-1], 1, r)
}
