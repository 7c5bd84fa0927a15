// Package amplicon is the command that does PCR on paper.
package amplicon

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan/pcr"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

type settings struct {
	files               seqflags.Files
	differences         seqflags.Differences
	opts                pcr.Options
	primers             primers
	bed, showMismatches bool
	sequenceType        string

	pairs []patternlist.Pair
}

// Command returns "entromatch amplicon".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "amplicon {-F PRIMER -R PRIMER | -p FILE} [FILE...]",
		Short: "Write every product that pairs of primers would amplify",
		Long: `Write every product that pairs of primers would amplify.

Primers are given 5′ to 3′. IUPAC codes apply, and letter case is ignored. A product
is read from its forward primer, and its header has its place on the plus strand.
A read keeps its qualities. One record at a time is held in memory.`,
		Example: `  entromatch amplicon -F GTGYCAGCMGCCGCGGTAA -R GGACTACNVGGGTWTCTAAT genome.fa.gz
  entromatch amplicon -p primers.csv -m 2 --exact-3prime 3 --bed -M genome.fa`,
		RunE: f.run,
	}
	cli.Group(cmd, "Search", func(flags *pflag.FlagSet) {
		f.primers.addFlags(flags)
		f.differences.Add(flags)
		flags.IntVar(&f.opts.MinLength, "min-length", 0, "the shortest product, primers included")
		flags.IntVar(&f.opts.MaxLength, "max-length", pcr.UsualMaxLength, "the longest, for a pair that has no bound in its table")
		flags.BoolVarP(&f.opts.PlusOnly, "only-positive-strand", "P", false, "only products with the forward primer on the plus strand")
		flags.BoolVarP(&f.opts.Circular, "circular", "c", false, "records are circular")
		flags.BoolVar(&f.opts.AmbiguousText, "ambiguous-text", false, "IUPAC codes in the text, such as N, match too")
		flags.StringVarP(&f.sequenceType, "seq-type", "t", "", "")
	})
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.opts.TrimPrimers, "trim-primers", false, "leave the primers out")
		flags.BoolVar(&f.bed, "bed", false, "write BED6, and then the sequence")
		flags.BoolVarP(&f.showMismatches, "output-mismatches", "M", false, "add the mismatches in all, of the forward and of the reverse primer")
	})
	f.files.Add(cmd, run, true)
	return cmd
}

func (f *settings) run(cmd *cobra.Command, paths []string) error {
	noLength := fmt.Errorf("no product is %d to %d bases long, within any bounds that the table of primers gives: see --min-length and --max-length", f.opts.MinLength, f.opts.MaxLength)
	switch {
	case !slices.Contains([]string{"", "auto", "dna", "rna", "unlimit"}, strings.ToLower(f.sequenceType)):
		return fmt.Errorf("-t is %q, but primers amplify DNA or RNA: leave it out, or use locate for protein", f.sequenceType)
	case !cmd.Flags().Changed("max-length"):
		f.opts.MaxLength = 0
	case f.opts.MaxLength < 1:
		return noLength
	}
	run, err := f.files.Open(paths, f.primers.files...)
	if err != nil {
		return err
	}
	if f.pairs, err = f.primers.read(run.Warn); err != nil {
		return err
	}
	f.opts.Differences, f.opts.TextSize = f.differences.Get(), seqrun.TextSize(run.Paths, run.Reading.Workers)
	f.opts.UnnamedAreOne = true // their rows could not be told apart
	reaction, err := pcr.Compile(f.pairs, f.opts)
	if err != nil {
		return err
	} else if !reaction.CanHaveProduct() {
		return noLength
	}
	misses := reaction.NewMisses()
	err = run.Write([]string{run.Output}, func(outs []*bufio.Writer) error {
		return run.Each(outs, func(in stream.Input, outs []*bufio.Writer) error {
			for product, err := range reaction.Products(in, misses) {
				if err != nil {
					return err
				}
				if err := cmp.Or(f.write(run, outs[0], product), run.Flush(outs)); err != nil {
					return err
				}
			}
			return nil
		})
	})
	if err != nil {
		return err
	}
	for _, warning := range misses.Warnings() {
		run.Reading.Warn(warning)
	}
	return nil
}
