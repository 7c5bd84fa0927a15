package words

import "github.com/entromatch/entromatch/internal/search/fold"

// Rule says at which ends of a hit no word character may lie beside it. Such an end is said to be checked.
//
// A Rule looks at the hit's own bytes in the text, and needs no pattern: folding case never turns a word
// character into another kind. A character that an end of the hit cuts is no word character of the hit.
type Rule uint8

// The rules, from the most lenient to the strictest.
const (
	Anywhere   Rule = iota // no end is checked
	Boundaries             // an end is checked if the hit's own character there is a word character
	Whole                  // both ends are checked
)

// ChecksStart reports whether the start of a hit is checked.
func (r Rule) ChecksStart(hit []byte) bool {
	return r == Whole || r == Boundaries && len(hit) > 0 && InWord(hit, 0)
}

// ChecksEnd reports whether the end of a hit is checked.
func (r Rule) ChecksEnd(hit []byte) bool {
	return r == Whole || r == Boundaries && len(hit) > 0 && InWord(hit, len(hit)-1)
}

// AllowsStart reports whether the rule allows what comes before the hit text[at:end].
func (r Rule) AllowsStart(text []byte, at, end int) bool {
	return r == Anywhere || CanStart(text, at) || !r.ChecksStart(text[at:end])
}

// AllowsEnd reports whether the rule allows what comes after the hit text[at:end].
func (r Rule) AllowsEnd(text []byte, at, end int) bool {
	return r == Anywhere || CanEnd(text, end) || !r.ChecksEnd(text[at:end])
}

// Allows reports whether the rule keeps the hit text[at:end].
func (r Rule) Allows(text []byte, at, end int) bool {
	return r == Anywhere || r.allowsBothEnds(text, at, end)
}

// allowsBothEnds is apart from Allows, so that the compiler can inline that.
func (r Rule) allowsBothEnds(text []byte, at, end int) bool {
	if count, decided := r.QuickCount(text, at, end); decided {
		return count == 1
	}
	return r.AllowsStart(text, at, end) && r.AllowsEnd(text, at, end)
}

// QuickCount returns 1 if the rule keeps the hit text[at:end], and 0 if it drops it. A loop adds that to its count of
// kept hits, because the CPU could not predict a branch on the answer. QuickCount is small enough to be inlined, and so
// decides only for the rule Whole, between ASCII neighbours. Otherwise the caller must ask [Rule.Allows].
func (r Rule) QuickCount(text []byte, at, end int) (count int, decided bool) {
	if r != Whole || uint(at-1) >= uint(len(text)) || uint(end) >= uint(len(text)) {
		return 0, false
	}
	kind := kinds[text[at-1]] | kinds[text[end]]
	return int(kind ^ wordByte), kind < needsDecode
}

// Keep drops, in place, the offsets at which the rule does not allow a hit of the given length.
func (r Rule) Keep(offsets []int, text []byte, length int) []int {
	kept := 0
	for _, at := range offsets {
		offsets[kept] = at
		if count, decided := r.QuickCount(text, at, at+length); decided {
			kept += count
		} else if r.Allows(text, at, at+length) {
			kept++
		}
	}
	return offsets[:kept]
}

// SimplestFor returns a rule that keeps the same hits of one pattern as r, and is quicker to apply if there is such a rule.
func (r Rule) SimplestFor(pattern []byte) Rule {
	switch start, end := r.ChecksStart(pattern), r.ChecksEnd(pattern); {
	case start && end:
		return Whole
	case !start && !end:
		return Anywhere
	}
	return Boundaries
}

// LastDecidedEnd is for a text that is still arriving. It returns the last offset such that the rule can already judge each
// hit that ends there or before, or -1 if there is none.
func (r Rule) LastDecidedEnd(text []byte) int {
	if r != Anywhere {
		if whole := fold.WithoutPartialRune(text); r.ChecksEnd(whole) {
			return len(whole) - 1
		}
	}
	return len(text)
}
