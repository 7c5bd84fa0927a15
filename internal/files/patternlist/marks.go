package patternlist

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/entromatch/entromatch/internal/files/fastx"
)

// These expressions match the marks that order sheets and enzyme tables write into a sequence beside its residues.
var (
	// Oligos are often written 5'-ACGT-3'.
	oligoEnds = lazily("^5['′’`´]\\s*[-–]?\\s*|\\s*[-–]?\\s*3['′’`´]$")
	// A modification is written /5Phos/.
	modification     = lazily(`/[0-9A-Za-z][^/\s]*/`)
	endModifications = lazily(`^(\s*/[0-9A-Za-z][^/\s]*/\*?)+|(\*?/[0-9A-Za-z][^/\s]*/\s*)+$`)
	// REBASE writes G^AATTC, G'AATT_C or GGTCTC(1/5), and catalogues use arrows.
	cutMarks = lazily(`^\(-?\d+/-?\d+\)|\(-?\d+/-?\d+\)$|[\^_'↓↑▼▲]`)
	// A star between bases is a phosphorothioate bond.
	bonds = lazily(`\b\*\b`)
	// Each of mG, rG and +G is one modified base.
	modifiedBases = lazily(`([mr+][ACGTU]\*?){3}`)
)

// withoutEnds removes a leading 5′ and a trailing 3′ from cell.
func withoutEnds(cell string) string {
	if strings.HasPrefix(cell, "5") || strings.Contains(cell, "3") && strings.ContainsAny(cell, "'′’`´") {
		return oligoEnds().ReplaceAllString(cell, "")
	}
	return cell
}

// withoutMarks removes the 5′ and 3′ from cell. It also removes end modifications, cut marks and bonds, but
// only if what then remains is nucleotides.
func withoutMarks(cell string) string {
	cell = withoutEnds(cell)
	// Most names have a letter that is not an IUPAC code, and are ruled out without running the expressions.
	if !strings.ContainsAny(cell, "/*^_'↓↑▼▲") ||
		!strings.Contains(cell, "/") && strings.ContainsAny(cell, "EFJLOPQXZefjlopqxz") {
		return cell
	}
	stripped := endModifications().ReplaceAllStringFunc(cell, func(mark string) string {
		if count(strings.ReplaceAll(mark, "/", "")).onlyCodes() { // alternatives, as in A/G/
			return mark
		}
		return ""
	})
	stripped = bonds().ReplaceAllString(cutMarks().ReplaceAllString(stripped, ""), "")
	// In a peptide that happens to be all IUPAC codes, a star is a stop. So stars count as bonds only if more
	// than half of the text is A, C, G, T, U or N.
	if n := count(stripped); !n.onlyCodes() ||
		strings.Contains(cell, "*") && 2*(n.bases+n.unknown) <= len(stripped) {
		return cell
	}
	return stripped
}

// sequenceIn returns the residues that a cell stands for.
func sequenceIn(cell string) ([]byte, error) {
	if err := checkUnmodified(withoutEnds(cell)); err != nil {
		return nil, err
	}
	blocks := strings.Fields(withoutMarks(cell))
	if len(blocks) == 0 {
		return nil, errors.New("the sequence is missing")
	}
	sequence := []byte(strings.Join(blocks, ""))
	switch err := fastx.CheckResidues(sequence); {
	case err != nil:
		return nil, err
	case !slices.ContainsFunc(sequence, func(b byte) bool { return unicode.IsLetter(rune(b)) }):
		return nil, fmt.Errorf("%.60q is not a sequence", cell)
	case len(blocks) > 1 && !inBlocks(blocks):
		return nil, fmt.Errorf(
			"%.60q has spaces: remove them, or put a tab or a comma between a name and its sequence", cell)
	}
	return sequence, nil
}

// inBlocks reports whether words are one sequence, written in blocks of three, five or ten residues. Any
// other words might be a name and a sequence, or two sequences.
func inBlocks(words []string) bool {
	size, last := len(words[0]), len(words)-1
	if slices.ContainsFunc(words[:last], func(w string) bool { return len(w) != size }) || len(words[last]) > size {
		return false
	}
	return size == 10 && last > 1 ||
		(size == 3 || size == 5 || size == 10) && count(strings.Join(words, "")).onlyCodes()
}

// hasModifiedBases reports whether cell has three modified bases in a row, as in mGmAmC.
func hasModifiedBases(cell string) bool {
	const fewest = 3 // as in modifiedBases; counting first avoids running the expression on most cells
	return strings.Count(cell, "m")+strings.Count(cell, "r")+strings.Count(cell, "+") >= fewest &&
		modifiedBases().MatchString(cell)
}

// checkUnmodified returns an error if cell has an internal modification or modified bases. They cannot just
// be dropped, because a modification may or may not pair with a base.
func checkUnmodified(cell string) error {
	if strings.Contains(cell, "/") {
		inside := cutMarks().ReplaceAllString(endModifications().ReplaceAllString(cell, ""), "")
		if name := modification().FindString(inside); name != "" {
			return fmt.Errorf("%.60q has the internal modification %s: "+
				"write the base that it stands for, or remove it", cell, name)
		}
	}
	if hasModifiedBases(cell) {
		return fmt.Errorf("%.60q has modified bases, such as %s: write plain bases",
			cell, modifiedBases().FindString(cell)[:2])
	}
	return nil
}
