package algo

// horspool tests the window's last byte, then the rest left to right, and always
// shifts by the bad-character rule for the last byte.
//
// Cost: O(m) preprocessing; about n/m at best, O(nm) at worst.
// Source: Horspool, 1980.
//
//go:noinline
func horspool[M mode](pattern []byte) Scan {
	last := len(pattern) - 1
	shift := distancesToEnd(pattern[:last])
	return func(text []byte, r *Run) {
		for at := 0; at < len(text)-last && proceed[M](r); at += shift[text[at+last]] {
			equal := text[at+last] == pattern[last]
			if counts[M]() {
				r.Tally.compareByte(at, last, equal)
			}
			if equal && sameBytes[M](text, at, pattern[:last], 0, r) && !r.Report(at) {
				return
			}
		}
	}
}
