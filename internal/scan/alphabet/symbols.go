package alphabet

import (
	"strings"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Sets of letters, in either case.
var (
	// ProteinOnly holds the common amino acids whose letters are not IUPAC codes for nucleotides. I is
	// among them: it stands for inosine in a primer, but no text of nucleotides has it.
	ProteinOnly = InEitherCase("EFILPQ")
	Uracils     = InEitherCase("U")
	basesAndN   = InEitherCase("ACGTUN")
)

// SymbolsOf returns the set of ASCII bytes that occur in text.
func SymbolsOf[T string | []byte](text T) (s kernel.ByteSet) {
	var seen [256]bool
	for i := range len(text) {
		seen[text[i]] = true
	}
	for b, isSeen := range seen[:utf8.RuneSelf] {
		if isSeen {
			s.Add(byte(b))
		}
	}
	return s
}

// InEitherCase returns the set of the given upper-case letters and their lower-case forms.
func InEitherCase(letters string) kernel.ByteSet {
	return SymbolsOf(letters + strings.ToLower(letters))
}

// has reports whether b is in s. A ByteSet is indexed by the low nibble, and the high nibble selects the bit,
// so it holds only ASCII.
func has(s kernel.ByteSet, b byte) bool { return s[b%16]>>(b/16)&1 != 0 }

// The IUPAC codes, and the residues that they stand for. U is not listed, because it is converted to T before
// the codes apply.
var (
	nucleotideCodes = map[byte]string{
		'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT", 'K': "GT", 'M': "AC",
		'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGT",
		'I': "ACGT", // inosine pairs with any base
	}
	aminoAcidCodes = map[byte]string{'B': "DN", 'Z': "EQ", 'J': "IL", 'X': Letters}
)

// Letters is the 26 letters in upper case.
const Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// anyResidue is a wildcard in every alphabet. That follows seqkit, which reads a degenerate pattern as a
// regular expression.
const anyResidue = '.'

// meanings returns the alphabet's IUPAC codes, each with the residues that it stands for.
func (a Alphabet) meanings() map[byte]string {
	if a == Protein {
		return aminoAcidCodes
	}
	return nucleotideCodes
}

// Codes returns the symbols that can stand for several residues: the IUPAC codes in either case, and the dot.
func (a Alphabet) Codes() kernel.ByteSet {
	codes := []byte{anyResidue}
	for code := range a.meanings() {
		codes = append(codes, code)
	}
	return InEitherCase(string(codes))
}
