// Package index is the command that saves a reference, so that filter need not build it for each sample.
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
		Short: "Save a reference's k-mers, for filter --reference",
		Long: `Save a reference's k-mers, for filter --reference.

An index opens many times faster than its FASTA is indexed, and the jobs on one
machine share its memory. One index serves every --min-entropy, and one that is
built with -m 1 serves -m 0 too.`,
		Example: `  entromatch index -o host.idx host.fa.gz
  entromatch filter -v --reference host.idx --min-entropy 0.6 -o clean.fq.gz reads.fq.gz`,
		RunE: f.run,
	}
	cli.Group(cmd, "Reference", func(flags *pflag.FlagSet) {
		f.reference.AddK(flags, "11 to 64")
		flags.IntVarP(&f.reference.Options.Mismatches, "max-mismatch", "m", 0, "1 lets a search allow a k-mer to differ in one base")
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
	f.reference.Options.MinHits = 1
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
