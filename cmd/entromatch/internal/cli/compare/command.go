// Package compare is the subcommand that measures the algorithms side by side. It turns its flags into an
// [experiment.Experiment], runs that, and prints the result.
package compare

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/experiment"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/htmlreport"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match"
)

type settings struct {
	report                      cli.ReportFlags
	preset, alphabet, model     string
	patternLengths, textLengths string
	algorithms                  []string
	patterns, rounds            int
	seed                        uint64
	base, modulus               uint32
	plain, all, asCSV, asJSON   bool
}

// Command returns "entromatch compare".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "compare [TEXT]",
		Short: "Measure the algorithms side by side",
		Long: `Measure the algorithms side by side: time, memory, comparisons and more.

The text is a FASTA, FASTQ or plain file, a random text (--random), or by default
the genome of phage lambda. Patterns are drawn from the text. Flags override the
preset's settings. Lengths are lists of numbers and ranges, in which +5 is a step
and x2 a factor: 2,4,10..20,50..500+5,4..1024x2.`,
		Example: `  entromatch compare --html report.html
  entromatch compare -a bm,qs,qgram --pattern-lengths 4..256x2 --csv genome.fa
  entromatch compare --random 01 --text-lengths 1000..1000000x10 --pattern-lengths 16
  entromatch compare --preset pattern-length --plots figures bible.txt`,
		Args: cli.Takes(0, 1, "at most one text"),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.preset, "preset", experiment.Presets[0].Name,
		"the experiment to run: "+strings.Join(experiment.PresetNames(), ", "))
	flags.StringVar(&f.alphabet, "random", "", "use a random text over these bytes, such as ACGT")
	flags.StringVar(&f.patternLengths, "pattern-lengths", "", "the pattern lengths, such as 4,8,16 or 4..256x2")
	flags.StringVar(&f.textLengths, "text-lengths", "",
		"how many bytes of the text to search, such as 1000..1000000x10")
	flags.IntVarP(&f.patterns, "patterns", "n", 0,
		"how many patterns to draw for each combination of pattern length and text length")
	flags.IntVar(&f.rounds, "rounds", 0, "how often each search is timed")
	flags.Uint64Var(&f.seed, "seed", 0, "the random seed for the patterns and for a random text")
	flags.Uint32Var(&f.base, "kr-base", 256, "the base of Karp-Rabin's hash; needs --kr-modulus")
	flags.Uint32Var(&f.modulus, "kr-modulus", 0, "a modulus for Karp-Rabin, such as 101, to see spurious hits")
	flags.BoolVar(&f.all, "all", false,
		"print every algorithm's figures after the winners, even if there are more than eight")
	flags.BoolVar(&f.asCSV, "csv", false, "print each measurement as a row of CSV")
	flags.BoolVar(&f.asJSON, "json", false, "print the measurements and the statistics as JSON")
	cli.AddAlgorithmsFlag(cmd, &f.algorithms, "the algorithms to compare, which may include adaptive")
	cli.AddModelFlag(cmd, &f.model, "default")
	cli.AddPlainFlag(cmd, &f.plain)
	f.report.Add(cmd, run)
	cli.OfferChoices(cmd, "preset", experiment.PresetNames()...)
	return cmd
}

func (f *settings) run(cmd *cobra.Command, paths []string) error {
	if cmd.Flags().Changed("csv") && cmd.Flags().Changed("json") {
		return errors.New("--csv and --json are two forms of the same output: give only one of them")
	}
	e, err := f.experiment(cmd, paths)
	if err == nil {
		err = e.Check()
	}
	if err != nil {
		return err
	}
	var result *experiment.Result
	err = f.report.Around(append(paths, f.model), func() (err error) {
		bar := cli.NewProgress("measuring")
		defer bar.Clear()
		result, err = experiment.Run(e, bar.Steps)
		return err
	}, func() *htmlreport.Page { return htmlreport.Comparison(result) })
	switch {
	case err != nil || f.report.HTML == cli.StandardStream:
		return err
	case f.asCSV:
		return result.WriteCSV(os.Stdout)
	case f.asJSON:
		return cli.NewJSONEncoder(os.Stdout).Encode(result)
	}
	if result.Many() && !f.all {
		return cli.WriteTables(os.Stdout, result.Winners(), [][]string{
			{"Each algorithm's figures: --all, --csv or --html FILE."},
		})
	}
	// A table of one row has only its heading, and is left out.
	tables := [][][]string{result.Winners(), result.Summary(), result.SlopeTable(), result.TestTable()}
	return cli.WriteTables(os.Stdout,
		slices.DeleteFunc(tables, func(rows [][]string) bool { return len(rows) == 1 })...)
}

// experiment sets the preset up for the chosen text, and applies the flags that override it.
func (f *settings) experiment(cmd *cobra.Command, paths []string) (*experiment.Experiment, error) {
	given := cmd.Flags().Changed
	preset, err := experiment.PresetNamed(f.preset)
	if err != nil {
		return nil, err
	}
	var e experiment.Experiment
	switch {
	case given("kr-base") && !given("kr-modulus"):
		return nil, errors.New("--kr-base needs --kr-modulus")
	case given("random") && len(paths) > 0:
		return nil, errors.New("give a file or --random, not both")
	case len(paths) > 0:
		texts, err := cli.ReadCorpus(paths, f.plain)
		if err != nil {
			return nil, err
		}
		e = preset.On(texts[0].Name, texts[0].Bytes)
	case given("random"):
		e = preset.OnRandom(f.alphabet)
	case preset.RandomText > 0:
		e = preset.OnRandom("ACGT")
	default:
		e = preset.On("phage lambda", lambda.Genome())
		if preset.WantsProse {
			cli.Warn("this preset is meant for a file of prose; phage lambda stands in for it")
		}
	}
	e.Seed = f.seed
	if given("patterns") {
		e.Patterns = f.patterns
	}
	if given("rounds") {
		e.Rounds = f.rounds
	}
	return &e, cmp.Or(f.setAlgorithms(&e, given("kr-modulus")), e.Resize(f.patternLengths, f.textLengths))
}

// setAlgorithms sets e.Algorithms to those of --algorithms, or else rebuilds the preset's by name, so that
// adaptive uses --model. If ownHash is true, Karp-Rabin uses --kr-base and --kr-modulus.
func (f *settings) setAlgorithms(e *experiment.Experiment, ownHash bool) error {
	m, err := cli.LoadModel(f.model)
	if err != nil {
		return err
	}
	names := f.algorithms
	if len(names) == 0 {
		for _, s := range e.Algorithms {
			names = append(names, s.Name())
		}
	}
	e.Algorithms = make([]match.Searcher, len(names))
	for i, name := range names {
		switch {
		case name == "adaptive":
			e.Algorithms[i] = match.Adaptive(m)
		case name == "kr" && ownHash:
			e.Algorithms[i], err = match.KarpRabinWith(f.base, f.modulus)
		default:
			e.Algorithms[i], err = match.ByName(name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
