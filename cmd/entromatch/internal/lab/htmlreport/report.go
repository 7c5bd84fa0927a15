// Package htmlreport lays out figures and tables as one self-contained HTML page. [Comparison] builds the
// [Page] for an experiment, and [Model] the one for a model and its validation. Package chart draws the
// figures, and page.html is the template.
package htmlreport

import (
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"
	"iter"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/chart"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
)

// Page is a report.
type Page struct {
	Title    string
	Facts    [][2]string // names and values, for the top of the page
	Sections []Section
}

// Section has figures, a table, or both.
type Section struct {
	Title, Text string
	Figures     []Figure
	Table       [][]string // the first row is the heading
}

// Figure is a chart with a name. Name is in lower-case words, and also gives the chart's file name under
// --plots.
type Figure struct {
	Name string
	*chart.Figure
}

// Figures yields each figure of the page with its file name, which has no extension.
func (p *Page) Figures() iter.Seq2[string, *chart.Figure] {
	return func(yield func(string, *chart.Figure) bool) {
		for _, section := range p.Sections {
			for _, figure := range section.Figures {
				if !yield(strings.ReplaceAll(figure.Name, " ", "-"), figure.Figure) {
					return
				}
			}
		}
	}
}

// addTable adds a section with a table, unless rows has only a heading.
func (p *Page) addTable(title, text string, rows [][]string) {
	if len(rows) > 1 {
		p.Sections = append(p.Sections, Section{Title: title, Text: text, Table: rows})
	}
}

//go:embed page.html
var pageTemplate string

// WriteHTML writes the page.
func (p *Page) WriteHTML(w io.Writer) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"printable": label.Printable,
		// The SVG writer escapes all text in a figure.
		"svg": func(f Figure) template.HTML { return template.HTML(f.SVG()) },
	}).Parse(pageTemplate)
	if err != nil {
		return fmt.Errorf("the report's template: %w", err)
	}
	return page.Execute(w, p)
}
