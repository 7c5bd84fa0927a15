package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/internal/files/input"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/model/train"
)

var embeddedModels = map[string]func() *model.Model{
	"default": model.Default, "dna": model.DNA, "protein": model.Protein, "english": model.English,
	"paper-dna": model.PaperDNA, "paper-english": model.PaperEnglish,
}

func embeddedNames() []string { return slices.Sorted(maps.Keys(embeddedModels)) }

// AddModelFlag adds --model.
func AddModelFlag(cmd *cobra.Command, name *string, fallback string) {
	cmd.Flags().StringVar(name, "model", fallback, "a model file, or one of "+strings.Join(embeddedNames(), ", "))
	OfferModels(cmd)
}

// OfferModels gives the shell the values of --model to complete.
func OfferModels(cmd *cobra.Command) {
	_ = cmd.RegisterFlagCompletionFunc("model", cobra.FixedCompletions(embeddedNames(), cobra.ShellCompDirectiveDefault))
}

// LoadModel takes a file, or the name of an embedded model.
func LoadModel(name string) (m *model.Model, err error) {
	if embedded, ok := embeddedModels[name]; ok {
		return embedded(), nil
	}
	err = ReadFile(name, func(file *os.File) (err error) {
		content, err := input.Decompress(file, WarnAbout(name, Warn))
		if err == nil {
			m, err = model.Load(content)
		}
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the model %q is neither a file nor one of %s", name, strings.Join(embeddedNames(), ", "))
	}
	return m, err
}

// AddAlgorithmsFlag adds --algorithms.
func AddAlgorithmsFlag(cmd *cobra.Command, names *[]string, usage string) {
	cmd.Flags().StringSliceVarP(names, "algorithms", "a", nil, usage)
	var all []string
	for _, s := range match.Algorithms() {
		all = append(all, s.Name())
	}
	OfferChoices(cmd, "algorithms", all...)
}

// OfferChoices gives the shell a flag's values to complete.
func OfferChoices(cmd *cobra.Command, flag string, choices ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// AddPlainFlag adds --plain.
func AddPlainFlag(cmd *cobra.Command, plain *bool) {
	cmd.Flags().BoolVar(plain, "plain", false, "take files as plain text, even if they look like FASTA or FASTQ")
}

// AlgorithmsNamed looks up built-in algorithms.
func AlgorithmsNamed(names []string) ([]match.Searcher, error) {
	searchers := make([]match.Searcher, len(names))
	for i, name := range names {
		var err error
		if searchers[i], err = match.ByName(name); err != nil {
			return nil, err
		}
	}
	return searchers, nil
}

// SampleFlags are those that train and validate share.
type SampleFlags struct {
	Options train.Options
	Report  ReportFlags
	Plain   bool
	AsJSON  bool
}

// Add gives cmd the flags.
func (f *SampleFlags) Add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVarP(&f.Options.Patterns, "patterns", "n", 0, "how many patterns to draw (default: the sample size for 95% and a margin of 1%)")
	flags.IntSliceVar(&f.Options.Lengths, "lengths", nil, "the patterns' lengths")
	flags.StringVar((*string)(&f.Options.Draw), "draw", "", "how to draw patterns: substrings or random")
	flags.BoolVar(&f.Options.Even, "even", false, "spread the substrings evenly over the entropy classes")
	flags.StringVar((*string)(&f.Options.Metric), "metric", "", "what to measure: comparisons or time")
	flags.IntVar(&f.Options.Window, "window", 0, "bytes of text to search for each pattern, or -1 for all")
	flags.Uint64Var(&f.Options.Seed, "seed", 0, "decides which patterns are drawn")
	flags.BoolVar(&f.AsJSON, "json", false, "print JSON in place of tables")
	AddPlainFlag(cmd, &f.Plain)
	OfferChoices(cmd, "draw", string(model.Substrings), string(model.Random))
	OfferChoices(cmd, "metric", string(model.Comparisons), string(model.Time))
}
