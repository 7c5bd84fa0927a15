package classic

import "github.com/entromatch/entromatch/internal/search"

// BMH2 is Horspool with a second quick test: it compares the last byte, then the middle byte, and then the
// rest. This helps on text such as medical terms, where many words have the same ending, so that the last
// byte alone rejects few windows.
//
// Cost: O(m) preprocessing; about n/m at best, O(nm) at worst.
//
//go:noinline
func BMH2[M search.Mode](pattern []byte) search.Scan {
	last := len(pattern) - 1
	middle := last / 2
	shift := distancesToEnd(pattern[:last])
	restMatches := func(text []byte, at int, r *search.Run) bool {
		return last == 0 || search.SameByte[M](text, at, pattern, middle, r) &&
			search.SameBytes[M](text, at, pattern[:middle], 0, r) &&
			search.SameBytes[M](text, at, pattern[:last], middle+1, r)
	}
	return func(text []byte, r *search.Run) {
		for at := 0; at < len(text)-last && search.Proceed[M](r); at += shift[text[at+last]] {
			equal := text[at+last] == pattern[last]
			if search.Counts[M]() {
				r.Tally.CompareByte(at, last, equal)
			}
			if equal && restMatches(text, at, r) && !r.Report(at) {
				return
			}
		}
	}
}
