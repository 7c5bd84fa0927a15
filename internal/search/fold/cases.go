package fold

import (
	"iter"
	"sync"
	"unicode"
	"unicode/utf8"
)

// cases yields r, and then each other case of r whose UTF-8 encoding has the same length.
func cases(r rune) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for other := r; ; {
			if utf8.RuneLen(other) == utf8.RuneLen(r) && !yield(other) {
				return
			}
			if other = unicode.SimpleFold(other); other == r {
				return
			}
		}
	}
}

// Needed reports whether pattern needs Unicode folding, because it has a non-ASCII letter with another case
// of the same length. If it has none, ignoring the case of ASCII letters finds the same hits.
func Needed(pattern []byte) bool {
	for _, r := range string(pattern) {
		if r < utf8.RuneSelf {
			continue
		}
		for other := range cases(r) {
			if other != r {
				return true
			}
		}
	}
	return false
}

// SharedBits returns, for each byte of pattern, a mask of the bits that are the same in all cases of its
// character. A filter can compare these bits with a text that has not been folded, and miss no hit.
func SharedBits(pattern []byte) []byte {
	shared := make([]byte, len(pattern))
	for i := range shared {
		shared[i] = 0xFF
	}
	for at, r := range string(pattern) {
		for other := range cases(r) {
			if other == r { // this also skips an invalid byte, which decodes to a longer character
				continue
			}
			for i, b := range []byte(string(other)) {
				shared[at+i] &^= b ^ pattern[at+i]
			}
		}
	}
	return shared
}

const (
	shortRunes = 0x800 // the number of code points that take one or two bytes in UTF-8
	pageRunes  = 256   // the number of code points in a page of tables.shifts
)

// tables maps each non-ASCII letter to its canonical case, which is the lowest code point among its cases.
type tables struct {
	// flips has, for each two-byte character, the bits to XOR with its encoding to get the canonical case.
	// The low byte of an entry applies to the character's first byte, and the high byte to the second.
	flips [shortRunes]uint16
	// shifts has the amount to add to each code point to get its canonical case, in pages of pageRunes code
	// points. A page with nothing to fold is nil, or lies beyond the end of the slice.
	shifts []*[pageRunes]rune
	// startsLongLetter marks the first byte of each three-byte or four-byte letter that folding changes.
	startsLongLetter [256]bool
}

// loadTables returns the tables. It builds them on first use, so that a program which never folds case does
// not pay for them.
var loadTables = sync.OnceValue(func() *tables {
	t := new(tables)
	for _, span := range unicode.CaseRanges {
		t.addCasesOf(rune(span.Lo), rune(span.Hi))
	}
	for _, span := range unicode.Lower.R16 { // some ligatures fold to each other, but have no upper case
		t.addCasesOf(rune(span.Lo), rune(span.Hi))
	}
	return t
})

// addCasesOf records the canonical case of each non-ASCII code point from first to last, inclusive.
func (t *tables) addCasesOf(first, last rune) {
	for r := max(first, utf8.RuneSelf); r <= last; r++ {
		lowest := r
		for other := range cases(r) {
			lowest = min(lowest, other)
		}
		if lowest != t.canonical(r) {
			t.add(r, lowest)
		}
	}
}

// add records that r folds to the given canonical case.
func (t *tables) add(r, canonical rune) {
	page := int(r / pageRunes)
	for len(t.shifts) <= page {
		t.shifts = append(t.shifts, nil)
	}
	if t.shifts[page] == nil {
		t.shifts[page] = new([pageRunes]rune)
	}
	t.shifts[page][r%pageRunes] = canonical - r
	if from, to := string(r), string(canonical); r < shortRunes {
		t.flips[r] = uint16(from[0]^to[0]) | uint16(from[1]^to[1])<<8
	} else {
		t.startsLongLetter[from[0]] = true
	}
}

// canonical returns the canonical case of r, which must not be ASCII.
func (t *tables) canonical(r rune) rune {
	if page := uint(r) / pageRunes; page < uint(len(t.shifts)) && t.shifts[page] != nil {
		return r + t.shifts[page][uint(r)%pageRunes]
	}
	return r
}
