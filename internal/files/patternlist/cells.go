package patternlist

import (
	"math"
	"regexp"
	"strings"
	"sync"

	"github.com/entromatch/entromatch/internal/files/fastx"
)

// shape is what a cell could be read as. A greater value is more like a nucleotide pattern.
type shape uint8

const (
	blank    shape = iota
	prose          // no pattern: "EcoR1", "my primers", "55"
	word           // residues, but not in capitals: "kinase"
	capitals       // residues, as a peptide is written: "MKVLE"
	codes          // IUPAC nucleotide codes: "GAATTC", "rgcwy", but also "strand"
)

// evidence is how strongly a cell suggests nucleotides, even mistyped ones.
type evidence uint8

const (
	none    evidence = iota
	likely           // "RGCWY", "gaat1c", but also "STRAND"
	certain          // "ACGT", "the site is GAATTC"
)

// Thresholds on the number of letters, which tell sequences from words and names that use the same letters.
const (
	shortestMotif   = 4 // fewer IUPAC codes are often a name or a unit
	shortestSite    = 6 // fewer IUPAC codes may be a gene's symbol, such as ACTB
	shortestPeptide = 8 // shorter capitals are more often a gene's symbol
	longestWord     = 6 // the longest heading that consists of IUPAC codes, such as STRAND
)

// cell is a table's cell, with all that its content says about it.
type cell struct {
	text           string
	shape          shape
	evidence       evidence
	upper          bool   // the cell has no lower-case letters
	letters, bases uint16 // counts, which saturate; bases are A, C, G, T, U and N
}

func (c cell) inCapitals() bool { return c.shape >= capitals && c.upper }

// classify returns the cell for text, with its shape and evidence. It is the only place that judges a cell's
// content.
func classify(text string) cell {
	if text == "" {
		return cell{}
	}
	stripped := withoutMarks(text)
	n := count(stripped)
	c := cell{
		text: text, shape: prose, upper: n.small == 0,
		letters: saturate(n.letters), bases: saturate(n.bases + n.unknown),
	}
	switch {
	case n.onlyCodes():
		c.shape = codes
	case n.letters == 0 || n.foreign > 0 || n.spaces > 0 && !inBlocks(strings.Fields(stripped)):
		// The shape stays prose.
	case c.upper:
		c.shape = capitals
	default:
		c.shape = word
	}
	if strings.ContainsAny(stripped, "/([") {
		n = count(annotation().ReplaceAllString(stripped, ""))
	}
	mostlyBases := n.letters > shortestMotif && 4*n.bases >= 3*n.letters // at least three quarters
	allBases := c.shape == codes && n.bases == n.letters
	suggestive := mostlyBases || allBases && n.letters > 1 || c.shape == codes && c.upper && n.letters >= shortestMotif
	switch {
	case suggestive && n.letters > longestWord, allBases && n.letters >= shortestMotif,
		n.run > longestWord, n.loneRun >= shortestSite:
		c.evidence = certain
	// A short run of bases counts only in a cell without spaces, since prose may speak of a TATA box.
	case suggestive, n.spaces == 0 && n.loneRun >= shortestMotif, hasModifiedBases(stripped):
		c.evidence = likely
	}
	return c
}

// annotation matches text between slashes, parentheses or brackets, which does not count as evidence.
var annotation = lazily(`/[^/]*/|\([^)]*\)|\[[^]]*\]`)

func saturate(n int) uint16 { return uint16(min(n, math.MaxUint16)) }

// tally holds the counts of each kind of character in a text.
type tally struct {
	letters, small                      int // all ASCII letters; the lower-case ones
	bases, unknown, ambiguous, inosines int // ACGTU; N; the other IUPAC codes; I
	spaces, signs, foreign              int // signs are residues other than letters, such as *; foreign is the rest
	run, loneRun                        int // the longest run of bases; the longest that is a whole word
}

func count(text string) (n tally) {
	run, letters := 0, 0 // the bases and the letters in a row, up to here
	endWord := func() {
		if run == letters {
			n.loneRun = max(n.loneRun, run)
		}
		run, letters = 0, 0
	}
	for _, r := range text {
		if 'a' <= r && r <= 'z' {
			n.small++
			r -= 'a' - 'A'
		}
		if r < 'A' || r > 'Z' {
			endWord()
			switch {
			case r == ' ' || r == '\u00A0':
				n.spaces++
			case r <= math.MaxInt8 && fastx.IsResidue(byte(r)):
				n.signs++
			default:
				n.foreign++
			}
			continue
		}
		n.letters++
		letters++
		// Bit masks, because a switch on random bases is mispredicted half of the time.
		bit := r - 'A'
		isBase := baseLetters >> bit & 1
		run = (run + 1) * isBase
		n.run = max(n.run, run)
		n.bases += isBase
		n.ambiguous += ambiguousLetters >> bit & 1
		switch r {
		case 'N':
			n.unknown++
		case 'I':
			n.inosines++
		}
	}
	endWord()
	return n
}

var baseLetters, ambiguousLetters = letterMask("ACGTU"), letterMask("RYSWKMBDHV")

// letterMask returns a set of capital letters, with bit 0 for A.
func letterMask(letters string) (mask int) {
	for _, letter := range letters {
		mask |= 1 << (letter - 'A')
	}
	return mask
}

// onlyCodes reports whether the text consists of IUPAC nucleotide codes and spaces. It accepts I for inosine
// only in a text that looks like a primer, and so not in BamHI or HINDIII.
func (n tally) onlyCodes() bool {
	likePrimer := n.letters >= shortestSite && 3*n.bases >= n.letters && (n.small == 0 || n.letters > longestWord)
	return n.letters > 0 && n.signs+n.foreign == 0 &&
		n.bases+n.unknown+n.ambiguous+n.inosines == n.letters && (n.inosines == 0 || likePrimer)
}

// expression returns a regular expression that is compiled on first use.
type expression func() *regexp.Regexp

// lazily returns source as an expression, so that the program does not pay for compiling it at every start.
func lazily(source string) expression {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}
