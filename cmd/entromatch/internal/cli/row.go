package cli

import (
	"bufio"
	"bytes"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
)

// Row is a line of tab-separated output. Its methods each add a tab and a field.
type Row []byte

// NewRow starts a row in the spare room of out, with a name as its first field.
func NewRow(out *bufio.Writer, name []byte) Row {
	return appendName(out.AvailableBuffer(), name)
}

// Name adds what may hold any bytes.
func (r Row) Name(name []byte) Row { return appendName(append(r, '\t'), name) }

// NewTableRow is NewRow for a table of our own, whose first field is a [Row.Cell].
func NewTableRow(out *bufio.Writer, name []byte) Row { return appendCell(out.AvailableBuffer(), name) }

// Cell is Name for a table that may be opened in a spreadsheet, or by a reader of CSV. Those
// then take the name as text. Rows whose format another program prescribes use Name.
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

// Text adds what holds no control characters.
func (r Row) Text(text string) Row { return append(append(r, '\t'), text...) }

// Bytes is Text for a slice.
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

// OrDot stands in for an empty field of BED or GTF, at which other programs stop.
func OrDot(field []byte) []byte {
	if len(field) == 0 {
		return []byte(".")
	}
	return field
}
