package patternlist

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"
)

// table is a file whose format has been determined. Every implementation is built on a sheet, so its columns
// can be chosen by heading or by number.
type table interface {
	addTo(*List) error         // adds the table's patterns to a list
	allPairs() ([]Pair, error) // reads the table as primer pairs
}

// namedFormat is a format with rules of its own.
type namedFormat struct {
	// read fills an empty sheet from the rows and returns it as a table. For a file of
	// another format it returns nil, and neither warns nor changes the sheet.
	read func(*sheet, []row) (table, error)
	// separator is the separator that the format prescribes. If a file can be read with it, other separators
	// are ordinary characters, however often they occur.
	separator rune
}

var namedFormats = []namedFormat{
	{readSampleSheet, ','}, {readVarVAMP, '\t'}, {readPrimerBED, '\t'}, {readIpcress, '\t'},
}

// readTable parses text as a table. It first tries each named format with that format's own separator. If
// none fits, it uses the separator that most lines have, since a spreadsheet may have saved a named format
// with another. It guesses at the layout only if the text is in no named format.
func readTable(text []byte, chosen choices, warn func(string)) (table, error) {
	s := &sheet{separator: separatorOf(text), choices: chosen, warn: warn}
	var asNamed error // why the file is invalid in a named format that it seems to have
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

// fitsStartOf reports whether text starts as a valid file of format f. An error means that the text seems to
// have the format, but is invalid. It reads only the first lines, so that a long list is not split once for
// each format.
func (f namedFormat) fitsStartOf(text []byte) (bool, error) {
	const enough = 32 << 10 // bytes
	if len(text) > enough {
		text = text[:bytes.LastIndexByte(text[:enough], '\n')+1]
	}
	rows, err := splitRows(text, f.separator)
	if err != nil {
		return false, nil // this error says nothing about the format
	}
	t, err := f.read(&sheet{separator: f.separator, warn: func(string) {}}, rows)
	return t != nil && err == nil, err
}

// leadingRows returns the rows among which a table must start: the first mostFrameRows rows, not counting
// comments.
func leadingRows(rows []row) []row {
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

// find returns the column of the first of headings that occurs in r, ignoring case, or noColumn.
func (r row) find(headings ...string) int {
	for _, heading := range headings {
		column := slices.IndexFunc(r.cells, func(c cell) bool {
			return strings.EqualFold(asIdentifier(c.text), heading)
		})
		if column >= 0 {
			return column
		}
	}
	return noColumn
}

// asIdentifier normalises a heading, so that "#Sample ID" matches Sample_ID.
func asIdentifier(heading string) string {
	return strings.ReplaceAll(strings.TrimLeft(heading, "# "), " ", "_")
}

// skipTitles checks the rows above a table of a named format. It warns that each is taken for a title, unless
// it is a comment, and returns an error for a row that holds a sequence.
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

// fill sets the sheet's heading, which may be empty, and adds the rows under it. It skips comments, and the
// repeats of the heading that concatenated files have.
func (s *sheet) fill(heading row, rows []row) {
	s.heading = convert(heading.cells, func(c cell) title { return title{c.text, labelOf(c.text)} })
	for _, r := range rows {
		switch {
		case slices.Equal(r.cells, heading.cells): // a repeat of the heading
		case r.comment:
			s.skipComment(r)
		default:
			s.rows = append(s.rows, r)
		}
	}
	s.profile = newProfile(s.rows)
}

// patternColumn returns the column that the user has chosen for the patterns, or else the format's own, which
// is the parameter standard.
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
