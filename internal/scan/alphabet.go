package scan

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Alphabet is the kind of a sequence.
type Alphabet int

// The alphabets. Protein has one strand.
const (
	Auto Alphabet = iota
	DNA
	RNA
	Protein
)

func (a Alphabet) String() string {
	if a < Auto || a > Protein {
		return fmt.Sprintf("Alphabet(%d)", int(a))
	}
	return [...]string{"auto", "DNA", "RNA", "protein"}[a]
}

const usualGuessLength = 10_000

// guessAlphabet looks at the start of text, whose records each end with a separator.
// The first record decides, together with as many more as make it long enough.
// At most limit residues count, if that is above 0.
func guessAlphabet(text []byte, limit int) Alphabet {
	const enough = 100
	text = text[:min(len(text), cmp.Or(limit, usualGuessLength))]
	if !beyondDNA().IsIn(text) {
		return DNA
	}
	var ts, us, aminoOnly, residues int
	for _, b := range text {
		switch b & ascii.WithoutCase {
		case 'T':
			ts++
		case 'U':
			us++
		case 'E', 'F', 'I', 'L', 'P', 'Q':
			aminoOnly++
		}
		if ascii.IsLetter(b) && b&ascii.WithoutCase != 'N' {
			residues++
		} else if b == separator && residues >= enough && ts+us > 0 {
			break
		}
	}
	switch {
	case aminoOnly*20 > residues: // in protein it is one in three
		return Protein
	case us > ts:
		return RNA
	}
	return DNA
}

var beyondDNA = sync.OnceValue(func() kernel.ByteSet { return inEitherCase("UEFILPQ") })

var complements = func() (tables [RNA + 1][256]byte) {
	for alphabet, pairs := range map[Alphabet]string{DNA: "UAAT", RNA: "TAAU"} {
		table := &tables[alphabet]
		for b := range table {
			table[b] = byte(b)
		}
		for pairs += "CGRYKMBVDH"; pairs != ""; pairs = pairs[2:] {
			a, b := pairs[0], pairs[1]
			table[a], table[b], table[a|0x20], table[b|0x20] = b, a, b|0x20, a|0x20
		}
	}
	return tables
}()

// appendReverseComplement keeps the case of letters.
func appendReverseComplement(dst, sequence []byte, alphabet Alphabet) []byte {
	complement := &complements[alphabet]
	dst = append(dst, sequence...)
	reversed := dst[len(dst)-len(sequence):]
	for i, b := range sequence {
		reversed[len(reversed)-1-i] = complement[b]
	}
	return dst
}

// foreignBase is the letter that the other nucleic acid has in place of one of its own.
func (a Alphabet) foreignBase() byte {
	if a == RNA {
		return 'T'
	}
	return 'U'
}

// The IUPAC codes, and the residues that they stand for. U has become T by the time they apply.
var (
	nucleotideCodes = map[byte]string{
		'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT", 'K': "GT", 'M': "AC",
		'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGT",
		'I': "ACGT", // inosine pairs with any base
	}
	aminoAcidCodes = map[byte]string{'B': "DN", 'Z': "EQ", 'J': "IL", 'X': "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}
)

// anyResidue is a code in every alphabet, as seqkit takes it for a regular expression.
const anyResidue = '.'

func wildcardsOf(alphabet Alphabet, ambiguousText bool) *multi.Wildcards {
	codes := nucleotideCodes
	if alphabet == Protein {
		codes = aminoAcidCodes
	}
	// Each letter's residues are a set of bits.
	var residues [26]uint32
	for letter := range residues {
		meaning, isCode := codes[byte('A'+letter)]
		if !isCode {
			meaning = string(rune('A' + letter))
		}
		for _, residue := range meaning {
			residues[letter] |= 1 << (residue - 'A')
		}
	}
	var w multi.Wildcards
	for b := range w {
		w[b][b] = true
		w[anyResidue][b] = b != separator
	}
	for want := range residues {
		for letter, inText := range residues {
			if !ambiguousText {
				inText = 1 << letter
			}
			matches := residues[want]&inText != 0
			w['A'+want]['A'+letter], w['a'+want]['a'+letter] = matches, matches
		}
	}
	return &w
}
