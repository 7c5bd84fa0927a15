// Package cli holds what the commands share: opening files, flags, tables and progress.
// Each command is a package below it.
package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
)

// WriteTable prints rows in columns. The first row is the heading.
func WriteTable(w io.Writer, rows [][]string) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = label.Printable(cell)
		}
		if _, err := io.WriteString(columns, strings.Join(cells, "\t")+"\n"); err != nil {
			return err
		}
	}
	return columns.Flush()
}

// WriteTables prints tables with a blank line between them.
func WriteTables(w io.Writer, tables ...[][]string) error {
	for i, rows := range tables {
		if i > 0 {
			if _, err := fmt.Fprintln(w); err != nil {
				return err
			}
		}
		if err := WriteTable(w, rows); err != nil {
			return err
		}
	}
	return nil
}

// Warn prints a line on standard error.
func Warn(message string) { fmt.Fprintln(os.Stderr, "entromatch: warning:", message) }

// NewJSONEncoder indents for people.
func NewJSONEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder
}
