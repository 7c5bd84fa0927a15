package patternlist

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/entromatch/entromatch/internal/files/fastx"
)

// Order sheets and enzyme tables write more than residues into a sequence.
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

func withoutEnds(cell string) string {
	if strings.HasPrefix(cell, "5") || strings.Contains(cell, "3") && strings.ContainsAny(cell, "'′’`´") {
		return oligoEnds().ReplaceAllString(cell, "")
	}
	return cell
}

// bare returns cell without its ends, and without marks if nucleotides are then left.
func bare(cell string) string {
	cell = withoutEnds(cell)
	// Most names are ruled out by a letter that is no code, which spares them the expressions.
	if !strings.ContainsAny(cell, "/*^_'↓↑▼▲") || !strings.Contains(cell, "/") && strings.ContainsAny(cell, "EFJLOPQXZefjlopqxz") {
		return cell
	}
	stripped := endModifications().ReplaceAllStringFunc(cell, func(mark string) string {
		if count(strings.ReplaceAll(mark, "/", "")).onlyCodes() { // alternatives, as in A/G/
			return mark
		}
		return ""
	})
	stripped = bonds().ReplaceAllString(cutMarks().ReplaceAllString(stripped, ""), "")
	// In a peptide that happens to be all IUPAC codes, a star is a stop.
	if n := count(stripped); !n.onlyCodes() || strings.Contains(cell, "*") && 2*(n.bases+n.unknown) <= len(stripped) {
		return cell
	}
	return stripped
}

// sequenceIn returns the residues that a cell stands for.
func sequenceIn(cell string) ([]byte, error) {
	if err := checkUnmodified(withoutEnds(cell)); err != nil {
		return nil, err
	}
	blocks := strings.Fields(bare(cell))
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
		return nil, fmt.Errorf("%.60q has spaces: remove them, or put a tab or a comma between a name and its sequence", cell)
	}
	return sequence, nil
}

// inBlocks reports whether words are one sequence, set off in codons, fives or tens. Any
// other words might be a name and a sequence, or two sequences.
func inBlocks(words []string) bool {
	size, last := len(words[0]), len(words)-1
	if slices.ContainsFunc(words[:last], func(w string) bool { return len(w) != size }) || len(words[last]) > size {
		return false
	}
	return size == 10 && last > 1 || (size == 3 || size == 5 || size == 10) && count(strings.Join(words, "")).onlyCodes()
}

func hasModifiedBases(cell string) bool {
	const fewest = 3 // as modifiedBases asks
	return strings.Count(cell, "m")+strings.Count(cell, "r")+strings.Count(cell, "+") >= fewest && modifiedBases().MatchString(cell)
}

// checkUnmodified refuses what changes a sequence's middle, as it may or may not pair.
func checkUnmodified(cell string) error {
	if strings.Contains(cell, "/") {
		inside := cutMarks().ReplaceAllString(endModifications().ReplaceAllString(cell, ""), "")
		if name := modification().FindString(inside); name != "" {
			return fmt.Errorf("%.60q has the internal modification %s: write the base that it stands for, or remove it", cell, name)
		}
	}
	if hasModifiedBases(cell) {
		return fmt.Errorf("%.60q has modified bases, such as %s: write plain bases", cell, modifiedBases().FindString(cell)[:2])
	}
	return nil
}
