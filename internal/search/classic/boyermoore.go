package classic

import "github.com/entromatch/entromatch/internal/search"

// BoyerMoore compares right to left, and shifts by the better of the
// bad-character and the strong good-suffix rule.
//
// Cost: O(m) preprocessing; about n/m at best, O(nm) at worst.
// Source: Boyer and Moore, 1977.
//
//go:noinline
func BoyerMoore[M search.Mode](pattern []byte) search.Scan {
	rules := newBoyerMooreRules(pattern)
	return func(text []byte, r *search.Run) {
		for at := 0; ; at += rules.goodSuffix[0] {
			at = nextBoyerMoore[M](rules, text, at, r)
			if at < 0 || !r.Report(at) {
				return
			}
		}
	}
}

// boyerMooreRules holds a pattern and the shift tables for the two rules of Boyer-Moore.
type boyerMooreRules struct {
	pattern      []byte
	badCharacter *[256]int // see distancesToEnd
	goodSuffix   []int     // see goodSuffixShifts; element 0 is also the shift after a hit
}

func newBoyerMooreRules(pattern []byte) *boyerMooreRules {
	return &boyerMooreRules{pattern, distancesToEnd(pattern[:len(pattern)-1]), goodSuffixShifts(pattern)}
}

// nextBoyerMoore returns the offset of the first occurrence at or after the offset at. It returns -1 if there is
// none, or if a counted search exceeds its limit.
func nextBoyerMoore[M search.Mode](rules *boyerMooreRules, text []byte, at int, r *search.Run) int {
	pattern, last := rules.pattern, len(rules.pattern)-1
	for at < len(text)-last && search.Proceed[M](r) {
		stop := search.MatchBackward(text, at, pattern)
		if search.Counts[M]() {
			r.Tally.Backward(at, last, stop)
		}
		if stop < 0 {
			return at
		}
		at += max(rules.goodSuffix[stop], rules.badCharacter[text[at+stop]]-(last-stop))
	}
	return -1
}

// distancesToEnd returns a bad-character table. For each byte value, the table has the distance from the byte's
// last occurrence in prefix to the position just after prefix, or len(prefix)+1 if the byte does not occur.
func distancesToEnd(prefix []byte) *[256]int {
	var distance [256]int
	for b := range distance {
		distance[b] = len(prefix) + 1
	}
	for i, b := range prefix {
		distance[b] = len(prefix) - i
	}
	return &distance
}

// goodSuffixShifts returns the table for the strong good-suffix rule. Element i is the shift after a mismatch
// at position i: the smallest shift at which the pattern agrees with the matched suffix pattern[i+1:], and
// does not put the same byte at position i again. Element 0 is the pattern's period.
func goodSuffixShifts(pattern []byte) []int {
	m := len(pattern)
	agree := suffixAgreements(pattern)
	shifts := make([]int, m)
	period := m
	for i := m - 1; i >= 0; i-- {
		shifts[i] = period
		if i > 0 && agree[i] == m-i {
			period = i
		}
	}
	for shift := m - 1; shift > 0; shift-- {
		if i := m - 1 - agree[shift]; i >= shift {
			shifts[i] = shift
		}
	}
	return shifts
}

// suffixAgreements returns, for each shift s > 0, the length of the longest common suffix of pattern and
// pattern[:len(pattern)-s]. This is the Z algorithm, run from right to left.
func suffixAgreements(pattern []byte) []int {
	m := len(pattern)
	agree := make([]int, m)
	for shift, best, reach := 1, 0, 0; shift < m; shift++ {
		n := 0
		if shift < reach {
			n = min(agree[shift-best], reach-shift)
		}
		for shift+n < m && pattern[m-1-n] == pattern[m-1-shift-n] {
			n++
		}
		agree[shift] = n
		if shift+n > reach {
			best, reach = shift, shift+n
		}
	}
	return agree
}
