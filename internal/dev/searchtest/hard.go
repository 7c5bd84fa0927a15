package searchtest

import (
	"bytes"
	"strings"
)

// HardCases holds named worst cases, on each of which some algorithm takes quadratic time. Each function
// returns a text of n bytes and a pattern of m bytes, in that order.
var HardCases = map[string]func(n, m int) [2][]byte{
	"run of A":             func(n, m int) [2][]byte { return [2][]byte{repeat("A", n), repeat("A", m)} },
	"ATAT":                 func(n, m int) [2][]byte { return [2][]byte{repeat("AT", n), repeat("AT", m)} },
	"TTAGGG":               func(n, m int) [2][]byte { return [2][]byte{repeat("TTAGGG", n), repeat("TTAGGG", m)} },
	"A, last byte wrong":   func(n, m int) [2][]byte { return nearMiss("A", n, m, m-1) },
	"A, first byte wrong":  func(n, m int) [2][]byte { return nearMiss("A", n, m, 0) },
	"TTAGGG, middle wrong": func(n, m int) [2][]byte { return nearMiss("TTAGGG", n, m, m/2) },
	"17 bases, one wrong":  func(n, m int) [2][]byte { return ChangedRepeat(17, n, m) },
	"runs of N, one too few": func(n, m int) [2][]byte {
		return [2][]byte{repeat(strings.Repeat("N", m-1)+"C", n), repeat("N", m)}
	},
}

// repeat returns the first n bytes of a tandem repeat of unit.
func repeat(unit string, n int) []byte { return bytes.Repeat([]byte(unit), n/len(unit)+1)[:n] }

// nearMiss returns a text of n bytes and a pattern of m bytes that both repeat unit, except that
// pattern[wrong] is a C.
func nearMiss(unit string, n, m, wrong int) [2][]byte {
	pattern := repeat(unit, m)
	pattern[wrong] = 'C'
	return [2][]byte{repeat(unit, n), pattern}
}

// ChangedRepeat returns a text and a pattern. The text is n bases of a tandem repeat, whose random repeat
// unit has the length in the first parameter. The pattern is the first m bases of the text, with one base
// changed two thirds of the way along.
func ChangedRepeat(unit, n, m int) [2][]byte {
	text := repeat(string(NewRandom(uint64(unit)).Text("ACGT", unit)), n)
	pattern := bytes.Clone(text[:m])
	pattern[2*m/3] = "CGTA"[strings.IndexByte("ACGT", pattern[2*m/3])]
	return [2][]byte{text, pattern}
}

// BrokenRepeats returns a text and a pattern. The pattern is a tandem repeat, sometimes with one byte
// changed. The text has many repeats of the same unit, most of them just too short to be a hit. These
// near misses make a search switch to its fallback stage just before a real hit.
func (r Random) BrokenRepeats() (text, pattern []byte) {
	unit := string(r.Text("ACG", 1+r.IntN(1+r.IntN(6))))
	m := 8 + r.IntN(1+r.IntN(200))
	pattern, text = repeat(unit, m), repeat("G", r.IntN(3000))
	for range 1 + r.IntN(3) {
		tooShort := append(repeat(unit, m-1-r.IntN(5)), 'T')
		text = append(text, bytes.Repeat(tooShort, r.IntN(1+r.IntN(80)))...)
		text = append(text, repeat(unit, m+r.IntN(200))...)
		text = append(text, repeat("T", r.IntN(2)*r.IntN(100))...)
	}
	if r.IntN(4) == 0 {
		pattern[r.IntN(m)] = 'T'
	}
	return text, pattern
}
