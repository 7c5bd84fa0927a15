package patternlist

import (
	"errors"
	"slices"
	"strings"
)

// The columns of BED, and the one that ARTIC's primer.bed adds.
const bedStart, bedEnd, bedName, bedStrand, bedSequence = 1, 2, 3, 5, 6

func isInteger(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// headBED gives a primer.bed the heading that it lacks, and refuses BED without sequences.
func (s *sheet) headBED() error {
	if !s.every(func(r row) bool { return isInteger(r.cell(bedStart).text) && isInteger(r.cell(bedEnd).text) }) {
		return nil
	}
	stranded := s.every(func(r row) bool { return slices.Contains([]string{"+", "-", "."}, r.cell(bedStrand).text) })
	switch {
	case stranded && s.column(bedSequence).codes > 0:
		if len(s.headed(nameLabel)) == 0 {
			s.heading = append(s.heading, make([]title, max(bedSequence+1-len(s.heading), 0))...)
			s.heading[bedName].label |= nameLabel
			s.heading[bedSequence].label |= sequenceLabel
		}
	case len(s.nucleotideColumns()) == 0 && s.choice == (choice{}) && (s.guessedHeading || len(s.headed(sequenceLabel|forwardLabel)) == 0):
		return errors.New("this is BED without sequences: give a primer.bed that has them in its seventh column")
	}
	return nil
}
