package algo

// flpm, first-last pattern matching, lists the windows whose first and last
// bytes match, then verifies the list.
//
// Cost: no preprocessing; O(n) memory and O(nm) time at worst.
// Source: described in doi:10.1007/s11227-022-04673-3.
//
//go:noinline
func flpm[M mode](pattern []byte) Scan {
	return func(text []byte, r *Run) {
		var windows []int
		for at := nextFirstLast[M](text, 0, pattern, r); at >= 0; at = nextFirstLast[M](text, at+1, pattern, r) {
			windows = append(windows, at)
		}
		for _, at := range windows {
			if counts[M]() && r.Tally.overspent() || sameBetweenEnds[M](text, at, pattern, r) && !r.Report(at) {
				return
			}
		}
	}
}

// nextFirstLast returns the first window from at on whose ends match, or -1.
func nextFirstLast[M mode](text []byte, at int, pattern []byte, r *Run) int {
	last := len(pattern) - 1
	for ; at < len(text)-last && proceed[M](r); at++ {
		equal := text[at] == pattern[0]
		if counts[M]() {
			r.Tally.compareByte(at, 0, equal)
		}
		if equal && (last == 0 || sameByte[M](text, at, pattern, last, r)) {
			candidate[M](r)
			return at
		}
	}
	return -1
}

func sameBetweenEnds[M mode](text []byte, at int, pattern []byte, r *Run) bool {
	return len(pattern) <= 2 || sameBytes[M](text, at, pattern[:len(pattern)-1], 1, r)
}
