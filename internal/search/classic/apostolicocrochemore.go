package classic

import "github.com/entromatch/entromatch/internal/search"

// ApostolicoCrochemore is a variant of Knuth-Morris-Pratt. It compares the run of equal bytes at the start of
// the pattern last, and remembers across shifts how much of that run has matched.
//
// Cost: O(m) preprocessing; at most 1.5n comparisons.
// Source: Apostolico and Crochemore, 1991.
//
//go:noinline
func ApostolicoCrochemore[M search.Mode](pattern []byte) search.Scan {
	border := strongBorders(pattern)
	run := 1
	for run < len(pattern) && pattern[run] == pattern[0] {
		run++
	}
	run %= len(pattern) // if the whole pattern is one run, compare it from its start

	return func(text []byte, r *search.Run) {
		// pattern[:inRun] and pattern[run:known] have already been found to match.
		inRun, known := 0, run
		for at := 0; at <= len(text)-len(pattern) && search.Proceed[M](r); {
			stop := search.MatchForward(text, at, pattern, known)
			if search.Counts[M]() {
				r.Tally.Forward(at, known, stop, len(pattern))
			}
			if stop == len(pattern) && search.SameBytes[M](text, at, pattern[:run], inRun, r) && !r.Report(at) {
				return
			}
			at += stop - border[stop]
			if stop == run {
				inRun, known = max(inRun-1, 0), run
			} else {
				inRun, known = min(max(border[stop], 0), run), max(border[stop], run)
			}
		}
	}
}
