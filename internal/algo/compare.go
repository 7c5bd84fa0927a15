package algo

// matchForward compares pattern[from:] with the window at offset at, left to
// right, and returns the first position that differs, or len(pattern).
func matchForward(text []byte, at int, pattern []byte, from int) int {
	window := text[at : at+len(pattern)]
	for from < len(pattern) && window[from] == pattern[from] {
		from++
	}
	return from
}

// matchBackward compares right to left, and returns the first position that differs, or -1.
func matchBackward(text []byte, at int, pattern []byte) int {
	window := text[at : at+len(pattern)]
	i := len(pattern) - 1
	for i >= 0 && window[i] == pattern[i] {
		i--
	}
	return i
}

// sameByte compares one position, counting it.
func sameByte[M mode](text []byte, at int, pattern []byte, position int, r *Run) bool {
	equal := text[at+position] == pattern[position]
	if counts[M]() {
		r.Tally.compareByte(at, position, equal)
	}
	return equal
}

// sameBytes compares pattern[from:] left to right, counting each byte.
func sameBytes[M mode](text []byte, at int, pattern []byte, from int, r *Run) bool {
	stop := matchForward(text, at, pattern, from)
	if counts[M]() {
		r.Tally.forward(at, from, stop, len(pattern))
	}
	return stop >= len(pattern)
}

// candidate counts a window that has passed a filter.
func candidate[M mode](r *Run) {
	if counts[M]() {
		r.Tally.Candidates++
	}
}
