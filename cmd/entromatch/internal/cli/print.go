// Package cli holds what all subcommands share. Each subcommand is a package below it, and those for FASTA
// and FASTQ also share the packages seqflags and seqrun.
//
//   - files.go opens inputs and writes outputs, where "-" is standard input or output.
//   - flags.go and report.go define the flags that several subcommands have.
//   - help.go groups flags under headings in --help, and usage.go words the errors in a command line.
//   - names.go maps the library's options to flags, for errors and warnings.
//   - print.go prints aligned tables, row.go builds tab-separated rows, and progress.go draws the progress
//     bar.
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

// NewJSONEncoder returns an encoder that writes indented JSON to w.
func NewJSONEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder
}
