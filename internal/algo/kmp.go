package algo

// knuthMorrisPratt is Morris-Pratt without the borders that would fail again on
// the same text byte.
//
// Cost: O(m) preprocessing; at most 2n comparisons.
// Source: Knuth, Morris and Pratt, 1977.
func knuthMorrisPratt[M mode](pattern []byte) Scan {
	return scanByBorders[M](pattern, strongBorders(pattern))
}

// strongBorders[i] is the longest border of pattern[:i] that is not followed by
// pattern[i], or -1.
func strongBorders(pattern []byte) []int {
	border := borders(pattern)
	for i := 1; i < len(pattern); i++ {
		if pattern[border[i]] == pattern[i] {
			border[i] = border[border[i]]
		}
	}
	return border
}
