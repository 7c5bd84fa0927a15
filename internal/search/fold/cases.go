package fold

import (
	"iter"
	"sync"
	"unicode"
	"unicode/utf8"
)

// cases yields r, and the other cases of it that are as long in UTF-8.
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

// Needed reports whether pattern has a letter beyond ASCII with another case. If not,
// ignoring the case of ASCII letters finds the same hits.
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

// SharedBits returns, for each byte of pattern, the bits that are the same in every hit.
func SharedBits(pattern []byte) []byte {
	shared := make([]byte, len(pattern))
	for i := range shared {
		shared[i] = 0xFF
	}
	for at, r := range string(pattern) {
		for other := range cases(r) {
			if other == r { // as for a byte that is not valid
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
	shortRunes = 0x800 // so many take one or two bytes
	pageRunes  = 256
)

// tables give each letter's canonical case, which is the lowest of its cases.
type tables struct {
	flips            [shortRunes]uint16 // the bits to change in a two-byte character, the first byte's lowest
	shifts           []*[pageRunes]rune // what to add to a rune; nil for a page with nothing to fold
	startsLongLetter [256]bool          // the first bytes of the letters of three and four bytes that folding changes
}

// loadTables builds them on first use, so that other programs do not pay for them.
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

// canonical takes a rune beyond ASCII.
func (t *tables) canonical(r rune) rune {
	if page := uint(r) / pageRunes; page < uint(len(t.shifts)) && t.shifts[page] != nil {
		return r + t.shifts[page][uint(r)%pageRunes]
	}
	return r
}
