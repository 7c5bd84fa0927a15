package algo

// bmh2 is Horspool with a second guard: the last byte, then the middle one, then
// the rest. Medical words share their endings, so the last byte says little.
//
// Cost: O(m) preprocessing; about n/m at best, O(nm) at worst.
//
//go:noinline
func bmh2[M mode](pattern []byte) Scan {
	last := len(pattern) - 1
	middle := last / 2
	shift := distancesToEnd(pattern[:last])
	restMatches := func(text []byte, at int, r *Run) bool {
		return last == 0 || sameByte[M](text, at, pattern, middle, r) &&
			sameBytes[M](text, at, pattern[:middle], 0, r) &&
			sameBytes[M](text, at, pattern[:last], middle+1, r)
	}
	return func(text []byte, r *Run) {
		for at := 0; at < len(text)-last && proceed[M](r); at += shift[text[at+last]] {
			equal := text[at+last] == pattern[last]
			if counts[M]() {
				r.Tally.compareByte(at, last, equal)
			}
			if equal && restMatches(text, at, r) && !r.Report(at) {
				return
			}
		}
	}
}
