package alphabet

import (
	"cmp"
	"sync"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Leniency says which letters match besides identical ones. Package seq documents the fields.
type Leniency struct{ IgnoreCase, Degenerate, AmbiguousText bool }

// Matching decides which bytes match. The search and the alignment of its hits both use it, so they agree.
//
// Only the plus strand of a text is read. A pattern is first converted to a target, which is what the plus
// strand reads where the pattern occurs: for the minus strand, the pattern's reverse complement. A target
// from [Matching.AppendTarget] is compared with a text from [Matching.Text], in which U may have become T.
type Matching struct {
	// Table returns a table whose entry [p][t] says whether the byte p of a target matches the byte t of a
	// text. The first call builds the table.
	Table func() *multi.Wildcards

	// uAsT says that U is converted to T, in targets and texts alike.
	uAsT bool
	// The tables plus and minus map a letter of a pattern to the letter of its target, for each strand.
	plus, minus [256]byte
	// opposite maps a letter of a text to the letter that the minus strand has at that position, or to 0 if
	// no letter of a pattern pairs with it.
	opposite [256]byte
}

// Matching returns the matching rules for the alphabet, which must not be Auto.
func (a Alphabet) Matching(l Leniency) *Matching {
	m := &Matching{
		uAsT:  l.Degenerate && a != Protein,
		Table: sync.OnceValue(func() *multi.Wildcards { return a.table(l) }),
	}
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
		// The minus strand of DNA never reads U, and that of RNA never reads T, so such a letter cannot
		// match.
		if letter&ascii.WithoutCase == pairing.ForeignBase() {
			m.minus[b] = Separator
		}
		if m.opposite[b] = complements[pairing][b]; !m.uAsT && byte(b)&ascii.WithoutCase == pairing.ForeignBase() {
			m.opposite[b] = 0 // a U in DNA, or a T in RNA, pairs with no letter of a pattern
		}
	}
	return m
}

// AppendTarget appends to dst the target for pattern on the given strand. The target has a Separator at each
// position where no residue can match.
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

// AppendMinusStrand appends the reverse complement of text to dst. A pattern matches the plus strand of the
// result exactly where it matches the minus strand of text.
func (m *Matching) AppendMinusStrand(dst, text []byte) []byte {
	return appendReversed(dst, text, &m.opposite)
}

// Mismatches returns the number of positions at which target does not match text, which has the same length.
func (m *Matching) Mismatches(target, text []byte) (n int) {
	matches := m.Table()
	for i, want := range target {
		if !matches[want][text[i]] {
			n++
		}
	}
	return n
}

// Text returns text in the form that targets are compared with. That is text itself, unless it has a U that
// must become T. Then the result is a copy in *scratch.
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
	if b|0x20 == 'u' { // in either case
		return b - 1 // T comes just before U in ASCII
	}
	return b
}

// table builds the table that Matching.Table returns.
func (a Alphabet) table(l Leniency) *multi.Wildcards {
	w := new(multi.Wildcards)
	for b := range w {
		w[b][b] = true
	}
	if l.Degenerate {
		a.addCodes(w, l.AmbiguousText)
	}
	// With IgnoreCase, targets are in upper case. A lower-case letter of the text matches as its capital
	// does.
	for want := 0; l.IgnoreCase && want < len(w); want++ {
		copy(w[want]['a':'z'+1], w[want]['A':])
	}
	return w
}

// addCodes adds the IUPAC codes to w: two letters of the same case match if they can stand for the same
// residue. Unless inTextToo is set, a code in the text is not expanded, and counts as a residue of its own.
func (a Alphabet) addCodes(w *multi.Wildcards, inTextToo bool) {
	var residues [len(Letters)]uint32 // the residues that each letter stands for; bit 0 is A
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
