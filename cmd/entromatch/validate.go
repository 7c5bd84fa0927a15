package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/internal/describe"
	"github.com/entromatch/entromatch/internal/report"
	"github.com/entromatch/entromatch/internal/table"
	"github.com/entromatch/entromatch/model/train"
)

type validateFlags struct {
	sampleFlags
	model string
}

func validateCommand() *cobra.Command {
	var f validateFlags
	cmd := &cobra.Command{
		Use:   "validate TEXT...",
		Short: "Check a model against new patterns and text",
		Long: `Check a model against new patterns and text.

validate repeats the model's training on the texts. It prints how alike the two
results are in each class, and what the model's picks cost beside the best
algorithm for each pattern. Flags that are not given follow the model.`,
		Example: `  entromatch validate --model yeast.json --patterns 1000 candida.fa
  entromatch validate --model paper-english --patterns 2000 --json bible.txt`,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	f.add(cmd)
	addModelFlag(cmd, &f.model, "default")
	return cmd
}

func (f *validateFlags) run(cmd *cobra.Command, paths []string) error {
	m, err := loadModel(f.model)
	if err != nil {
		return err
	}
	texts, err := readCorpus(paths, f.plain)
	if err != nil {
		return err
	}
	var v *train.Validation
	err = f.report.around(append(paths, f.model), func() (err error) {
		bar := newProgress("validating")
		defer bar.clear()
		f.opts.Progress = bar.steps
		v, err = train.Validate(cmd.Context(), m, texts, f.opts)
		return err
	}, func() *report.Page { return report.Model(m.Spec(), v) })
	if err != nil || f.report.html == standardStream {
		return err
	}
	if v.SeenText {
		warn("the model was trained on one of these texts, so only the patterns are new")
	}
	if f.asJSON {
		return newJSONEncoder(os.Stdout).Encode(v)
	}
	spec := m.Spec()
	return writeTables(os.Stdout, describe.Agreements(&spec, v), describe.Samples(&spec, v), describe.Outcomes(v))
}

func writeTables(w io.Writer, tables ...[][]string) error {
	for i, rows := range tables {
		if i > 0 {
			if _, err := fmt.Fprintln(w); err != nil {
				return err
			}
		}
		if err := table.Write(w, rows); err != nil {
			return err
		}
	}
	return nil
}

func warn(message string) { fmt.Fprintln(os.Stderr, "entromatch: warning:", message) }
