package main

import (
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/internal/rows"
	"github.com/entromatch/entromatch/match/seq"
)

func locateCommand() *cobra.Command {
	var f locateFlags
	cmd := &cobra.Command{
		Use:   "locate {-p PATTERN | -f FILE} [FILE...]",
		Short: "Locate patterns in FASTA and FASTQ, as seqkit locate does",
		Long: `Locate patterns in FASTA and FASTQ, as seqkit locate does.

Files may be in gzip, zstd, xz or bzip2; with none, or -, standard input is read.
Both strands are searched. Positions count from 1, on the plus strand, and include
the end. Rows come by record, start, pattern and strand.`,
		Example: `  entromatch locate -p GAATTC,GGATCC genome.fa.gz
  entromatch locate -i -d -f primers.csv --bed -o sites.bed genome.fa
  entromatch locate -p AGATCGGAAGAGC --count reads.fq.gz`,
		RunE: f.run,
	}
	f.add(cmd)
	return cmd
}

func (f *locateFlags) run(_ *cobra.Command, paths []string) error {
	bar := newProgress("searching")
	opts, err := f.options(bar)
	if err != nil {
		return err
	}
	paths = orStandardInput(paths)
	if slices.Contains(paths, standardStream) && slices.Contains(f.patternFiles, standardStream) {
		return errors.New("standard input cannot hold both the patterns and the sequences")
	}
	patterns, labels, err := f.readPatterns()
	if err != nil {
		return err
	}
	locator, err := seq.Compile(patterns, opts)
	if err != nil {
		return err
	}
	size, err := totalSize(paths)
	if err != nil {
		return err
	}
	// A bar between rows on one terminal would garble both.
	bar.inBytes, bar.visible = true, bar.visible && !f.quiet && (f.output != standardStream || f.count || !isTerminal(os.Stdout))
	defer bar.clear()
	read := meter{bar: bar, total: size}

	return writeCompressed(f.output, slices.Concat(paths, f.patternFiles, []string{f.model}), func(out io.Writer) error {
		table := rows.NewWriter(out, f.format(), labels)
		for _, path := range paths {
			err := readFile(path, func(file *os.File) error {
				read.r = file
				return writeHits(table, locator, &read)
			})
			if err != nil {
				_ = table.Flush() // whole rows, up to the fault
				return err
			}
		}
		bar.clear()
		return table.Close()
	})
}

func writeHits(table *rows.Writer, locator *seq.Locator, r io.Reader) error {
	for m, err := range locator.Scan(r) {
		if err != nil {
			return err
		}
		if err := table.Write(&m); err != nil {
			return writeError{err}
		}
	}
	return nil
}

// totalSize is -1 if an input is no regular file. It finds a missing file before any work is done.
func totalSize(paths []string) (total int64, err error) {
	known := true
	for _, path := range paths {
		info, err := stat(path)
		if err != nil {
			return 0, err
		}
		total, known = total+info.Size(), known && info.Mode().IsRegular()
	}
	if !known {
		return -1, nil
	}
	return total, nil
}
