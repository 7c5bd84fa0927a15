package match

// Stats counts the work that a search has done. Get it from [Pattern.Observe], or from package counting. For a
// given algorithm, pattern and text, the counts are the same on every CPU. A window is the bytes of the text
// that a hit at one offset would cover.
type Stats struct {
	// Comparisons counts the tests of the text against the pattern, or against something derived from the
	// pattern. One test may be of a byte, a word, a SIMD vector, a hash or a slot of a filter. A vector step
	// counts once for each pattern position that it tests. Looking up a shift does not count as a comparison.
	Comparisons int64 `json:"comparisons"`
	// Mismatches counts the comparisons that failed.
	Mismatches int64 `json:"mismatches"`
	// Shifts counts the positions in the text at which the algorithm has placed its window, vector or sample.
	Shifts int64 `json:"shifts"`
	// Matches counts the occurrences found, including those that [WholeWords] then drops.
	Matches int64 `json:"matches"`
	// Candidates counts the windows that passed a filter and were then verified.
	Candidates int64 `json:"candidates"`
	// SpuriousHits counts the false positives of [KarpRabin]: the windows that have the pattern's hash
	// but not its bytes.
	SpuriousHits int64 `json:"spurious_hits"`
}
