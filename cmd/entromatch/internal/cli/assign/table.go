package assign

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/strlist"
)

// table is the table of counts, with a row for each pattern name.
type table struct {
	names   *strlist.List
	columns []column
	// labelColumn is the value of --label-column, and the map labels has that column's cell for each name.
	labelColumn string
	labels      map[string]string
}

// write writes the table to out. It ignores write errors, which out returns again when it is flushed.
func (t *table) write(out *bufio.Writer) {
	heading := cli.Row("name")
	if _, err := strconv.Atoi(t.labelColumn); err == nil {
		heading = heading.Text("label") // the column is given by its number
	} else if t.labelColumn != "" {
		heading = heading.Cell([]byte(t.labelColumn))
	}
	for _, c := range t.columns {
		heading = heading.Cell([]byte(c.heading))
	}
	_ = heading.End(out)
	for i := range t.names.Len() {
		name := t.names.At(i)
		row := cli.NewTableRow(out, name)
		if t.labelColumn != "" {
			row = row.Cell(cli.OrDot([]byte(t.labels[string(name)])))
		}
		for _, c := range t.columns {
			count := int64(0)
			for _, s := range c.samples {
				count += s.byName[i]
			}
			row = row.Number(count)
		}
		_ = row.End(out)
	}
}

// warnOfMAGeCK warns of headings and cells that "mageck test" would fail on or misread. It checks only a
// table with --label-column, since that is the form which MAGeCK, a tool for CRISPR screens, reads.
func (t *table) warnOfMAGeCK(warn func(string)) {
	if t.labelColumn == "" {
		return
	}
	cells := []string{t.labelColumn}
	for _, c := range t.columns {
		cells = append(cells, c.heading)
	}
	isText := func(heading string) bool { _, err := strconv.ParseFloat(heading, 64); return err != nil }
	if !slices.ContainsFunc(cells[1:], isText) {
		warn("mageck test fails on a table whose columns of counts are all headed by numbers: " +
			"give other headings with --sample-names")
	}
	for i := range t.names.Len() {
		cells = append(cells, string(t.names.At(i)), t.labels[string(t.names.At(i))])
	}
	// A control character is written as a space.
	hasSpace := func(cell string) bool { return strings.ContainsFunc(cell, func(r rune) bool { return r <= ' ' }) }
	if at := slices.IndexFunc(cells, hasSpace); at >= 0 {
		warn(fmt.Sprintf("%.60q has a space, and mageck test splits rows at spaces, so it would misread the counts: "+
			"write _ for each space in the list and in --sample-names", cells[at]))
	}
}
