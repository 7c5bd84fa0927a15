package search

// MatchForward compares pattern[from:] with the window at offset at, left to
// right, and returns the first position that differs, or len(pattern).
func MatchForward(text []byte, at int, pattern []byte, from int) int {
	window := text[at : at+len(pattern)]
	for from < len(pattern) && window[from] == pattern[from] {
		from++
	}
	return from
}

// MatchBackward compares pattern with the window at offset at, right to left. It returns the rightmost
// position that differs, or -1 if the window is a hit.
func MatchBackward(text []byte, at int, pattern []byte) int {
	window := text[at : at+len(pattern)]
	i := len(pattern) - 1
	for i >= 0 && window[i] == pattern[i] {
		i--
	}
	return i
}

// SameByte reports whether the window at offset at matches the pattern at one position. In a counted search
// it adds the comparison to r.Tally.
func SameByte[M Mode](text []byte, at int, pattern []byte, position int, r *Run) bool {
	equal := text[at+position] == pattern[position]
	if Counts[M]() {
		r.Tally.CompareByte(at, position, equal)
	}
	return equal
}

// SameBytes reports whether the window at offset at matches pattern[from:], comparing left to right. In a
// counted search it adds each byte compared to r.Tally.
func SameBytes[M Mode](text []byte, at int, pattern []byte, from int, r *Run) bool {
	stop := MatchForward(text, at, pattern, from)
	if Counts[M]() {
		r.Tally.Forward(at, from, stop, len(pattern))
	}
	return stop >= len(pattern)
}

// Candidate records, in a counted search, that a window has passed a filter.
func Candidate[M Mode](r *Run) {
	if Counts[M]() {
		r.Tally.Candidates++
	}
}
