// Package train is the subcommand that ranks the algorithms on texts, and saves the ranking as a model. The
// training itself is in model/train.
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
the comparisons of every algorithm for substrings of 1 to 1,024 bytes, and searches
64 KiB of the text for each. An existing model file is replaced only once the new
one is complete.`,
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
	flags.StringVar(&f.Options.Name, "name", "", "the model's name (default: the name of the first text)")
	flags.BoolVar(&f.paper, "paper", false,
		"default to the paper's method: seven algorithms, classes by entropy alone, ranked by first quartile")
	flags.StringVar((*string)(&f.Options.Rule), "rule", "", "how to rank the algorithms: mean-ratio or first-quartile")
	flags.BoolVar(&f.Options.IgnoreLength, "ignore-length", false,
		"classify patterns by entropy alone, not also by length")
	flags.IntVar(&f.Options.Entropy.Count, "classes", 0, "the number of entropy classes (default: fitted)")
	flags.Float64Var(&f.Options.Entropy.Width, "width", 0, "the width of an entropy class in bits (default: fitted)")
	cli.AddAlgorithmsFlag(cmd, &f.algorithms, "the algorithms to rank (default: all)")
	cli.OfferChoices(cmd, "rule", string(model.MeanRatio), string(model.FirstQuartile))
	return cmd
}

// options returns the training options. With --paper, those that no flag sets follow the paper's method,
// which [train.Paper] describes.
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
	// Training runs inside the write, so that an unwritable path is refused before the work and not after
	// it.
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

// printModel prints a row for each class of the model, with its best algorithm and up to three runners-up.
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
