package algo

// bruteForce compares every window, left to right.
//
// Cost: no preprocessing; O(nm) at worst.
//
//go:noinline
func bruteForce[M mode](pattern []byte) Scan {
	return func(text []byte, r *Run) {
		for at := 0; at <= len(text)-len(pattern) && proceed[M](r); at++ {
			stop := matchForward(text, at, pattern, 0)
			if counts[M]() {
				r.Tally.forward(at, 0, stop, len(pattern))
			}
			if stop == len(pattern) && !r.Report(at) {
				return
			}
		}
	}
}
