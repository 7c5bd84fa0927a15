package main

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/internal/lab"
	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/internal/report"
	"github.com/entromatch/entromatch/match"
)

type compareFlags struct {
	report                      reportFlags
	preset, alphabet, model     string
	patternLengths, textLengths string
	algorithms                  []string
	patterns, rounds            int
	seed                        uint64
	base, modulus               uint32
	plain, asCSV, asJSON        bool
}

func compareCommand() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:   "compare [TEXT]",
		Short: "Measure the algorithms side by side",
		Long: `Measure the algorithms side by side: time, memory, comparisons and more.

The text is a FASTA, FASTQ or plain file, random over an alphabet, or by default the
genome of phage lambda. Patterns are drawn from it. Flags change what the preset
says. Lengths are lists of numbers and ranges: 2,4,10..20,50..500+5,4..1024x2.`,
		Example: `  entromatch compare --html report.html
  entromatch compare -a bm,qs,qgram --pattern-lengths 4..256x2 --csv genome.fa
  entromatch compare --random 01 --text-lengths 1000..1000000x10 --pattern-lengths 16
  entromatch compare --preset pattern-length --plots figures bible.txt`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.preset, "preset", lab.Presets[0].Name, "one of "+strings.Join(lab.PresetNames(), ", "))
	flags.StringVar(&f.alphabet, "random", "", "use a random text over these bytes, such as ACGT")
	flags.StringVar(&f.patternLengths, "pattern-lengths", "", "the patterns' lengths")
	flags.StringVar(&f.textLengths, "text-lengths", "", "how much of the text to search")
	flags.IntVarP(&f.patterns, "patterns", "n", 0, "patterns for each pair of lengths")
	flags.IntVar(&f.rounds, "rounds", 0, "how often each search is timed")
	flags.Uint64Var(&f.seed, "seed", 0, "decides the patterns and a random text")
	flags.Uint32Var(&f.base, "kr-base", 256, "the base of Karp-Rabin's hash, with --kr-modulus")
	flags.Uint32Var(&f.modulus, "kr-modulus", 0, "a modulus for Karp-Rabin, such as 101, to see spurious hits")
	flags.BoolVar(&f.asCSV, "csv", false, "print each measurement as a row of CSV")
	flags.BoolVar(&f.asJSON, "json", false, "print the measurements and the statistics as JSON")
	addAlgorithmsFlag(cmd, &f.algorithms, "the algorithms to compare, which may include adaptive")
	addModelFlag(cmd, &f.model, "default")
	addPlainFlag(cmd, &f.plain)
	f.report.add(cmd)
	offerChoices(cmd, "preset", lab.PresetNames()...)
	cmd.MarkFlagsMutuallyExclusive("csv", "json")
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, paths []string) error {
	e, err := f.experiment(cmd, paths)
	if err == nil {
		err = e.Check()
	}
	if err != nil {
		return err
	}
	var result *lab.Result
	err = f.report.around(append(paths, f.model), func() (err error) {
		bar := newProgress("measuring")
		defer bar.clear()
		result, err = lab.Run(e, bar.steps)
		return err
	}, func() *report.Page { return report.Comparison(result) })
	switch {
	case err != nil || f.report.html == standardStream:
		return err
	case f.asCSV:
		return result.WriteCSV(os.Stdout)
	case f.asJSON:
		return newJSONEncoder(os.Stdout).Encode(result)
	}
	tables := [][][]string{result.Summary(), result.SlopeTable(), result.TestTable()}
	return writeTables(os.Stdout, slices.DeleteFunc(tables, func(rows [][]string) bool { return len(rows) == 1 })...)
}

func (f *compareFlags) experiment(cmd *cobra.Command, paths []string) (*lab.Experiment, error) {
	given := cmd.Flags().Changed
	preset, err := lab.PresetNamed(f.preset)
	if err != nil {
		return nil, err
	}
	var e lab.Experiment
	switch {
	case given("kr-base") && !given("kr-modulus"):
		return nil, errors.New("--kr-base needs --kr-modulus")
	case given("random") && len(paths) > 0:
		return nil, errors.New("give a file or --random, not both")
	case len(paths) > 0:
		texts, err := readCorpus(paths, f.plain)
		if err != nil {
			return nil, err
		}
		e = preset.On(texts[0].Name, texts[0].Bytes)
	case given("random"):
		e = preset.OnRandom(f.alphabet)
	case preset.RandomText > 0:
		e = preset.OnRandom("ACGT")
	default:
		if e = preset.On("phage lambda", lambda.Genome()); preset.WantsProse {
			warn("this preset is meant for a file of prose; phage lambda stands in for it")
		}
	}
	if e.Seed = f.seed; given("patterns") {
		e.Patterns = f.patterns
	}
	if given("rounds") {
		e.Rounds = f.rounds
	}
	return &e, cmp.Or(f.setAlgorithms(&e, given("kr-modulus")), e.Resize(f.patternLengths, f.textLengths))
}

func (f *compareFlags) setAlgorithms(e *lab.Experiment, ownHash bool) error {
	m, err := loadModel(f.model)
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
