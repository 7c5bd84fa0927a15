package classic

import "github.com/entromatch/entromatch/internal/search"

// KnuthMorrisPratt is Morris-Pratt with a table that skips each border which would fail again on the
// same text byte. A border is a proper prefix that is also a suffix.
//
// Cost: O(m) preprocessing; at most 2n comparisons.
// Source: Knuth, Morris and Pratt, 1977.
func KnuthMorrisPratt[M search.Mode](pattern []byte) search.Scan {
	return scanByBorders[M](pattern, strongBorders(pattern))
}

// strongBorders returns, for each i, the length of the longest border of pattern[:i] that is not followed by
// the byte pattern[i], or -1 if there is none. The last element is the longest border of the whole pattern.
func strongBorders(pattern []byte) []int {
	border := Borders(pattern)
	for i := 1; i < len(pattern); i++ {
		if pattern[border[i]] == pattern[i] {
			border[i] = border[border[i]]
		}
	}
	return border
}
