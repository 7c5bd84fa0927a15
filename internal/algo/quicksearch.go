package algo

// quickSearch compares left to right, and shifts by the bad-character rule for
// the byte just after the window.
//
// Cost: O(m) preprocessing; about n/(m+1) at best, O(nm) at worst.
// Source: Sunday, 1990.
//
//go:noinline
func quickSearch[M mode](pattern []byte) Scan {
	shift := distancesToEnd(pattern)
	return func(text []byte, r *Run) {
		m := len(pattern)
		for at := 0; at <= len(text)-m && proceed[M](r); at += shift[text[at+m]] {
			stop := matchForward(text, at, pattern, 0)
			if counts[M]() {
				r.Tally.forward(at, 0, stop, m)
			}
			if stop == m && !r.Report(at) || at+m == len(text) {
				return
			}
		}
	}
}
