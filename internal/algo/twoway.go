package algo

import "bytes"

// twoWay cuts the pattern at a critical position, and compares the right part
// and then the left one, a word at a time. It is the safety net of all others.
//
// Cost: O(m) preprocessing, constant memory; O(n) at worst.
// Source: Crochemore and Perrin, 1991.
//
//go:noinline
func twoWay[M mode](pattern []byte) Scan {
	n, f := needle{bytes: pattern}, factorize(pattern)
	return func(text []byte, r *Run) { searchTwoWay[M](&n, f, text, 0, r) }
}

type factorization struct {
	cut   int // where the right part starts
	shift int // after the right part has matched
	keep  int // bytes that are known to match after that shift
}

func factorize(pattern []byte) factorization {
	cut, period := greatestSuffix(pattern, 0)
	if otherCut, otherPeriod := greatestSuffix(pattern, 0xFF); otherCut > cut {
		cut, period = otherCut, otherPeriod
	}
	if bytes.HasPrefix(pattern[period:], pattern[:cut]) {
		return factorization{cut: cut, shift: period, keep: len(pattern) - period}
	}
	return factorization{cut: cut, shift: max(cut, len(pattern)-cut) + 1}
}

// greatestSuffix returns the start and period of the suffix that sorts last,
// with each byte XORed with flip.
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

// searchTwoWay searches the windows from at on.
func searchTwoWay[M mode](n *needle, f factorization, text []byte, at int, r *Run) {
	m := len(n.bytes)
	for known := 0; at <= len(text)-m && proceed[M](r); {
		from := max(f.cut, known)
		stop := n.mismatch(text[at:], from, m)
		if counts[M]() {
			r.Tally.words(from, stop, m)
		}
		if stop < m {
			at, known = at+stop-f.cut+1, 0
			continue
		}
		from = min(f.cut, known)
		stop = n.mismatch(text[at:], from, f.cut)
		if counts[M]() {
			r.Tally.words(from, stop, f.cut)
		}
		if stop == f.cut && !r.Report(at) {
			return
		}
		at, known = at+f.shift, f.keep
	}
}
