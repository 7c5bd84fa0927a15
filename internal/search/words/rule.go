package words

import "github.com/entromatch/entromatch/internal/search/fold"

// Rule says which ends of a hit are checked. A hit is dropped if the text has a word character directly
// outside a checked end.
//
// A Rule looks at the hit's own bytes in the text, and does not need the pattern, because case folding never
// changes whether a character is a word character. If a hit starts or ends in the middle of a character, the
// incomplete character does not count as a word character of the hit.
type Rule uint8

// The rules, from the most lenient to the strictest.
const (
	Anywhere   Rule = iota // no end is checked
	Boundaries             // an end is checked if the hit's own character at that end is a word character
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

// allowsBothEnds is Allows for a rule other than Anywhere. It is a separate function so that Allows is small
// enough to be inlined.
func (r Rule) allowsBothEnds(text []byte, at, end int) bool {
	if count, decided := r.QuickCount(text, at, end); decided {
		return count == 1
	}
	return r.AllowsStart(text, at, end) && r.AllowsEnd(text, at, end)
}

// QuickCount is a fast path for [Rule.Allows]. If the result decided is true, count is 1 if the rule keeps the
// hit text[at:end], and 0 if the rule drops it. It is a number so that a loop can add it to its count of
// kept hits, and avoid a branch that the CPU could not predict.
//
// To stay small enough to be inlined, QuickCount decides only for the rule Whole, and only if the hit has an
// ASCII byte on both sides. If decided is false, the caller must call Allows.
func (r Rule) QuickCount(text []byte, at, end int) (count int, decided bool) {
	if r != Whole || uint(at-1) >= uint(len(text)) || uint(end) >= uint(len(text)) {
		return 0, false
	}
	kind := kinds[text[at-1]] | kinds[text[end]] // see the kinds of byte in words.go
	return int(kind ^ wordByte), kind < needsDecode
}

// Keep filters offsets in place, and returns the offsets at which the rule allows a hit of the given length.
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

// SimplestFor returns the cheapest rule that keeps the same hits of pattern as r does. For a single pattern,
// Boundaries is equivalent to Whole if it checks both ends, and to Anywhere if it checks neither.
func (r Rule) SimplestFor(pattern []byte) Rule {
	switch start, end := r.ChecksStart(pattern), r.ChecksEnd(pattern); {
	case start && end:
		return Whole
	case !start && !end:
		return Anywhere
	}
	return Boundaries
}

// LastDecidedEnd returns how far the rule can judge hits in a text that is still arriving. Further input
// cannot change the verdict on a hit that ends at or before the returned offset. The result is -1 if there is
// no such offset.
func (r Rule) LastDecidedEnd(text []byte) int {
	if r != Anywhere {
		if whole := fold.WithoutPartialRune(text); r.ChecksEnd(whole) {
			return len(whole) - 1
		}
	}
	return len(text)
}
