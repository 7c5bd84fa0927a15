package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/internal/chart"
	"github.com/entromatch/entromatch/internal/report"
)

type reportFlags struct{ html, plots, plotFormat string }

func (f *reportFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.html, "html", "", "write a self-contained report with plots to this file")
	cmd.Flags().StringVar(&f.plots, "plots", "", "write each plot into this folder")
	cmd.Flags().StringVar(&f.plotFormat, "plot-format", "svg", "svg or png")
	offerChoices(cmd, "plot-format", chart.Formats...)
}

// around checks that the report can be written, does the work, and writes what page
// then returns, if the flags ask for it.
func (f *reportFlags) around(inputs []string, work func() error, page func() *report.Page) error {
	if !slices.Contains(chart.Formats, f.plotFormat) {
		return fmt.Errorf("unknown plot format %q, want svg or png", f.plotFormat)
	}
	if f.plots != "" {
		if err := os.MkdirAll(f.plots, 0o777); err != nil {
			return err
		}
	}
	var err error
	if f.html == "" {
		err = work()
	} else {
		err = writeFile(f.html, inputs, func(w io.Writer) error {
			if err := work(); err != nil {
				return err
			}
			return page().WriteHTML(w)
		})
	}
	if err != nil || f.plots == "" {
		return err
	}
	for name, figure := range page().Figures() {
		path := filepath.Join(f.plots, name+"."+f.plotFormat)
		if err := writeFile(path, inputs, func(w io.Writer) error { return figure.Write(w, f.plotFormat) }); err != nil {
			return err
		}
	}
	return nil
}
