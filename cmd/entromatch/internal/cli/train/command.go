// Package train is the command that ranks the algorithms on texts, and saves the model.
package train

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/htmlreport"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/model/train"
)

type settings struct {
	cli.SampleFlags
	output     string
	algorithms []string
	paper      bool
}

// Command returns "entromatch train".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "train -o MODEL TEXT...",
		Short: "Rank the algorithms on your own texts, and save the model",
		Long: `Rank the algorithms on your own texts, and save the model.

A text is FASTA, FASTQ or plain, and may be compressed. By default, train counts
the comparisons of every algorithm for substrings of 1 to 1,024 bytes, each in
64 KiB of its text. An existing model is replaced only when the new one is whole.`,
		Example: `  entromatch train -o yeast.json yeast.fa.gz
  entromatch train -o here.json --metric time --patterns 2000 yeast.fa.gz
  entromatch train -o bible.json --paper --patterns 2000 bible.txt`,
		Args: cli.Takes(1, -1, "one text or more"),
		RunE: f.run,
	}
	f.Add(cmd)
	f.Report.Add(cmd, run)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "out-file", "o", "", "the model file to write, or - for standard output")
	flags.StringVar(&f.Options.Name, "name", "", "the model's name (default: the first text's)")
	flags.BoolVar(&f.paper, "paper", false, "start from the paper's method: seven algorithms, entropy alone, first quartile")
	flags.StringVar((*string)(&f.Options.Rule), "rule", "", "how to rank: mean-ratio or first-quartile")
	flags.BoolVar(&f.Options.IgnoreLength, "ignore-length", false, "class patterns by entropy alone")
	flags.IntVar(&f.Options.Entropy.Count, "classes", 0, "the number of entropy classes (default: fitted)")
	flags.Float64Var(&f.Options.Entropy.Width, "width", 0, "the width of an entropy class in bits (default: fitted)")
	cli.AddAlgorithmsFlag(cmd, &f.algorithms, "the algorithms to rank (default: all)")
	cli.OfferChoices(cmd, "rule", string(model.MeanRatio), string(model.FirstQuartile))
	return cmd
}

func (f *settings) options() (opts train.Options, err error) {
	opts = f.Options
	opts.Algorithms, err = cli.AlgorithmsNamed(f.algorithms)
	if err != nil || !f.paper {
		return opts, err
	}
	paper := train.Paper()
	opts.Rule = cmp.Or(opts.Rule, paper.Rule)
	opts.Window = cmp.Or(opts.Window, paper.Window)
	opts.IgnoreLength = true
	if len(opts.Algorithms) == 0 {
		opts.Algorithms = paper.Algorithms
	}
	if len(opts.Lengths) == 0 {
		opts.Lengths = paper.Lengths
	}
	return opts, nil
}

func (f *settings) run(cmd *cobra.Command, paths []string) error {
	if !cmd.Flags().Changed("out-file") {
		return errors.New("the model needs a file: give -o, or -o - for standard output")
	}
	opts, err := f.options()
	if err != nil {
		return err
	}
	texts, err := cli.ReadCorpus(paths, f.Plain)
	if err != nil {
		return err
	}
	bar := cli.NewProgress("training")
	opts.Name = cmp.Or(opts.Name, texts[0].Name)
	opts.Progress = bar.Steps

	var m *model.Model
	// Training inside the write finds an unwritable path before the work, not after.
	trainInto := func(w io.Writer) (err error) {
		defer bar.Clear()
		if m, err = train.Train(cmd.Context(), texts, opts); err != nil {
			return err
		}
		return m.Save(w)
	}
	err = f.Report.Around(paths, func() error { return f.Report.WriteFile(f.output, paths, trainInto) },
		func() *htmlreport.Page { return htmlreport.Model(m.Spec(), nil) })
	switch {
	case err != nil || f.output == cli.StandardStream || f.Report.HTML == cli.StandardStream:
		return err
	case f.AsJSON:
		return m.Save(os.Stdout)
	}
	return printModel(os.Stdout, m.Spec())
}

func printModel(w io.Writer, spec model.Spec) error {
	rows := [][]string{{"length", "entropy", "patterns", "best", "quartiles", "next"}}
	for _, class := range spec.Classes {
		var next []string
		for _, rank := range class.Ranking[1:min(len(class.Ranking), 4)] {
			next = append(next, rank.Algorithm)
		}
		best := class.Ranking[0]
		rows = append(rows, []string{
			label.LengthClass(&spec, class.Length), label.EntropyClass(&spec, class.Entropy),
			strconv.Itoa(class.Patterns), best.Algorithm, label.Quartiles(best), strings.Join(next, " "),
		})
	}
	_, err := fmt.Fprintf(w, "%s: %d patterns in %d classes, ranked by %s of %s\n\n",
		label.Printable(spec.Name), spec.Training.Patterns, len(spec.Classes), spec.Training.Rule, spec.Training.Metric)
	return errors.Join(err, cli.WriteTable(w, rows))
}
