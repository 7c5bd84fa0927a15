// Package index is the subcommand that saves the k-mer index of a reference, so that filter need not build
// it again for each sample.
package index

import (
	"bufio"
	"cmp"
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/scan/reference"
)

type settings struct {
	files     seqflags.Files
	reference seqflags.Reference
}

// Command returns "entromatch index".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "index -o FILE [REFERENCE...]",
		Short: "Build a k-mer index of a reference, such as a host genome, for filter --reference",
		Long: `Build a k-mer index of a reference, such as a host genome, for filter --reference.

Opening an index is many times faster than indexing the FASTA again, and jobs on
one machine share its memory. An index works with any --min-entropy. An index that
is built with -m 1 also works with -m 0.`,
		Example: `  entromatch index -o host.idx host.fa.gz
  entromatch filter -v --reference host.idx --min-entropy 0.6 -o clean.fq.gz reads.fq.gz`,
		RunE: f.run,
	}
	cli.Group(cmd, "Reference", func(flags *pflag.FlagSet) {
		f.reference.AddK(flags, "the k-mer length, 11 to 64")
		flags.IntVarP(&f.reference.Options.Mismatches, "max-mismatch", "m", 0,
			"0 or 1; with 1, the index also supports filter -m 1 (one mismatch in a k-mer)")
	})
	f.files.AddFewest(cmd, run, "the index to write")
	return cmd
}

func (f *settings) run(cmd *cobra.Command, paths []string) error {
	if !cmd.Flags().Changed("out-file") {
		return errors.New("the index needs a file: give -o, such as -o host.idx")
	}
	run, err := f.files.Open(paths)
	if err != nil {
		return err
	}
	f.reference.Options.MinHits = 1 // the builder refuses 0, and this subcommand has no --min-hits
	builder, err := f.reference.NewBuilder()
	if err := cmp.Or(err, reference.CheckIndexName(run.Output)); err != nil {
		return err
	}
	return run.Write([]string{run.Output}, func(outs []*bufio.Writer) error {
		built, err := run.LoadReference(builder, run.Paths)
		if err == nil {
			_, err = built.WriteTo(outs[0])
		}
		return err
	})
}
