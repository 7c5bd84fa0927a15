package patternlist

import (
	"errors"
	"strings"
)

// The columns of BED, and the one that ARTIC's primer.bed adds, counted from 0.
const bedChromosome, bedStart, bedEnd, bedName, bedStrand, bedSequence = 0, 1, 2, 3, 5, 6

func isInteger(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func (r row) hasInterval() bool {
	return isInteger(r.cell(bedStart).text) && isInteger(r.cell(bedEnd).text)
}

// refuseBareBED returns an error for a BED file without sequences, whose names would otherwise be searched
// for as peptides.
func (s *sheet) refuseBareBED() error {
	if s.every(row.hasInterval) && len(s.nucleotideColumns()) == 0 && s.choice == (choice{}) &&
		(s.guessedHeading || len(s.headed(sequenceLabel|forwardLabel)) == 0) {
		return errors.New("this is BED without sequences: give a primer.bed that has them in its seventh column. " +
			"ARTIC's and many other schemes are in that form at github.com/quick-lab/primerschemes, " +
			"or bedtools getfasta -s -bedOut adds them from the reference")
	}
	return nil
}
