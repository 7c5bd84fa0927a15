package cli

import (
	"bufio"
	"bytes"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
)

// Row is a line of tab-separated output that is being built. Every method but End appends a tab and one
// field, and returns the longer row.
type Row []byte

// NewRow starts a row with name as its first field, as [Row.Name] would write it. The row is built in the
// unused part of out's buffer, so nothing else may be written to out before [Row.End].
func NewRow(out *bufio.Writer, name []byte) Row {
	return appendName(out.AvailableBuffer(), name)
}

// Name appends a field that may hold any bytes. Control characters become spaces.
func (r Row) Name(name []byte) Row { return appendName(append(r, '\t'), name) }

// NewTableRow is like [NewRow], but escapes the first field as [Row.Cell] does.
func NewTableRow(out *bufio.Writer, name []byte) Row { return appendCell(out.AvailableBuffer(), name) }

// Cell is like [Row.Name], but also escapes a field that a spreadsheet would run as a formula, or that a
// CSV reader would take for a quoted one. It is for entromatch's own tables. Formats that another program
// prescribes, such as BED, use Name.
func (r Row) Cell(name []byte) Row { return appendCell(append(r, '\t'), name) }

func appendCell(r Row, name []byte) Row {
	start := len(r)
	r = appendName(r, name)
	if !label.StartsLikeFormula(r[start:]) && !bytes.HasPrefix(bytes.TrimSpace(r[start:]), []byte(`"`)) {
		return r
	}
	cell := label.AsText(string(r[start:]))
	if strings.Contains(cell, `"`) {
		cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return append(r[:start], cell...)
}

// Text appends a field as it is. text must not hold control characters, except tabs that separate further
// fields.
func (r Row) Text(text string) Row { return append(append(r, '\t'), text...) }

// Bytes is like [Row.Text] for a byte slice.
func (r Row) Bytes(text []byte) Row { return append(append(r, '\t'), text...) }

// Number adds n in decimal.
func (r Row) Number(n int64) Row { return strconv.AppendInt(append(r, '\t'), n, 10) }

// End writes the row and its line end.
func (r Row) End(out *bufio.Writer) error {
	_, err := out.Write(append(r, '\n'))
	return err
}

func appendName(r Row, name []byte) Row {
	r = append(r, name...)
	OneField(r[len(r)-len(name):])
	return r
}

// OneField replaces each control character of name by a space, in place.
func OneField(name []byte) []byte {
	for i, b := range name {
		if b < ' ' {
			name[i] = ' '
		}
	}
	return name
}

// OrDot returns field, or "." if it is empty. Programs that read BED or GTF stop at an empty field.
func OrDot(field []byte) []byte {
	if len(field) == 0 {
		return []byte(".")
	}
	return field
}
