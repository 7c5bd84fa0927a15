package classic

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search"
)

// TwoWay splits the pattern at a critical position. It compares the right part and then the left part, a word
// at a time. The other algorithms fall back on Two-Way when they must take linear time.
//
// Cost: O(m) preprocessing, constant memory; O(n) at worst.
// Source: Crochemore and Perrin, 1991.
//
//go:noinline
func TwoWay[M search.Mode](pattern []byte) search.Scan {
	n, f := search.Needle{Bytes: pattern}, Factorize(pattern)
	return func(text []byte, r *search.Run) { SearchTwoWay[M](&n, f, text, 0, r) }
}

// Factorization describes the split of a pattern at a critical position, where the local period equals the
// period of the whole pattern. Factorize never returns the zero value.
type Factorization struct {
	cut   int // the position at which the right part starts
	shift int // how far the window moves after the right part has matched
	keep  int // how many leading bytes of the pattern are known to match after that shift
}

// Factorize returns a critical factorization of pattern, which must not be empty.
func Factorize(pattern []byte) Factorization {
	cut, period := greatestSuffix(pattern, 0)
	if otherCut, otherPeriod := greatestSuffix(pattern, 0xFF); otherCut > cut {
		cut, period = otherCut, otherPeriod
	}
	if bytes.HasPrefix(pattern[period:], pattern[:cut]) {
		return Factorization{cut: cut, shift: period, keep: len(pattern) - period}
	}
	return Factorization{cut: cut, shift: max(cut, len(pattern)-cut) + 1}
}

// greatestSuffix returns the start and the period of the lexicographically greatest suffix of pattern. Each
// byte is XORed with flip before it is compared, so a flip of 0xFF reverses the order of the alphabet.
func greatestSuffix(pattern []byte, flip byte) (start, period int) {
	period = 1
	for rival, agreed := 1, 0; rival+agreed < len(pattern); {
		switch ours, theirs := pattern[start+agreed]^flip, pattern[rival+agreed]^flip; {
		case theirs > ours:
			start, rival, agreed, period = rival, rival+1, 0, 1
		case theirs < ours:
			rival, agreed = rival+agreed+1, 0
			period = rival - start
		case agreed+1 == period:
			rival, agreed = rival+period, 0
		default:
			agreed++
		}
	}
	return start, period
}

// SearchTwoWay reports to r the occurrences of n that start at the offset at or later. f must be the
// factorization of n.Bytes.
func SearchTwoWay[M search.Mode](n *search.Needle, f Factorization, text []byte, at int, r *search.Run) {
	m := len(n.Bytes)
	for known := 0; at <= len(text)-m && search.Proceed[M](r); {
		from := max(f.cut, known)
		stop := n.Mismatch(text[at:], from, m)
		if search.Counts[M]() {
			r.Tally.Words(from, stop, m)
		}
		if stop < m {
			at, known = at+stop-f.cut+1, 0
			continue
		}
		from = min(f.cut, known)
		stop = n.Mismatch(text[at:], from, f.cut)
		if search.Counts[M]() {
			r.Tally.Words(from, stop, f.cut)
		}
		if stop == f.cut && !r.Report(at) {
			return
		}
		at, known = at+f.shift, f.keep
	}
}
