package patternlist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// ErrWhichColumn is in the errors that naming the patterns' column would cure.
var ErrWhichColumn = errors.New(`head the columns "name" and "sequence"`)

// choice is the column that the user named, if any.
type choice struct {
	heading string
	number  int // from 1
}

func parseChoice(column string) (choice, error) {
	number, err := strconv.Atoi(column)
	switch {
	case err != nil:
		return choice{heading: strings.TrimSpace(column)}, nil
	case number < 1:
		return choice{}, fmt.Errorf("there is no column %d: the first is 1", number)
	}
	return choice{number: number}, nil
}

func (c choice) isHeading(text string) bool {
	return c.heading != "" && strings.EqualFold(strings.TrimLeft(c.heading, "# "), strings.TrimLeft(text, "# "))
}

func (s *sheet) title(column int) title {
	if column >= len(s.heading) {
		return title{}
	}
	return s.heading[column]
}

// columnName is for messages.
func (s *sheet) columnName(column int) string {
	return cmp.Or(s.title(column).text, fmt.Sprintf("column %d", column+1))
}

func (s *sheet) headed(l label) []int {
	return s.where(func(column int) bool { return s.title(column).label.has(l) })
}

func (s *sheet) every(test func(row) bool) bool {
	return !slices.ContainsFunc(s.rows, func(r row) bool { return !test(r) })
}

// candidates are the columns of nucleotides, without names that happen to be made of
// IUPAC codes, as ACTB and TATA are.
func (s *sheet) candidates() []int {
	columns := slices.DeleteFunc(s.nucleotideColumns(), func(column int) bool {
		return s.title(column).label.has(nameLabel) || column == s.nameChoice.column()
	})
	if len(columns) < 2 || columns[0] != 0 {
		return columns
	}
	first := s.column(0)
	if first.codes < s.profile.rows || first.longest < shortestSite ||
		s.every(func(r row) bool { return len(r.cells) == 1 || r.cell(0).text == r.cell(columns[1]).text }) {
		return columns[1:]
	}
	return columns
}

// sequenceColumn goes by the heading and the content together, and refuses where they disagree.
func (s *sheet) sequenceColumn() (int, error) {
	if s.choice != (choice{}) {
		return s.chosenColumn()
	}
	headed, nucleotides := s.headed(sequenceLabel), s.candidates()
	columns := slices.DeleteFunc(slices.Clone(headed), func(column int) bool { return !slices.Contains(nucleotides, column) })
	switch {
	case len(columns) > 0:
	case len(nucleotides) > 0 && slices.ContainsFunc(headed, s.inCapitals):
		return 0, fmt.Errorf("column %d holds nucleotides, but column %d is headed as the sequence: %w", nucleotides[0]+1, headed[0]+1, ErrWhichColumn)
	case len(nucleotides) > 0:
		columns = nucleotides
		if len(columns) == 1 && !s.title(columns[0]).label.has(looseLabel) {
			columns = slices.Sorted(slices.Values(append(s.rivals(columns[0]), columns[0])))
		}
	case len(headed) > 0:
		columns = headed
	default:
		return s.columnAfterNames()
	}
	if len(columns) > 1 {
		return 0, fmt.Errorf("columns %d and %d both look like sequences: put one pattern on each row, or %w", columns[0]+1, columns[1]+1, ErrWhichColumn)
	}
	return columns[0], nil
}

func (s *sheet) chosenColumn() (int, error) { return s.columnOf(s.choice, "patterns") }

func (s *sheet) columnOf(c choice, what string) (int, error) {
	columns := s.where(func(column int) bool { return column+1 == c.number || c.isHeading(s.title(column).text) })
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1:
		return 0, fmt.Errorf("columns %d and %d are both headed %q: give a number", columns[0]+1, columns[1]+1, c.heading)
	case c.number > 0:
		return 0, fmt.Errorf("there is no column %d: the last is %d", c.number, len(s.columns))
	}
	return 0, fmt.Errorf("no column of %s is headed %q", what, c.heading)
}

// columnAfterNames is for peptides and very short patterns, which could be names.
func (s *sheet) columnAfterNames() (int, error) {
	column, filled := s.secondColumn(), s.where(s.isFilled)
	switch {
	case len(filled) == 0:
		return 0, fmt.Errorf("the first %d columns are empty", mostColumns)
	case !s.inCapitals(column) && slices.ContainsFunc(filled, s.inCapitals) &&
		!s.every(func(r row) bool { return strings.Trim(r.cell(column).text, "acgtu") == "" }):
		return 0, fmt.Errorf("cannot tell which column has the sequences: %w", ErrWhichColumn)
	}
	return column, nil
}

// account refuses a searched column that is written backwards, and warns of nucleotides in the others.
func (s *sheet) account(searched ...int) error {
	for _, column := range searched {
		if t := s.title(column); t.label.has(backwardLabel) {
			return fmt.Errorf("column %d is headed %.60q: write its sequences 5′ to 3′", column+1, t.text)
		}
	}
	for _, column := range s.candidates() {
		if !slices.Contains(searched, column) && !slices.Contains(s.explained, column) && s.choice == (choice{}) {
			s.warnf("column %d of the pattern list also holds nucleotides, and is not searched", column+1)
		}
	}
	return nil
}
