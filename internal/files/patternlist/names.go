package patternlist

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file decides which column of a table has the names, and which the labels (see List.LabelColumn). The
// field title.label is something else: what a heading means.

// resolveChoices turns the user's choices of the name and label columns into numbers. The heading must be
// known.
func (s *sheet) resolveChoices() error {
	for _, c := range []struct {
		chosen *choice
		what   string
	}{{&s.nameChoice, "names"}, {&s.labelChoice, "labels"}} {
		if *c.chosen == (choice{}) || len(s.rows) == 0 {
			continue
		}
		column, err := s.columnOf(*c.chosen, c.what)
		if err != nil {
			return err
		}
		*c.chosen = choice{number: column + 1}
	}
	return nil
}

// column returns the index, from 0, of a resolved choice, or noColumn if the user has made none.
func (c choice) column() int { return c.number - 1 }

// nameColumn returns the column of the names: the one that the user has chosen, or else the likeliest that is
// not among the given columns of sequences. It may return noColumn.
func (s *sheet) nameColumn(sequences ...int) int {
	if chosen := s.nameChoice.column(); chosen != noColumn {
		return chosen
	}
	columns := s.possibleNameColumns(sequences)
	if len(columns) == 0 {
		return noColumn
	}
	// A label, such as a gene, is shared by several rows. If it were also their name, their counts would be
	// added up. So prefer a column that tells more rows apart.
	if labels := s.labelChoice.column(); columns[0] == labels {
		distinctLabels := s.distinctCells(labels)
		for _, other := range columns {
			isHeadedAsName := other != labels && s.title(other).label.has(nameLabel)
			if distinct := s.distinctNames(other); distinct > distinctLabels ||
				distinct == distinctLabels && isHeadedAsName {
				return other
			}
		}
	}
	return columns[0]
}

// possibleNameColumns returns the columns, other than the given columns of sequences, that may hold the
// names, with the likeliest first. A column may be listed more than once.
func (s *sheet) possibleNameColumns(sequences []int) []int {
	columns := slices.Concat(s.headed(nameLabel), s.headed(looseLabel), s.where(s.isFilled))
	return slices.DeleteFunc(columns, func(column int) bool { return slices.Contains(sequences, column) })
}

// distinctCells returns the number of different texts in a column.
func (s *sheet) distinctCells(column int) int {
	seen := make(map[string]bool, len(s.rows))
	for _, r := range s.rows {
		seen[r.cell(column).text] = true
	}
	return len(seen)
}

// distinctNames is like distinctCells, but returns 0 for a column that cannot hold names because it has empty
// cells, sequences or measurements.
func (s *sheet) distinctNames(column int) int {
	isMeasurement := func(r row) bool {
		text := r.cell(column).text
		if !strings.Contains(text, ".") {
			return false
		}
		_, err := strconv.ParseFloat(text, 64)
		return err == nil
	}
	if s.column(column).filled < s.profile.rows || slices.Contains(s.candidates(), column) ||
		slices.ContainsFunc(s.rows, isMeasurement) {
		return 0
	}
	return s.distinctCells(column)
}

// warnOfSharedNames warns if rows share a name although they seem to be different things, as the guides of
// one gene are. It applies only to a list that is ForAssigning, where such rows count as one, and only if the
// user has not chosen the names' column.
func (s *sheet) warnOfSharedNames(list *List, sequences ...int) {
	names := s.nameColumn(sequences...)
	if !list.ForAssigning || names == noColumn || s.nameChoice != (choice{}) {
		return
	}
	if distinct := s.distinctCells(names); distinct < len(s.rows) {
		if better := s.betterNameColumn(distinct, sequences); better != noColumn {
			s.warnf("the list's %d rows have only %d names in %s, and rows that share a name count as one: "+
				"to count each by its %s, give that as %s",
				len(s.rows), distinct, s.columnName(names), s.columnName(better), list.NameColumnOption)
		}
	}
}

// betterNameColumn returns a column that tells more rows apart than the names do, of which there are
// distinctNames. It returns noColumn if the rows of one name seem to be alternative barcodes of one sample.
func (s *sheet) betterNameColumn(distinctNames int, sequences []int) int {
	for _, other := range s.possibleNameColumns(sequences) {
		if s.distinctNames(other) == len(s.rows) {
			return other
		}
	}
	// The patterns can serve as names. They are worth suggesting for a guide library, which is recognised by
	// its labels, or by a column such as a position or a score that differs among the rows of one name.
	isFiner := func(column int) bool { return s.distinctCells(column) > distinctNames }
	describesRows := func(column int) bool { return !slices.Contains(s.candidates(), column) && isFiner(column) }
	if len(sequences) == 1 && isFiner(sequences[0]) && (s.labelChoice != choice{} ||
		slices.ContainsFunc(s.possibleNameColumns(sequences), describesRows)) {
		return sequences[0]
	}
	return noColumn
}

// labeller returns a function that stores a row's label in list.Labels under a name. The function does
// nothing if the list asks for no labels. A name keeps its first label, and the first conflict gets a
// warning.
func (s *sheet) labeller(list *List) func(name string, r row) {
	column := s.labelChoice.column()
	if column == noColumn {
		return func(string, row) {}
	}
	if list.Labels == nil {
		list.Labels = make(map[string]string, len(s.rows))
	}
	warned := false
	return func(name string, r row) {
		if known, ok := list.Labels[name]; !ok {
			list.Labels[name] = strings.Clone(r.cell(column).text)
		} else if known != r.cell(column).text && !warned {
			warned = true
			s.warnf("line %d of the pattern list gives %.60q another label, but it keeps its first, %.60q",
				r.line, name, known)
		}
	}
}

// choices are the columns that the user has named for the patterns, the names and the labels.
type choices struct{ choice, nameChoice, labelChoice choice }

// choicesOf parses the user's choices: the parameter patterns, which names the patterns' column, and
// list.NameColumn and list.LabelColumn.
func choicesOf(list *List, patterns string) (c choices, err error) {
	if c.choice, err = parseChoice(patterns); err != nil {
		return c, err
	}
	if c.nameChoice, err = parseChoice(list.NameColumn); err != nil {
		return c, err
	}
	c.labelChoice, err = parseChoice(list.LabelColumn)
	return c, err
}

// refuseChoices returns an error if the user has chosen a name or label column for a file that offers no such
// choice. The parameter what describes the file in the message.
func (l *List) refuseChoices(what string) error {
	switch {
	case l.LabelColumn != "":
		return fmt.Errorf("%s has no column %q for the labels: give a table", what, l.LabelColumn)
	case l.NameColumn != "":
		return fmt.Errorf("%s has names of its own, and no column %q for them", what, l.NameColumn)
	}
	return nil
}
