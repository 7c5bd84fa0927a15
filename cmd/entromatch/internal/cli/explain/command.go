package explain

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/model/train"
)

type settings struct {
	panel                seqflags.Patterns
	model, text          string
	algorithms           []string
	plain, asJSON, trace bool
}

// Command returns "entromatch explain".
func Command() *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "explain {PATTERN | -f PANEL} [TEXT]",
		Short: "Show which algorithm is picked for a pattern, or the plan of a multi-pattern search",
		Long: `Show a pattern's entropy and class, how the model ranks the algorithms for it,
and which one it picks.

Given a text, which is a FASTA, FASTQ or plain file, explain also shows each
algorithm's real counts beside the model's prediction. With --trace it shows each
step of the byte-wise algorithms on a text of up to 500 bytes.

With -f or -p, and locate's flags for matching, explain shows the plan for that
panel of patterns: the passes over the text that locate would make. Given a FASTA
or FASTQ file, it also times each pass.`,
		Example: `  entromatch explain GAATTC --model dna
  entromatch explain GAATTC --model dna genome.fa
  entromatch explain GCAGAGAG --trace -a bm --text GCATCGCAGAGAGTATACAGTACG
  entromatch explain -f guides.fa -m 3 --indels 1 genome.fa.gz`,
		Args: cli.Takes(0, 2, "at most a pattern and one text"),
		RunE: f.run,
	}
	cli.AddModelFlag(cmd, &f.model, "default")
	cli.AddPlainFlag(cmd, &f.plain)
	cmd.Flags().StringVar(&f.text, "text", "", "search this string, in place of a file")
	cmd.Flags().BoolVar(&f.trace, "trace", false, "show each alignment, the bytes compared and the shift")
	cli.AddAlgorithmsFlag(cmd, &f.algorithms, "the algorithms to trace (default: all byte-wise algorithms)")
	cli.GroupAll(cmd, onePattern)
	f.panel.AddMatching(cmd)
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.asJSON, "json", false, "print JSON in place of tables")
	})
	return cmd
}

// onePattern is the heading in --help for the flags that do not apply to a panel, which is the set of
// patterns from -p and -f.
const onePattern = "One pattern"

func (f *settings) run(cmd *cobra.Command, args []string) error {
	if f.panel.Given() {
		if name := cli.GivenOf(cmd, onePattern); name != "" {
			return fmt.Errorf("--%s is for one PATTERN, not for the panel of -f or -p", name)
		}
		return f.explainPanel(args)
	}
	if name := cli.GivenOf(cmd, seqflags.SearchFlags); name != "" {
		return fmt.Errorf("--%s goes with -f or -p", name)
	} else if len(args) == 0 {
		return errors.New("give a PATTERN, or a panel with -f")
	}
	pattern := []byte(args[0])
	if len(pattern) == 0 {
		return errors.New("the pattern is empty")
	}
	texts, err := cli.ReadCorpus(args[1:], f.plain)
	if err != nil {
		return err
	}
	if f.text != "" {
		texts = append(texts, train.Text{Bytes: []byte(f.text)})
	}
	switch {
	case len(texts) > 1:
		return errors.New("give a file or --text, not both")
	case f.trace && len(texts) == 0:
		return errors.New("--trace needs a file or --text")
	case f.trace:
		return f.printTraces(texts[0].Bytes, pattern)
	case len(f.algorithms) > 0:
		return errors.New("--algorithms goes with --trace")
	}
	m, err := cli.LoadModel(f.model)
	if err != nil {
		return err
	}
	e := Pattern(m, pattern)
	if len(texts) > 0 {
		e.Measure(texts[0].Bytes)
	}
	if f.asJSON {
		return cli.NewJSONEncoder(os.Stdout).Encode(e)
	}
	return cli.WriteTables(os.Stdout, e.Summary(), e.Table(len(texts) > 0))
}

func (f *settings) printTraces(text, pattern []byte) error {
	if len(f.algorithms) == 0 {
		f.algorithms = Traceable()
	}
	var traces []*Trace
	var tables [][][]string
	for _, name := range f.algorithms {
		trace, err := NewTrace(name, text, pattern)
		if err != nil {
			return err
		}
		traces = append(traces, trace)
		tables = append(tables, trace.Table())
	}
	if f.asJSON {
		return cli.NewJSONEncoder(os.Stdout).Encode(traces)
	}
	return cli.WriteTables(os.Stdout, tables...)
}
