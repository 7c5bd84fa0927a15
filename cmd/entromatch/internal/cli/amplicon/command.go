// Package amplicon is the subcommand for in-silico PCR.
//
// The search itself is in internal/scan/pcr. Here primers.go reads the primer pairs, write.go writes the
// products, and report.go writes the table of amplicon dropouts for --report.
package amplicon

import (
	"bufio"
	"errors"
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
	files                       seqflags.Files
	differences                 seqflags.Differences
	opts                        pcr.Options
	primers                     primers
	bed, showMismatches, report bool
	sequenceType                string

	pairs []patternlist.Pair
}

// Command returns "entromatch amplicon".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "amplicon {-F PRIMER -R PRIMER | -p FILE} [FILE...]",
		Short: "In-silico PCR: write the products of primer pairs, or report amplicon dropouts",
		Long: `In-silico PCR: write the products of primer pairs, or report amplicon dropouts.

Primers are given 5′ to 3′. IUPAC codes apply, and letter case is ignored. A product
starts at its forward primer, so one on the minus strand is reverse-complemented.
Its header gives its position on the plus strand. Products from FASTQ keep their
qualities. One record at a time is held in memory.

--report writes a row for each record and amplicon, with one of these statuses:
  ok        the amplicon has a product
  length    both primers have sites, but the product is too short or too long
  no_data   the record has N or another code where a primer belongs, or ends there
  mismatch  a primer's site is there, but differs more than the flags allow
  absent    no site was found that is better than chance`,
		Example: `  entromatch amplicon -F GTGYCAGCMGCCGCGGTAA -R GGACTACNVGGGTWTCTAAT genome.fa.gz
  entromatch amplicon -p primers.csv -m 2 --exact-3prime 3 --bed -M genome.fa
  entromatch amplicon -p primer.bed -m 2 --exact-3prime 3 --report genomes.fa.gz`,
		RunE: f.run,
	}
	cli.Group(cmd, "Search", func(flags *pflag.FlagSet) {
		f.primers.addFlags(flags)
		f.differences.Add(flags)
		flags.IntVar(&f.opts.MinLength, "min-length", 0, "the minimum length of a product, primers included")
		flags.IntVar(&f.opts.MaxLength, "max-length", pcr.UsualMaxLength,
			"the maximum length of a product, primers included; a bound in the primer table replaces the default")
		flags.BoolVarP(&f.opts.PlusOnly, "only-positive-strand", "P", false,
			"find only products whose forward primer is on the plus strand")
		flags.BoolVarP(&f.opts.Circular, "circular", "c", false,
			"treat records as circular, so that a product may cross the origin")
		flags.BoolVar(&f.opts.AmbiguousText, "ambiguous-text", false,
			"let IUPAC codes in the sequences, such as N, match too, if under half of a primer's site is N")
		flags.BoolP("ignore-case", "i", false, "") // amplicon always behaves as if -i and -d were given
		flags.BoolP("degenerate", "d", false, "")
		flags.StringVarP(&f.sequenceType, "seq-type", "t", "", "")
	})
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.report, "report", false, "write a table of which amplicons drop out in each record, and why")
		flags.BoolVar(&f.opts.TrimPrimers, "trim-primers", false, "trim the primers off each product")
		flags.BoolVar(&f.bed, "bed", false, "write BED6, with the product's sequence as a seventh column")
		flags.BoolVarP(&f.showMismatches, "output-mismatches", "M", false,
			"add the number of mismatches: in total, in the forward primer and in the reverse primer")
		flags.BoolVar(&f.showMismatches, "show-mismatches", false,
			"add the number of mismatches, in total and in each primer (alias of -M)")
	})
	const writesSequences = true
	f.files.Add(cmd, run, writesSequences)
	return cmd
}

func (f *settings) run(cmd *cobra.Command, paths []string) error {
	noLength := fmt.Errorf("no product is %d to %d bases long, within any bounds that the table of primers gives: "+
		"see --min-length and --max-length", f.opts.MinLength, f.opts.MaxLength)
	switch {
	case !slices.Contains([]string{"", "auto", "dna", "rna", "unlimit"}, strings.ToLower(f.sequenceType)):
		return fmt.Errorf("-t is %q, but primers amplify DNA or RNA: leave it out, or use locate for protein",
			f.sequenceType)
	case f.report && f.bed:
		return errors.New("--report writes a table of its own: leave out --bed")
	case !cmd.Flags().Changed("max-length"):
		f.opts.MaxLength = 0 // so that a bound in the primer table can replace the default
	case f.opts.MaxLength < 1:
		return noLength
	}
	run, err := f.files.Open(paths, f.primers.paths()...)
	if err != nil {
		return err
	}
	if f.pairs, err = f.primers.read(run.Warn); err != nil {
		return err
	}
	f.opts.Differences, f.opts.TextSize = f.differences.Get(), seqrun.TextSize(run.Paths, run.Reading.Workers)
	// The products of pairs without a name cannot be told apart, so those pairs count as one amplicon. A
	// report numbers the pairs, and can keep them apart.
	f.opts.UnnamedAreOne = !f.report
	reaction, err := pcr.Compile(f.pairs, f.opts)
	if err != nil {
		return err
	} else if !reaction.CanHaveProduct() {
		return noLength
	}
	misses := reaction.NewMisses()
	err = run.Write([]string{run.Output}, func(outs []*bufio.Writer) error {
		write := f.writeProducts
		if f.report {
			write = f.writeReport
			_ = cli.Row(reportHeading).End(outs[0]) // a bufio.Writer returns the error again later
		}
		return run.Each(outs, func(in stream.Input, outs []*bufio.Writer) error {
			return write(run, reaction, in, misses, outs)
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
