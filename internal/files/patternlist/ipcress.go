package patternlist

import (
	"errors"
	"slices"
	"strings"
)

// ipcressFields names the fields of a list for exonerate's ipcress. Such a list has no heading, and white
// space separates its fields.
var ipcressFields = []string{"name", "forward", "reverse", "min length", "max length"}

// words returns r with one cell for each of its words.
func (r row) words() row {
	r.cells = convert(strings.Fields(r.text()), classify)
	return r
}

func (r row) isIpcress() bool {
	return len(r.cells) == len(ipcressFields) && r.cells[1].shape == codes && r.cells[2].shape == codes &&
		isInteger(r.cells[3].text) && isInteger(r.cells[4].text)
}

// readIpcress is the namedFormat.read function for ipcress lists, which it recognises by their first row.
func readIpcress(s *sheet, rows []row) (table, error) {
	first := slices.IndexFunc(rows, func(r row) bool { return !r.comment })
	if s.separator != '\t' || first < 0 || !rows[first].words().isIpcress() {
		return nil, nil
	}
	split := slices.Clone(rows)
	for i, r := range rows {
		if r.comment {
			continue
		}
		if split[i] = r.words(); !split[i].isIpcress() {
			return nil, r.fail(errors.New("a row of an ipcress list needs a name, two primers, " +
				"and the product's least and greatest length"))
		}
	}
	s.fill(row{cells: convert(ipcressFields, classify)}, split)
	return ipcressList{s, len(rows[first].cells) > 1}, nil
}

// ipcressList is a table of primer pairs in the format of ipcress.
type ipcressList struct {
	*sheet
	hasTabs bool // with tabs, the file may be a spreadsheet's table whose numbers mean something else
}

func (l ipcressList) allPairs() ([]Pair, error) {
	if l.hasTabs {
		l.warn("the table is read as an ipcress list, whose columns 4 and 5 bound each product's length: " +
			"head the columns to say what they hold")
	}
	return l.sheet.allPairs()
}
