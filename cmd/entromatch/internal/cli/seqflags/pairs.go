package seqflags

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
)

// Sorting has the flags of the commands that sort records, or pairs of them, into two heaps.
type Sorting struct {
	Paired bool
	// Mate is an index in MateRules.
	Mate                         int
	Second, Rest, Rest2, Summary string

	mate string
}

// MateRules are the values of --mate.
var MateRules = []string{"either", "both", "1", "2"}

// Add gives cmd the flags. rest says which records go to --rest.
func (s *Sorting) Add(cmd *cobra.Command, rest string) {
	cli.Group(cmd, SearchFlags, func(flags *pflag.FlagSet) {
		flags.BoolVar(&s.Paired, "paired", false, "the records are pairs of mates")
		flags.StringVar(&s.mate, "mate", MateRules[0], "which mates must have a hit: either, both, 1 or 2")
	})
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.StringVarP(&s.Second, "out-file2", "O", "", "the file for the second mates")
		flags.StringVar(&s.Rest, "rest", "", "the file for the records that are "+rest)
		flags.StringVar(&s.Rest2, "rest2", "", "the file for their second mates")
		flags.StringVar(&s.Summary, "summary", "", "the file for the run's counts, as JSON")
	})
	cli.OfferChoices(cmd, "mate", MateRules...)
}

// Check takes the sequence files. With --paired, each two of them are mates.
func (s *Sorting) Check(cmd *cobra.Command, paths []string) error {
	given := cmd.Flags().Changed
	switch s.Mate = slices.Index(MateRules, s.mate); {
	case !s.Paired && (given("out-file2") || given("rest2")):
		return errors.New("-O and --rest2 go with --paired")
	case !s.Paired && given("mate"):
		return errors.New("--mate goes with --paired")
	case s.Mate < 0:
		return fmt.Errorf("--mate is %q, want either, both, 1 or 2", s.mate)
	case given("rest2") && !given("rest"):
		return errors.New("--rest2 needs --rest")
	}
	for i := 1; s.Paired && i < len(paths); i += 2 {
		if cli.SameInput(paths[i-1], paths[i]) {
			return fmt.Errorf("both mates are to be read from %s: give an interleaved file once", cli.DisplayName(paths[i]))
		}
	}
	return nil
}

// Nowhere is the index of an output that is not asked for.
const Nowhere = -1

// Outputs gathers the paths of a run's outputs.
type Outputs struct {
	Paths []string
	Cmd   *cobra.Command
}

// Add returns the index of a flag's file, or otherwise if the flag is not given.
func (o *Outputs) Add(flag, path string, otherwise int) int {
	if !o.Cmd.Flags().Changed(flag) {
		return otherwise
	}
	o.Paths = append(o.Paths, path)
	return len(o.Paths) - 1
}
