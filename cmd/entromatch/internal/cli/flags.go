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

// AddModelFlag adds --model to cmd, with fallback as its default.
func AddModelFlag(cmd *cobra.Command, name *string, fallback string) {
	cmd.Flags().StringVar(name, "model", fallback, "a model file, or one of "+strings.Join(embeddedNames(), ", "))
	OfferModels(cmd)
}

// OfferModels registers the embedded models as shell completions for --model.
func OfferModels(cmd *cobra.Command) {
	_ = cmd.RegisterFlagCompletionFunc("model",
		cobra.FixedCompletions(embeddedNames(), cobra.ShellCompDirectiveDefault))
}

// LoadModel returns the embedded model of that name, or else loads the model from the file of that name.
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
		return nil, fmt.Errorf("the model %q is neither a file nor one of %s",
			name, strings.Join(embeddedNames(), ", "))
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

// OfferChoices registers choices as the shell completions for a flag.
func OfferChoices(cmd *cobra.Command, flag string, choices ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// AddPlainFlag adds --plain.
func AddPlainFlag(cmd *cobra.Command, plain *bool) {
	cmd.Flags().BoolVar(plain, "plain", false, "read files as plain text, even if they look like FASTA or FASTQ")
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

// SampleFlags holds the flags that train and validate share: how to draw the sample of patterns, what to
// measure, and how to print the result.
type SampleFlags struct {
	Options train.Options
	Report  ReportFlags
	Plain   bool
	AsJSON  bool
}

// Add defines the flags on cmd, except those of f.Report.
func (f *SampleFlags) Add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVarP(&f.Options.Patterns, "patterns", "n", 0,
		"how many patterns to draw (default: enough for 95% confidence and a margin of 1%)")
	flags.IntSliceVar(&f.Options.Lengths, "lengths", nil, "the pattern lengths to draw, separated by commas")
	flags.StringVar((*string)(&f.Options.Draw), "draw", "", "how to draw patterns: substrings or random")
	flags.BoolVar(&f.Options.Even, "even", false, "spread the substrings evenly over the entropy classes")
	flags.StringVar((*string)(&f.Options.Metric), "metric", "", "what to measure: comparisons or time")
	flags.IntVar(&f.Options.Window, "window", 0, "how many bytes of text to search for each pattern, or -1 for all")
	flags.Uint64Var(&f.Options.Seed, "seed", 0, "the random seed for drawing patterns")
	flags.BoolVar(&f.AsJSON, "json", false, "print JSON in place of tables")
	AddPlainFlag(cmd, &f.Plain)
	OfferChoices(cmd, "draw", string(model.Substrings), string(model.Random))
	OfferChoices(cmd, "metric", string(model.Comparisons), string(model.Time))
}
