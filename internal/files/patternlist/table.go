package patternlist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// sheet holds a table's rows of patterns, and what is known about its columns.
type sheet struct {
	profile
	choices
	rows           []row
	heading        []title // nil if there is none
	guessedHeading bool    // heading comes from a row that was taken for a title
	separator      rune
	explained      []int // columns that are not searched, and need no further warning
	warn           func(string)
	droppedMarks   bool // the warning about dropped marks has been given
}

// title is a column's heading, with its meanings (see labels.go). It is not a title above the table, which is
// a titleRow.
type title struct {
	text  string
	label label
}

func (s *sheet) warnf(format string, args ...any) { s.warn(fmt.Sprintf(format, args...)) }

// guessLayout fills the sheet from the rows of a table that has no named format. The sheet may end up with no
// rows.
func (s *sheet) guessLayout(rows []row) error {
	s.rows = rows
	if s.removeFrame(); len(s.rows) == 0 {
		return nil
	}
	// R writes row numbers without a heading of their own.
	if first := s.rows[0]; isInteger(first.cells[0].text) && len(first.cells) == len(s.heading)+1 &&
		s.title(0).label.has(nameLabel) {
		s.heading = slices.Insert(s.heading, 0, title{})
	}
	s.profile = newProfile(s.rows)
	return s.refuseBareBED()
}

// addTo adds the sheet's patterns to list: both primers of each row if the table has a forward and a reverse
// column, and otherwise one column.
func (s *sheet) addTo(list *List) error {
	if len(s.rows) == 0 {
		return nil
	}
	// In a list of patterns, "forward" and "reverse" may head columns of anything, so check their content
	// too.
	if forward, reverse, ok := s.headedPair(); ok && s.choice == (choice{}) &&
		s.holdsNucleotides(forward) && s.holdsNucleotides(reverse) {
		return s.addBothPrimers(list, forward, reverse)
	}
	column, err := s.sequenceColumn()
	if err != nil {
		return s.rows[0].fail(err)
	}
	s.warnOfSharedNames(list, column)
	return s.addColumn(list, column, textIn(s.nameColumn(column)))
}

// textIn returns a function that gives a row's text in column.
func textIn(column int) func(row) string {
	return func(r row) string { return r.cell(column).text }
}

// addColumn adds the pattern in column of every row to list, or fails. nameOf gives a row's name, unless the
// user has chosen a column for the names.
func (s *sheet) addColumn(list *List, column int, nameOf func(row) string) error {
	if err := s.checkColumns(column); err != nil {
		return err
	}
	if err := s.refuseAnchors(list, column); err != nil {
		return err
	}
	if chosen := s.nameChoice.column(); chosen != noColumn { // this overrides a named format's own names too
		nameOf = textIn(chosen)
	}
	label, expectCodes := s.labeller(list), s.holdsNucleotides(column)
	for _, r := range s.rows {
		name, c := nameOf(r), r.cell(column)
		// A row may hold just a sequence, in another column.
		if only, lone := r.lone(); lone && c.shape == blank && newProfile([]row{r}).holdsNucleotides(len(r.cells)-1) {
			name, c = "", only
		}
		sequence, err := s.sequence(r, c)
		if err != nil {
			return err
		}
		if expectCodes && c.shape != codes {
			s.warnf("line %d of the pattern list, %.60q, is searched for "+
				"although it is not nucleotides as the others are", r.line, c.text)
			expectCodes = false
		}
		list.Add(name, sequence)
		label(cmp.Or(name, string(sequence)), r)
	}
	return nil
}

// ErrAnchored is wrapped in the error for a pattern that starts with ^, as an anchored adapter does in
// cutadapt.
var ErrAnchored = errors.New("leave out the ^")

// refuseAnchors returns an error if list is ForAssigning and a cell in one of the given columns starts with ^.
func (s *sheet) refuseAnchors(list *List, columns ...int) error {
	for i := 0; i < len(s.rows) && list.ForAssigning; i++ {
		for _, column := range columns {
			if text := s.rows[i].cell(column).text; strings.HasPrefix(text, "^") {
				return s.rows[i].fail(fmt.Errorf("%.60q is no sequence: %w", text, ErrAnchored))
			}
		}
	}
	return nil
}

// sequence returns the residues in c, which is a cell of r. It warns of a cell that may mean a missing value,
// and once for each sheet of marks, such as cut sites, that it drops (see marks.go).
func (s *sheet) sequence(r row, c cell) ([]byte, error) {
	sequence, err := sequenceIn(c.text)
	switch {
	case err != nil:
		return nil, r.fail(err)
	case slices.Contains([]string{"NA", "NaN", "nan", "TBA", "TBD"}, c.text):
		s.warnf("line %d of the pattern list has %s, which is searched for but may mean a missing value",
			r.line, c.text)
	case !s.droppedMarks && len(sequence) != len(c.text) && withoutMarks(c.text) != withoutEnds(c.text):
		s.droppedMarks = true
		s.warnf("end modifications, bonds (*) and cut marks are dropped from the pattern list: "+
			"line %d, %.60q, is searched as %.60s", r.line, c.text, sequence)
	}
	return sequence, nil
}
