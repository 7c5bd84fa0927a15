package match

// Stats is the work that a search has done.
type Stats struct {
	// Comparisons counts each test of text against the pattern or against something
	// derived from it: a byte, a word, a vector, a hash or a slot of a filter. A vector
	// step counts once for each pattern position. Looking up a shift is no comparison.
	Comparisons int64 `json:"comparisons"`
	// Mismatches counts the comparisons that failed.
	Mismatches int64 `json:"mismatches"`
	// Shifts counts the places at which the window, vector or sample has stood.
	Shifts int64 `json:"shifts"`
	// Matches counts the occurrences found, those that WholeWords then drops included.
	Matches int64 `json:"matches"`
	// Candidates counts the windows that passed a filter and went on to be verified.
	Candidates int64 `json:"candidates"`
	// SpuriousHits counts Karp-Rabin's windows with the right hash and the wrong bytes.
	SpuriousHits int64 `json:"spurious_hits"`
}
