package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/internal/describe"
	"github.com/entromatch/entromatch/internal/report"
	"github.com/entromatch/entromatch/internal/table"
	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/model/train"
)

// sampleFlags are those that train and validate share.
type sampleFlags struct {
	opts   train.Options
	report reportFlags
	plain  bool
	asJSON bool
}

func (f *sampleFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVarP(&f.opts.Patterns, "patterns", "n", 0, "how many patterns to draw (default: the sample size for 95% and a margin of 1%)")
	flags.IntSliceVar(&f.opts.Lengths, "lengths", nil, "the patterns' lengths")
	flags.StringVar((*string)(&f.opts.Draw), "draw", "", "how to draw patterns: substrings or random")
	flags.StringVar((*string)(&f.opts.Metric), "metric", "", "what to measure: comparisons or time")
	flags.IntVar(&f.opts.Window, "window", 0, "bytes of text to search for each pattern, or -1 for all")
	flags.Uint64Var(&f.opts.Seed, "seed", 0, "decides which patterns are drawn")
	flags.BoolVar(&f.asJSON, "json", false, "print JSON in place of tables")
	addPlainFlag(cmd, &f.plain)
	f.report.add(cmd)
	offerChoices(cmd, "draw", string(model.Substrings), string(model.Random))
	offerChoices(cmd, "metric", string(model.Comparisons), string(model.Time))
}

type trainFlags struct {
	sampleFlags
	output     string
	algorithms []string
	paper      bool
}

func trainCommand() *cobra.Command {
	var f trainFlags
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
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	f.add(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "out-file", "o", "", "the model file to write, or - for standard output")
	flags.StringVar(&f.opts.Name, "name", "", "the model's name (default: the first text's)")
	flags.BoolVar(&f.paper, "paper", false, "start from the paper's method: seven algorithms, entropy alone, first quartile")
	flags.StringVar((*string)(&f.opts.Rule), "rule", "", "how to rank: mean-ratio or first-quartile")
	flags.BoolVar(&f.opts.IgnoreLength, "ignore-length", false, "class patterns by entropy alone")
	flags.IntVar(&f.opts.Entropy.Count, "classes", 0, "the number of entropy classes (default: fitted)")
	flags.Float64Var(&f.opts.Entropy.Width, "width", 0, "the width of an entropy class in bits (default: fitted)")
	addAlgorithmsFlag(cmd, &f.algorithms, "the algorithms to rank (default: all)")
	offerChoices(cmd, "rule", string(model.MeanRatio), string(model.FirstQuartile))
	_ = cmd.MarkFlagRequired("out-file")
	return cmd
}

func (f *trainFlags) options() (opts train.Options, err error) {
	opts = f.opts
	if opts.Algorithms, err = algorithmsNamed(f.algorithms); err != nil || !f.paper {
		return opts, err
	}
	paper := train.Paper()
	opts.Rule, opts.Window, opts.IgnoreLength = cmp.Or(opts.Rule, paper.Rule), cmp.Or(opts.Window, paper.Window), true
	if len(opts.Algorithms) == 0 {
		opts.Algorithms = paper.Algorithms
	}
	if len(opts.Lengths) == 0 {
		opts.Lengths = paper.Lengths
	}
	return opts, nil
}

func (f *trainFlags) run(cmd *cobra.Command, paths []string) error {
	opts, err := f.options()
	if err != nil {
		return err
	}
	if f.report.html != "" && fullPath(f.output) == fullPath(f.report.html) {
		return errors.New("the model and the report need files of their own")
	}
	texts, err := readCorpus(paths, f.plain)
	if err != nil {
		return err
	}
	bar := newProgress("training")
	opts.Name, opts.Progress = cmp.Or(opts.Name, texts[0].Name), bar.steps

	var m *model.Model
	// Training inside the write finds an unwritable path before the work, not after.
	trainInto := func(w io.Writer) (err error) {
		defer bar.clear()
		if m, err = train.Train(cmd.Context(), texts, opts); err != nil {
			return err
		}
		return m.Save(w)
	}
	err = f.report.around(paths, func() error { return writeFile(f.output, paths, trainInto) },
		func() *report.Page { return report.Model(m.Spec(), nil) })
	switch {
	case err != nil || f.output == standardStream || f.report.html == standardStream:
		return err
	case f.asJSON:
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
			describe.LengthClass(&spec, class.Length), describe.EntropyClass(&spec, class.Entropy),
			strconv.Itoa(class.Patterns), best.Algorithm, describe.Quartiles(best), strings.Join(next, " "),
		})
	}
	_, err := fmt.Fprintf(w, "%s: %d patterns in %d classes, ranked by %s of %s\n\n",
		table.Printable(spec.Name), spec.Training.Patterns, len(spec.Classes), spec.Training.Rule, spec.Training.Metric)
	return errors.Join(err, table.Write(w, rows))
}
