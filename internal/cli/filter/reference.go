package filter

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/internal/scan"
)

// reference has the flags for selecting by k-mers.
type reference struct {
	paths []string
	opts  scan.ReferenceOptions
}

func (r *reference) addFlags(cmd *cobra.Command) {
	cli.Group(cmd, "Reference", func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&r.paths, "reference", nil, "select the records that share a k-mer with this FASTA or FASTQ; may be repeated")
		flags.IntVarP(&r.opts.K, "kmer-length", "k", scan.UsualK, "11 to 64; with -m 1, a k-mer may differ in one base")
		flags.IntVar(&r.opts.MinHits, "min-hits", 1, "at how many positions of a record a shared k-mer must start")
		flags.Float64Var(&r.opts.MinFraction, "min-fraction", 0, "the same as a share of its k-mers, up to 1")
	})
}

// check refuses a flag that would have no effect.
func (r *reference) check(flags *pflag.FlagSet, patterns *seqflags.Patterns) error {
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
		return refuse("goes with --reference", "kmer-length", "min-hits", "min-fraction")
	case !patterns.Given():
		err := refuse("is for the patterns of -p and -f, not for a reference",
			"indels", "exact-5prime", "exact-3prime", "degenerate", "ambiguous-text", "only-positive-strand", "circular", "pattern-column", "use-regexp", "model")
		if kind := flags.Lookup("seq-type").Value.String(); !slices.Contains([]string{"auto", "dna", "rna"}, strings.ToLower(kind)) {
			err = fmt.Errorf("-t is %q, but a reference is DNA or RNA", kind)
		}
		if err != nil {
			return err
		}
	}
	r.opts.Region = patterns.Options.Region
	if flags.Changed("max-mismatch") { // and not where --indels has implied it
		r.opts.Mismatches = patterns.Differences.Mismatches()
	}
	return r.opts.Check("-k", "-m", "--min-hits", "--min-fraction")
}

func (r *reference) load(files *seqflags.Files) (*scan.Reference, error) {
	var builder scan.ReferenceBuilder
	err := files.ReadOthers("reading the reference", r.paths, func(in seqflags.Input) error { return builder.Read(in.Reader, r.opts.K, in.How) })
	if err != nil {
		return nil, err
	}
	bar := cli.NewProgress("indexing the reference")
	bar.Visible = bar.Visible && !files.Quiet
	defer bar.Clear()
	return builder.Build(r.opts, files.Threads, func(done, total int) { bar.Steps(done/(total/100+1), 100) })
}
