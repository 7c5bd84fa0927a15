package seqflags

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
)

// Sorting holds the flags of filter and assign, which split records or pairs between a main output and
// --rest. It includes the flags for paired reads.
type Sorting struct {
	Paired bool
	// Mate is the index in MateRules of the value of --mate. Check sets it.
	Mate int
	// These are the paths of -O, --rest, --rest2 and --summary.
	Second, Rest, Rest2, Summary string

	mate string
}

// MateRules are the values of --mate.
var MateRules = []string{"either", "both", "1", "2"}

// Add defines the flags on cmd. The parameter rest describes the records that go to --rest, for its help text.
func (s *Sorting) Add(cmd *cobra.Command, rest string) {
	cli.Group(cmd, SearchFlags, func(flags *pflag.FlagSet) {
		flags.BoolVar(&s.Paired, "paired", false, "the input is paired reads, in two files or interleaved in one")
		flags.StringVar(&s.mate, "mate", MateRules[0], "which mates must have a hit: either, both, 1 or 2")
	})
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.StringVarP(&s.Second, "out-file2", "O", "",
			"the output file for the second mates; without it, pairs are interleaved")
		flags.StringVar(&s.Rest, "rest", "", "the file for the records that are "+rest)
		flags.StringVar(&s.Rest2, "rest2", "", "the file for the second mates of the pairs that go to --rest")
		flags.StringVar(&s.Summary, "summary", "", "write the run's counts to this file, as JSON")
	})
	cli.OfferChoices(cmd, "mate", MateRules...)
}

// Check validates the flags, and sets s.Mate. paths are the sequence files. With --paired they are taken
// two at a time, and the two files of a pair must differ.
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
			return fmt.Errorf("both mates are to be read from %s: give an interleaved file once",
				cli.DisplayName(paths[i]))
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

// Add appends path to o.Paths and returns its index, if the user has set the named flag. If not, it returns
// the parameter otherwise, which is another output's index or [Nowhere].
func (o *Outputs) Add(flag, path string, otherwise int) int {
	if !o.Cmd.Flags().Changed(flag) {
		return otherwise
	}
	o.Paths = append(o.Paths, path)
	return len(o.Paths) - 1
}
