// Package locate is the subcommand that finds patterns in FASTA and FASTQ, and writes the hits in the
// formats of seqkit locate. It also finds the off-target sites of CRISPR guides (guides.go).
//
// The search itself is in internal/scan/locate. rows.go formats the hits.
package locate

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"iter"

	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/files/output"
)

type settings struct {
	patterns seqflags.Patterns
	files    seqflags.Files
	layout
}

// Command returns "entromatch locate".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "locate {-p PATTERN | -f FILE} [FILE...]",
		Short: "Locate patterns in FASTA and FASTQ, as seqkit locate does",
		Long: `Locate patterns in FASTA and FASTQ, as seqkit locate does.

Hits may have mismatches (-m) and indels (--indels). With --pam, locate finds the
off-target sites of CRISPR guides.

Files may be compressed with gzip, zstd, xz, bzip2 or lz4. With no file, or -,
standard input is read. Both strands are searched. Positions count from 1, on the
plus strand, and include the end. Rows are sorted by record, start, pattern and
strand.`,
		Example: `  entromatch locate -p GAATTC,GGATCC genome.fa.gz
  entromatch locate -i -d -f primers.csv --bed -o sites.bed genome.fa
  entromatch locate -i -m 3 --bulges 1 --pam NGG -p GAGTCCGAGCAGAAGAAGAA genome.fa
  entromatch locate --indels 3 --cigar -p TTTCTGTTGGTGCTGATATTGCTGGG nanopore.fq.gz
  entromatch locate -p AGATCGGAAGAGC --count reads.fq.gz`,
		RunE: f.run,
	}
	f.patterns.Add(cmd)
	cli.Group(cmd, "Search", func(flags *pflag.FlagSet) {
		flags.BoolVarP(&f.patterns.Options.NonOverlapping, "non-greedy", "G", false,
			"skip a hit that overlaps the previous hit")
		addGuideFlags(flags, &f.patterns.Options.Guides)
	})
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.bed, "bed", false, "write BED6")
		flags.BoolVar(&f.gtf, "gtf", false, "write GTF")
		flags.BoolVar(&f.count, "count", false, "write how many hits each pattern has; to count reads, see assign")
		flags.BoolVarP(&f.hideMatched, "hide-matched", "M", false, "leave out the column of matched text")
		flags.BoolVar(&f.showMismatches, "show-mismatches", false,
			"add each hit's number of mismatches; with --count, a total for each number")
		flags.BoolVar(&f.cigar, "cigar", false,
			"add each hit's alignment as a CIGAR string (=, X, I, D) along the plus strand")
		flags.IntVarP(&f.longestShown, "max-len-to-show", "s", 0,
			"truncate the patterns and matched text in the output to this length")
	})
	const writesSequences = false
	f.files.Add(cmd, run, writesSequences)
	return cmd
}

func (f *settings) run(_ *cobra.Command, paths []string) error {
	if f.longestShown < 0 {
		return fmt.Errorf("-s is %d, want 0 or more", f.longestShown)
	}
	if f.count && (f.bed || f.gtf) {
		return errors.New("--count writes each pattern's total, and --bed and --gtf write each hit: " +
			"give only one of them")
	}
	if f.cigar && (f.count || f.bed || f.gtf) {
		return errors.New("--cigar adds a column to the table of hits, so it cannot go with --bed, --gtf or --count")
	}
	run, err := f.files.Open(paths, f.patterns.Inputs()...)
	if err != nil {
		return err
	}
	locator, patterns, err := f.patterns.Compile(seqrun.TextSize(run.Paths, run.Reading.Workers), run.Warn)
	if err != nil {
		return err
	}
	opts := &f.patterns.Options
	// With -i but not -d, seqkit prints the patterns in lower case, and our rows must equal its rows.
	f.lowerCase = opts.IgnoreCase && !opts.Degenerate && !opts.AmbiguousText
	f.mostMismatches, f.mostBulges = f.patterns.Differences.Get().Mismatches, opts.Bulges
	return run.Write([]string{run.Output}, func(out []*bufio.Writer) error {
		t := newTable(f.layout, patterns)
		t.start(out[0])
		err := run.Each(out, func(in stream.Input, out []*bufio.Writer) error {
			return writeHits(run, t, out, locator.Matches(in))
		})
		if err == nil {
			t.finish(out[0])
		}
		return err
	})
}

// writeHits writes a row for each hit of one file, or with --count adds the hits to the counts of t.
func writeHits(run *seqrun.Runner, t *table, out []*bufio.Writer, hits iter.Seq2[*locate.Match, error]) error {
	if t.count {
		return t.tally(hits)
	}
	var id []byte
	named := int64(-1) // the number of the record that id belongs to
	for m, err := range hits {
		if err != nil {
			return err
		}
		if m.Record != named {
			id, named = append(id[:0], run.Reading.ID(m.Header)...), m.Record
		}
		if err := cmp.Or(t.add(out[0], id, m), run.FlushIfImmediate(out)); err != nil {
			return err
		}
	}
	return nil
}
