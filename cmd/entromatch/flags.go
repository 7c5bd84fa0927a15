package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

var embeddedModels = map[string]func() *model.Model{
	"default": model.Default, "dna": model.DNA, "protein": model.Protein, "english": model.English,
	"paper-dna": model.PaperDNA, "paper-english": model.PaperEnglish,
}

func embeddedNames() []string { return slices.Sorted(maps.Keys(embeddedModels)) }

func addModelFlag(cmd *cobra.Command, name *string, fallback string) {
	cmd.Flags().StringVar(name, "model", fallback, "a model file, or one of "+strings.Join(embeddedNames(), ", "))
	_ = cmd.RegisterFlagCompletionFunc("model", cobra.FixedCompletions(embeddedNames(), cobra.ShellCompDirectiveDefault))
}

func loadModel(name string) (m *model.Model, err error) {
	if embedded, ok := embeddedModels[name]; ok {
		return embedded(), nil
	}
	err = readFile(name, func(file *os.File) (err error) {
		m, err = model.Load(file)
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the model %q is neither a file nor one of %s", name, strings.Join(embeddedNames(), ", "))
	}
	return m, err
}

func addAlgorithmsFlag(cmd *cobra.Command, names *[]string, usage string) {
	cmd.Flags().StringSliceVarP(names, "algorithms", "a", nil, usage)
	var all []string
	for _, s := range match.Algorithms() {
		all = append(all, s.Name())
	}
	offerChoices(cmd, "algorithms", all...)
}

func offerChoices(cmd *cobra.Command, flag string, choices ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

func addPlainFlag(cmd *cobra.Command, plain *bool) {
	cmd.Flags().BoolVar(plain, "plain", false, "take files as plain text, even if they look like FASTA or FASTQ")
}

func algorithmsNamed(names []string) ([]match.Searcher, error) {
	searchers := make([]match.Searcher, len(names))
	for i, name := range names {
		var err error
		if searchers[i], err = match.ByName(name); err != nil {
			return nil, err
		}
	}
	return searchers, nil
}
