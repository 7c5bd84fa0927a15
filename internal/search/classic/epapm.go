package classic

import "github.com/entromatch/entromatch/internal/search"

// EPAPM (enhanced processor-aware pattern matching) verifies a window as soon as its first word matches.
// Verification starts at position m mod w, or at w if that is 0, so that its last word ends exactly at the
// end of the pattern. Here m is the length of the pattern, and w the number of bytes in a word of type W.
//
// Cost: no preprocessing or memory; O(nm/w) at worst.
// Source: doi:10.1007/s11227-022-04673-3.
//
//go:noinline
func EPAPM[M search.Mode, W word](pattern []byte) search.Scan {
	var w W
	from := (len(pattern)-1)%len(w) + 1
	return func(text []byte, r *search.Run) {
		for at := nextFirstWord[M, W](text, 0, pattern, r); at >= 0; at = nextFirstWord[M, W](text, at+1, pattern, r) {
			if sameWords[M, W](text[at:], pattern, from, r) && !r.Report(at) {
				return
			}
		}
	}
}
