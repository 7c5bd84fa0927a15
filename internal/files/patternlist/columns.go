package patternlist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// ErrWhichColumn is wrapped in the errors that the user can fix by naming the patterns' column.
var ErrWhichColumn = errors.New(`head the columns "name" and "sequence"`)

// choice is a column that the user has named, by heading or by number. The zero value means that none was
// named.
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

// isHeading reports whether text is the chosen heading, ignoring case and a leading '#'.
func (c choice) isHeading(text string) bool {
	return c.heading != "" && strings.EqualFold(strings.TrimLeft(c.heading, "# "), strings.TrimLeft(text, "# "))
}

func (s *sheet) title(column int) title {
	if column >= len(s.heading) {
		return title{}
	}
	return s.heading[column]
}

// columnName returns a column's name for messages: its heading, or else its number.
func (s *sheet) columnName(column int) string {
	return cmp.Or(s.title(column).text, fmt.Sprintf("column %d", column+1))
}

// headed returns the columns whose heading has any of the meanings in l (see labels.go).
func (s *sheet) headed(l label) []int {
	return s.where(func(column int) bool { return s.title(column).label.has(l) })
}

func (s *sheet) every(test func(row) bool) bool {
	return !slices.ContainsFunc(s.rows, func(r row) bool { return !test(r) })
}

// candidates returns the columns that hold nucleotides. It leaves out columns of names that happen to consist
// of IUPAC codes, as ACTB and TATA do.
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

// sequenceColumn returns the column of the patterns. Unless the user has chosen one, it goes by the headings
// and the content together, and returns an error if they disagree or fit several columns.
func (s *sheet) sequenceColumn() (int, error) {
	if s.choice != (choice{}) {
		return s.chosenColumn()
	}
	headed, nucleotides := s.headed(sequenceLabel), s.candidates()
	columns := slices.DeleteFunc(slices.Clone(headed), func(column int) bool {
		return !slices.Contains(nucleotides, column)
	})
	switch {
	case len(columns) > 0: // the headings and the content agree
	case len(nucleotides) > 0 && slices.ContainsFunc(headed, s.inCapitals):
		return 0, fmt.Errorf("column %d holds nucleotides, but column %d is headed as the sequence: %w",
			nucleotides[0]+1, headed[0]+1, ErrWhichColumn)
	case len(nucleotides) > 0:
		columns = nucleotides
		if len(columns) == 1 && !s.title(columns[0]).label.has(looseLabel) {
			columns = slices.Sorted(slices.Values(append(s.longerAlternatives(columns[0]), columns[0])))
		}
	case len(headed) > 0:
		columns = headed
	default:
		return s.columnAfterNames()
	}
	if len(columns) > 1 {
		return 0, fmt.Errorf("columns %d and %d both look like sequences: put one pattern on each row, or %w",
			columns[0]+1, columns[1]+1, ErrWhichColumn)
	}
	return columns[0], nil
}

func (s *sheet) chosenColumn() (int, error) { return s.columnOf(s.choice, "patterns") }

// columnOf returns the one column that c names. The parameter what describes the column's content, for the
// error message.
func (s *sheet) columnOf(c choice, what string) (int, error) {
	columns := s.where(func(column int) bool { return column+1 == c.number || c.isHeading(s.title(column).text) })
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1:
		return 0, fmt.Errorf("columns %d and %d are both headed %q: give a number",
			columns[0]+1, columns[1]+1, c.heading)
	case c.number > 0:
		return 0, fmt.Errorf("there is no column %d: the last is %d", c.number, len(s.columns))
	}
	return 0, fmt.Errorf("no column of %s is headed %q", what, c.heading)
}

// columnAfterNames returns the patterns' column if neither a heading nor nucleotides show it. That happens
// with peptides and very short patterns, which could be names. It takes the second column that is not empty,
// and returns an error if another column looks more like peptides.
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

// checkColumns returns an error if a searched column is headed as 3′ to 5′. Unless the user has chosen the
// column, it also warns of other columns that hold nucleotides.
func (s *sheet) checkColumns(searched ...int) error {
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
