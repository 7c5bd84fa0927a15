package algo

import (
	"iter"
	"math"
)

// dbm, d-BM, runs Boyer-Moore on DNA packed at two bits a base, once for each of
// the four ways in which the pattern can lie across bytes, and verifies the
// windows whose whole bytes match.
//
// Cost: O(m) preprocessing and O(n) to pack the text; O(nm) at worst.
// Source: Chen, Lu and Ram, 2004.
//
//go:noinline
func dbm[M mode](pattern []byte) Scan {
	alignments := alignmentsOf(pattern)
	return func(text []byte, r *Run) {
		for at := range packedCandidates[M](alignments, packWhole(text), len(text)-len(pattern), r) {
			candidate[M](r)
			if sameBytes[M](text, at, pattern, 0, r) && !r.Report(at) {
				return
			}
		}
	}
}

// alignments[skip] searches for the whole bytes of pattern[skip:], packed. It is
// nil if there are none, and then every window in that alignment is a candidate.
type alignments [basesPerByte]*boyerMooreRules

func alignmentsOf(pattern []byte) *alignments {
	var all alignments
	for skip := range all {
		if len(pattern)-skip >= basesPerByte {
			all[skip] = newBoyerMooreRules(packWhole(pattern[skip:]))
		}
	}
	return &all
}

// packedCandidates merges the four searches' windows, up to the window last.
//
//go:noinline
func packedCandidates[M mode](all *alignments, packed []byte, last int, r *Run) iter.Seq[int] {
	// find returns the first window whose whole bytes start at packed[from] or later.
	find := func(skip, from int) int {
		if all[skip] != nil {
			if from = nextBoyerMoore[M](all[skip], packed, from, r); from < 0 {
				return math.MaxInt
			}
		}
		return from*basesPerByte - skip
	}
	return func(yield func(int) bool) {
		var next [basesPerByte]int
		for skip := range next {
			next[skip] = find(skip, min(skip, 1))
		}
		for {
			at := min(next[0], next[1], next[2], next[3])
			// A search that the limit cut short may have missed an earlier window.
			if at > last || counts[M]() && r.Tally.overspent() || !yield(at) {
				return
			}
			skip, step := -at&(basesPerByte-1), 1
			if all[skip] != nil {
				step = all[skip].goodSuffix[0]
			}
			next[skip] = find(skip, (at+skip)/basesPerByte+step)
		}
	}
}
