// Package alphabet describes the letters of DNA, RNA and protein.
//
// [Alphabet] guesses the kind of a sequence and gives reverse complements (alphabet.go). [Matching] decides
// which letter of a pattern matches which letter of a text, given the options for case and IUPAC codes
// (matching.go). The codes themselves and some sets of letters are in symbols.go.
package alphabet

import (
	"fmt"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Alphabet is the kind of a sequence.
type Alphabet int

// The alphabets. Auto asks for a guess from the sequence. Protein has only the plus strand.
const (
	Auto Alphabet = iota
	DNA
	RNA
	Protein
)

// String returns "auto", "DNA", "RNA" or "protein".
func (a Alphabet) String() string {
	if a < Auto || a > Protein {
		return fmt.Sprintf("Alphabet(%d)", int(a))
	}
	return [...]string{"auto", "DNA", "RNA", "protein"}[a]
}

// Separator ends each record in a text that holds several. No pattern contains or matches it, so no hit spans
// two records.
const Separator = multi.Separator

// GuessLength is the default for the most residues that a guess of the alphabet looks at.
const GuessLength = 10_000

// OrGuess returns a, unless a is Auto. Then it guesses the alphabet from at most limit bytes of text. It
// reads whole records until it has seen 100 letters other than N, with a T or a U among them.
//
// The guess is Protein if over one in twenty of those letters are [ProteinOnly]. Otherwise it is RNA if there
// are more Us than Ts, and else DNA.
func (a Alphabet) OrGuess(text []byte, limit int) Alphabet {
	const enough = 100
	if a != Auto {
		return a
	}
	if text = text[:min(len(text), limit)]; !ProteinOnly.With(Uracils).IsIn(text) {
		return DNA
	}
	var ts, us, proteinOnly, residues int
	for _, b := range text {
		switch letter := b & ascii.WithoutCase; {
		case letter == 'T':
			ts++
		case letter == 'U':
			us++
		case has(ProteinOnly, letter):
			proteinOnly++
		}
		if ascii.IsLetter(b) && b&ascii.WithoutCase != 'N' {
			residues++
		} else if b == Separator && residues >= enough && ts+us > 0 {
			break
		}
	}
	switch {
	case proteinOnly*20 > residues: // in real protein, about one residue in three is ProteinOnly
		return Protein
	case us > ts:
		return RNA
	}
	return DNA
}

// IsNucleotides reports whether one record looks like DNA or RNA, judging by its first 200 residues. None of
// them may be [ProteinOnly], and at most a tenth may be other than A, C, G, T, U and N. A sequence of under
// six residues could as well be a peptide, and gives false.
func IsNucleotides(sequence []byte) bool {
	const shortest, enough = 6, 200
	sequence = sequence[:min(len(sequence), enough)]
	codes := 0
	for _, b := range sequence {
		if has(ProteinOnly, b) {
			return false
		} else if !has(basesAndN, b) {
			codes++
		}
	}
	return len(sequence) >= shortest && 10*codes <= len(sequence)
}

// complements maps each byte to its complement, in DNA and in RNA. It covers the IUPAC codes and keeps the
// case. A byte without a complement maps to itself.
var complements = func() (tables [RNA + 1][256]byte) {
	// Each string lists pairs of letters, and a later pair overrides an earlier one. So in DNA, U maps to A,
	// but A maps to T.
	for alphabet, pairs := range map[Alphabet]string{DNA: "UAAT", RNA: "TAAU"} {
		table := &tables[alphabet]
		for b := range table {
			table[b] = byte(b)
		}
		for pairs += "CGRYKMBVDH"; pairs != ""; pairs = pairs[2:] {
			a, b := pairs[0], pairs[1]
			// The bit 0x20 makes an ASCII letter lower case.
			table[a], table[b], table[a|0x20], table[b|0x20] = b, a, b|0x20, a|0x20
		}
	}
	return tables
}()

// AppendReverseComplement appends the reverse complement of sequence to dst, keeping the case of each letter.
// The alphabet must be DNA or RNA.
func (a Alphabet) AppendReverseComplement(dst, sequence []byte) []byte {
	return appendReversed(dst, sequence, &complements[a])
}

// appendReversed appends sequence to dst in reverse order, with each byte translated through a table.
func appendReversed(dst, sequence []byte, through *[256]byte) []byte {
	dst = append(dst, sequence...)
	reversed := dst[len(dst)-len(sequence):]
	for i, b := range sequence {
		reversed[len(reversed)-1-i] = through[b]
	}
	return dst
}

// ForeignBase returns the base that does not belong in the alphabet: T for RNA, and otherwise U.
func (a Alphabet) ForeignBase() byte {
	if a == RNA {
		return 'T'
	}
	return 'U'
}
