package classic

import "github.com/entromatch/entromatch/internal/search"

// MorrisPratt compares left to right. It then shifts so that the longest border of the matched prefix stays
// aligned with the text, so it never compares a matched text byte again.
//
// Cost: O(m) preprocessing; at most 2n comparisons.
// Source: Morris and Pratt, 1970.
func MorrisPratt[M search.Mode](pattern []byte) search.Scan {
	return scanByBorders[M](pattern, Borders(pattern))
}

// Borders returns, for each i up to len(pattern), the length of the longest border of pattern[:i]. A border
// is a proper prefix that is also a suffix. Element 0 is -1.
func Borders(pattern []byte) []int {
	border := make([]int, len(pattern)+1)
	border[0] = -1
	for i, b := range pattern {
		length := border[i]
		for length >= 0 && pattern[length] != b {
			length = border[length]
		}
		border[i+1] = length + 1
	}
	return border
}

// scanByBorders returns the search that Morris-Pratt and Knuth-Morris-Pratt share. They differ only
// in the table border.
//
//go:noinline
func scanByBorders[M search.Mode](pattern []byte, border []int) search.Scan {
	return func(text []byte, r *search.Run) {
		for at, known := 0, 0; at <= len(text)-len(pattern) && search.Proceed[M](r); {
			stop := search.MatchForward(text, at, pattern, known)
			if search.Counts[M]() {
				r.Tally.Forward(at, known, stop, len(pattern))
			}
			if stop == len(pattern) && !r.Report(at) {
				return
			}
			at += stop - border[stop]
			known = max(border[stop], 0)
		}
	}
}
