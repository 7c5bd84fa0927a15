// Package validate is the subcommand that checks a model against new patterns and text. The validation
// itself is in model/train.
package validate

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/htmlreport"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/model/train"
)

type settings struct {
	cli.SampleFlags
	model string
}

// Command returns "entromatch validate".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "validate TEXT...",
		Short: "Check a model against new patterns and text",
		Long: `Check a model against new patterns and text.

validate repeats the model's training on the given texts. It prints how well the
two results agree in each class, and what the model's picks cost relative to the
best algorithm for each pattern. --metric, --draw, --lengths and --window default
to the settings that the model was trained with.`,
		Example: `  entromatch validate --model yeast.json --patterns 1000 candida.fa
  entromatch validate --model paper-english --patterns 2000 --json bible.txt`,
		Args: cli.Takes(1, -1, "one text or more"),
		RunE: f.run,
	}
	f.Add(cmd)
	f.Report.Add(cmd, run)
	cli.AddModelFlag(cmd, &f.model, "default")
	return cmd
}

func (f *settings) run(cmd *cobra.Command, paths []string) error {
	m, err := cli.LoadModel(f.model)
	if err != nil {
		return err
	}
	texts, err := cli.ReadCorpus(paths, f.Plain)
	if err != nil {
		return err
	}
	var v *train.Validation
	err = f.Report.Around(append(paths, f.model), func() (err error) {
		bar := cli.NewProgress("validating")
		defer bar.Clear()
		f.Options.Progress = bar.Steps
		v, err = train.Validate(cmd.Context(), m, texts, f.Options)
		return err
	}, func() *htmlreport.Page { return htmlreport.Model(m.Spec(), v) })
	if err != nil || f.Report.HTML == cli.StandardStream {
		return err
	}
	if v.SeenText {
		cli.Warn("the model was trained on one of these texts, so only the patterns are new")
	}
	if f.AsJSON {
		return cli.NewJSONEncoder(os.Stdout).Encode(v)
	}
	spec := m.Spec()
	return cli.WriteTables(os.Stdout, label.Agreements(&spec, v), label.Samples(&spec, v), label.Outcomes(v))
}
