package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/internal/explain"
)

type explainFlags struct {
	model         string
	plain, asJSON bool
}

func explainCommand() *cobra.Command {
	var f explainFlags
	cmd := &cobra.Command{
		Use:   "explain PATTERN [TEXT]",
		Short: "Show a pattern's entropy, class, ranking and pick",
		Long: `Show a pattern's entropy, class, ranking and pick.

Given a text, which is a FASTA, FASTQ or plain file, explain also puts each
algorithm's real counts beside the model's prediction.`,
		Example: `  entromatch explain GAATTC --model dna
  entromatch explain GAATTC --model dna genome.fa`,
		Args: cobra.RangeArgs(1, 2),
		RunE: f.run,
	}
	addModelFlag(cmd, &f.model, "default")
	addPlainFlag(cmd, &f.plain)
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON in place of tables")
	return cmd
}

func (f *explainFlags) run(_ *cobra.Command, args []string) error {
	pattern := []byte(args[0])
	if len(pattern) == 0 {
		return errors.New("the pattern is empty")
	}
	m, err := loadModel(f.model)
	if err != nil {
		return err
	}
	texts, err := readCorpus(args[1:], f.plain)
	if err != nil {
		return err
	}
	e := explain.Pattern(m, pattern)
	if len(texts) > 0 {
		e.Measure(texts[0].Bytes)
	}
	if f.asJSON {
		return newJSONEncoder(os.Stdout).Encode(e)
	}
	return writeTables(os.Stdout, e.Summary(), e.Table(len(texts) > 0))
}
