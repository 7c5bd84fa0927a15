package alphabet

import (
	"cmp"
	"sync"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Leniency says which letters match beside the same ones. Package seq documents the fields.
type Leniency struct{ IgnoreCase, Degenerate, AmbiguousText bool }

// Matching decides which bytes match, for the search and for the alignment of its hits alike. Both compare a
// target, which is what the plus strand reads where a pattern lies, with a text in which U may have become T.
type Matching struct {
	// Table says at [p][t] whether the byte p of a target matches the byte t of a text. It is made when first needed.
	Table func() *multi.Wildcards

	uAsT bool
	// These turn a pattern's letter into a target's.
	plus, minus [256]byte
	// opposite turns a letter of a text into the one that the minus strand has there.
	opposite [256]byte
}

// Matching returns the rules for an alphabet other than Auto.
func (a Alphabet) Matching(l Leniency) *Matching {
	m := &Matching{uAsT: l.Degenerate && a != Protein, Table: sync.OnceValue(func() *multi.Wildcards { return a.table(l) })}
	pairing := DNA
	if a == RNA && !m.uAsT {
		pairing = RNA
	}
	for b := range m.plus {
		letter := byte(b)
		if l.IgnoreCase {
			letter = ascii.Upper(letter)
		}
		if m.uAsT {
			letter = uToT(letter)
		}
		m.plus[b], m.minus[b] = letter, complements[pairing][letter]
		if letter&ascii.WithoutCase == pairing.ForeignBase() { // no minus strand of DNA reads U, and none of RNA reads T
			m.minus[b] = Separator
		}
		if m.opposite[b] = complements[pairing][b]; !m.uAsT && byte(b)&ascii.WithoutCase == pairing.ForeignBase() {
			m.opposite[b] = 0 // a U in DNA, or a T in RNA, pairs with no letter of a pattern
		}
	}
	return m
}

// AppendTarget appends the target for a pattern on a strand. It has a Separator where no residue can match.
func (m *Matching) AppendTarget(dst, pattern []byte, strand scan.Strand) []byte {
	if strand == scan.Minus {
		return appendReversed(dst, pattern, &m.minus)
	}
	dst = append(dst, pattern...)
	target := dst[len(dst)-len(pattern):]
	for i, b := range pattern {
		target[i] = m.plus[b]
	}
	return dst
}

// AppendMinusStrand appends the reverse complement of text. A pattern matches it on the plus strand just where it matches text on the minus strand.
func (m *Matching) AppendMinusStrand(dst, text []byte) []byte {
	return appendReversed(dst, text, &m.opposite)
}

// Mismatches counts where a target differs from a text of its length.
func (m *Matching) Mismatches(target, text []byte) (n int) {
	matches := m.Table()
	for i, want := range target {
		if !matches[want][text[i]] {
			n++
		}
	}
	return n
}

// Text returns text as targets are compared with it. If that takes a copy, it is made in scratch.
func (m *Matching) Text(text []byte, scratch *[]byte) []byte {
	if !m.uAsT || !Uracils.IsIn(text) {
		return text
	}
	*scratch = append((*scratch)[:0], text...)
	copied := *scratch
	for i, b := range copied {
		copied[i] = uToT(b)
	}
	return copied
}

func uToT(b byte) byte {
	if b|0x20 == 'u' {
		return b - 1 // T comes just before U
	}
	return b
}

func (a Alphabet) table(l Leniency) *multi.Wildcards {
	w := new(multi.Wildcards)
	for b := range w {
		w[b][b] = true
	}
	if l.Degenerate {
		a.addCodes(w, l.AmbiguousText)
	}
	for want := 0; l.IgnoreCase && want < len(w); want++ {
		copy(w[want]['a':'z'+1], w[want]['A':])
	}
	return w
}

// addCodes lets two letters match if they can stand for the same residue.
func (a Alphabet) addCodes(w *multi.Wildcards, inTextToo bool) {
	var residues [len(Letters)]uint32 // of each letter, as a set of bits
	for letter := range residues {
		for _, residue := range cmp.Or(a.meanings()[Letters[letter]], Letters[letter:letter+1]) {
			residues[letter] |= 1 << (residue - 'A')
		}
	}
	for want := range residues {
		for letter, inText := range residues {
			if !inTextToo {
				inText = 1 << letter
			}
			matches := residues[want]&inText != 0
			w['A'+want]['A'+letter], w['a'+want]['a'+letter] = matches, matches
		}
	}
	for b := range w {
		w[anyResidue][b] = b != Separator
	}
}
