package patternlist

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"
)

// table is a file whose format is known. Each is built on a sheet, and so has its columns by heading and number.
type table interface {
	addTo(*List) error
	allPairs() ([]Pair, error)
}

// namedFormat is a format with rules of its own.
type namedFormat struct {
	// read fills an empty sheet from the rows and returns it as a table. For a file of
	// another format it returns nil, and neither warns nor changes the sheet.
	read func(*sheet, []row) (table, error)
	// separator is the one that the format prescribes. Other characters then mean nothing, however many a file has.
	separator rune
}

var namedFormats = []namedFormat{{readSampleSheet, ','}, {readVarVAMP, '\t'}, {readPrimerBED, '\t'}, {readIpcress, '\t'}}

// readTable guesses at the separator only if no named format can be read with its own, as after a
// spreadsheet has saved one. It guesses at the layout only if the format has no name.
func readTable(text []byte, chosen choices, warn func(string)) (table, error) {
	s := &sheet{separator: separatorOf(text), choices: chosen, warn: warn}
	var asNamed error // why the file is no good in a format that it seems to have
	for _, format := range namedFormats {
		if format.separator == s.separator {
			continue
		}
		fits, err := format.fitsStartOf(text)
		if asNamed = cmp.Or(asNamed, err); fits {
			s.separator = format.separator
			break
		}
	}
	rows, err := splitRows(text, s.separator)
	if err != nil {
		return nil, err
	}
	for _, format := range namedFormats {
		if t, err := format.read(s, rows); err != nil {
			return nil, err
		} else if t != nil {
			return t, s.resolveChoices()
		}
	}
	if asNamed != nil {
		return nil, asNamed
	}
	if err := s.guessLayout(rows); err != nil {
		return nil, err
	}
	return s, s.resolveChoices()
}

// fitsStartOf reads only the first lines, so that a long list is not split once for each format.
func (f namedFormat) fitsStartOf(text []byte) (bool, error) {
	const enough = 32 << 10
	if len(text) > enough {
		text = text[:bytes.LastIndexByte(text[:enough], '\n')+1]
	}
	rows, err := splitRows(text, f.separator)
	if err != nil {
		return false, nil // which says nothing of the format
	}
	t, err := f.read(&sheet{separator: f.separator, warn: func(string) {}}, rows)
	return t != nil && err == nil, err
}

// top returns the rows among which a table must start: comments, and no more others than a frame may have.
func top(rows []row) []row {
	others := 0
	for i, r := range rows {
		if !r.comment {
			others++
		}
		if others > mostFrameRows {
			return rows[:i]
		}
	}
	return rows
}

// find returns the column of the first of the headings that r has, in any letter case, or noColumn.
func (r row) find(headings ...string) int {
	for _, heading := range headings {
		if column := slices.IndexFunc(r.cells, func(c cell) bool { return strings.EqualFold(asIdentifier(c.text), heading) }); column >= 0 {
			return column
		}
	}
	return noColumn
}

// asIdentifier lets "#Sample ID" stand for Sample_ID.
func asIdentifier(heading string) string {
	return strings.ReplaceAll(strings.TrimLeft(heading, "# "), " ", "_")
}

// skipTitles warns of the rows above a table, and refuses those that may be patterns.
func (s *sheet) skipTitles(rows []row) error {
	for _, r := range rows {
		switch {
		case r.comment:
			s.skipComment(r)
		case r.holdsSequence():
			return r.fail(errors.New("this row holds a sequence, but is not laid out as the table below it"))
		default:
			s.warnOfTitle(r)
		}
	}
	return nil
}

func (r row) holdsSequence() bool {
	return slices.ContainsFunc(r.cells, func(c cell) bool { return c.evidence == certain })
}

// fill takes the rows under a heading, which may be empty. Joined files repeat their heading.
func (s *sheet) fill(heading row, rows []row) {
	s.heading = convert(heading.cells, func(c cell) title { return title{c.text, labelOf(c.text)} })
	for _, r := range rows {
		switch {
		case slices.Equal(r.cells, heading.cells):
		case r.comment:
			s.skipComment(r)
		default:
			s.rows = append(s.rows, r)
		}
	}
	s.profile = newProfile(s.rows)
}

// patternColumn is the format's own, unless the user chose another.
func (s *sheet) patternColumn(standard int) (int, error) {
	if s.choice != (choice{}) {
		return s.chosenColumn()
	}
	return standard, nil
}

// addNamed adds a pattern for every row, from the format's own column or the chosen one.
func (s *sheet) addNamed(list *List, standard int, name func(row) string) error {
	column, err := s.patternColumn(standard)
	if err != nil {
		return err
	}
	return s.addColumn(list, column, name)
}
