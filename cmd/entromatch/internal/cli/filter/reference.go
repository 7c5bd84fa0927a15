package filter

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/internal/scan/reference"
)

// referenceFlags holds the flags for selecting records by the k-mers of a reference.
type referenceFlags struct {
	paths   []string
	builder *reference.Builder // set by check, unless paths is empty
	seqflags.Reference
}

func (r *referenceFlags) addFlags(cmd *cobra.Command) {
	cli.Group(cmd, "Reference", func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&r.paths, "reference", nil,
			"select the records that share a k-mer with this FASTA, FASTQ or index; may be repeated")
		flags.Float64Var(&r.Options.MinEntropy, "min-entropy", 0,
			"ignore k-mers with less entropy than this, from 0 to 1; 0.6 leaves out simple repeats")
		r.AddK(flags, "the k-mer length, 11 to 64; an index supplies its own; with -m 1, a k-mer may have one mismatch")
		flags.IntVar(&r.Options.MinHits, "min-hits", 1, "how many of a record's k-mers must be in the reference")
		flags.Float64Var(&r.Options.MinFraction, "min-fraction", 0,
			"what fraction of a record's k-mers must be in the reference, from 0 to 1")
	})
}

// check refuses flags that would have no effect, and sets r.builder if there is a reference.
func (r *referenceFlags) check(flags *pflag.FlagSet, patterns *seqflags.Patterns) (err error) {
	refuse := func(reason string, names ...string) error {
		for _, name := range names {
			if flags.Changed(name) {
				return fmt.Errorf("--%s %s", name, reason)
			}
		}
		return nil
	}
	switch {
	case len(r.paths) == 0 && !patterns.Given():
		return errors.New("there are no patterns: give -p or -f, or a --reference")
	case slices.Contains(r.paths, ""):
		return errors.New("--reference needs the name of a file")
	case len(r.paths) == 0:
		return refuse("goes with --reference", "kmer-length", "min-hits", "min-fraction", "min-entropy")
	case !patterns.Given():
		err := refuse("is for the patterns of -p and -f, not for a reference",
			"indels", "exact-5prime", "exact-3prime", "degenerate", "ambiguous-text", "only-positive-strand",
			"circular", "pattern-column", "use-regexp", "model")
		kind := flags.Lookup("seq-type").Value.String()
		if !slices.Contains([]string{"auto", "dna", "rna"}, strings.ToLower(kind)) {
			err = fmt.Errorf("-t is %q, but a reference is DNA or RNA", kind)
		}
		if err != nil {
			return err
		}
	}
	r.Options.Region = patterns.Options.Region
	if flags.Changed("max-mismatch") { // a limit that only --indels implies does not apply to k-mers
		r.Options.Mismatches = patterns.Differences.Get().Mismatches
	}
	r.builder, err = r.NewBuilder()
	return err
}
