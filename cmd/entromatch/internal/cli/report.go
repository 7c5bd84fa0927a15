package cli

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/chart"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/htmlreport"
	"github.com/entromatch/entromatch/internal/files/output"
)

// ReportFlags holds the flags that ask for an HTML report, or for its plots as separate files.
type ReportFlags struct {
	HTML, plots, plotFormat string
	run                     *output.Run
}

// Add defines the flags on cmd. The report's files will be written through run.
func (f *ReportFlags) Add(cmd *cobra.Command, run *output.Run) {
	f.run = run
	cmd.Flags().StringVar(&f.HTML, "html", "", "write a self-contained report with plots to this file")
	cmd.Flags().StringVar(&f.plots, "plots", "", "write each plot into this folder")
	cmd.Flags().StringVar(&f.plotFormat, "plot-format", "svg", "the file format for --plots: svg or png")
	OfferChoices(cmd, "plot-format", chart.Formats...)
}

// WriteFile is like [WriteFiles] for a single file, which belongs to the same run as the report.
func (f *ReportFlags) WriteFile(path string, inputs []string, fill func(io.Writer) error) error {
	return WriteFiles(f.run, []string{path}, inputs, output.Settings{}, func(w []*bufio.Writer) error {
		return fill(w[0])
	})
}

// Around calls work(), and then writes the report that page() returns, as HTML, as plots or both, if the flags
// ask for it. An HTML file or plot folder that cannot be made is refused before work() is called. The report,
// the plots and the files that work() writes all change together, or none does. The report and the plots may
// not overwrite one of the inputs.
func (f *ReportFlags) Around(inputs []string, work func() error, page func() *htmlreport.Page) error {
	if !slices.Contains(chart.Formats, f.plotFormat) {
		return fmt.Errorf("unknown plot format %q, want svg or png", f.plotFormat)
	}
	return f.run.Together(func() error {
		if f.plots == "" {
			return f.writeHTML(inputs, work, page)
		}
		if err := f.run.MakeFolder(f.plots); err != nil {
			return err
		}
		if err := f.writeHTML(inputs, work, page); err != nil {
			return output.AmongOthers(err)
		}
		return f.writePlots(inputs, page())
	})
}

func (f *ReportFlags) writeHTML(inputs []string, work func() error, page func() *htmlreport.Page) error {
	if f.HTML == "" {
		return work()
	}
	err := f.WriteFile(f.HTML, inputs, func(w io.Writer) error {
		if err := work(); err != nil {
			return output.AmongOthers(err)
		}
		return page().WriteHTML(w)
	})
	if f.plots == "" && output.IsClosedPipe(err) {
		return nil // the files that work() wrote are complete, and must still get their final names
	}
	return err
}

func (f *ReportFlags) writePlots(inputs []string, page *htmlreport.Page) error {
	for name, figure := range page.Figures() {
		// filepath.Join would resolve ".." lexically, which is wrong after a symbolic link.
		path := f.plots + string(filepath.Separator) + name + "." + f.plotFormat
		fill := func(w io.Writer) error { return figure.Write(w, f.plotFormat) }
		if err := f.WriteFile(path, inputs, fill); err != nil {
			return output.AmongOthers(err)
		}
	}
	return nil
}
