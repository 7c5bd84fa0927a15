// Package filter is the subcommand that selects the records, or the pairs of reads, that contain a pattern
// or share a k-mer with a reference. With -v and a host's genome as the reference, it does host removal.
//
// The search itself is in internal/scan/filter. Here reference.go has the flags for k-mers, sorter.go sends
// each record to its output, and summary.go reports the counts.
package filter

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

type settings struct {
	patterns      seqflags.Patterns
	reference     referenceFlags
	files         seqflags.Files
	sorting       seqflags.Sorting
	invert, count bool
}

// Command returns "entromatch filter".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "filter {-p PATTERN | -f FILE | --reference FILE} [FILE...]",
		Short: "Select reads by pattern or by the k-mers of a reference, as for host removal",
		Long: `Select the records that contain a pattern, as seqkit grep -s does, or that share
k-mers with a reference, as BBDuk does. For host removal, give -v and --reference.

Each selected record is written once, in the order of the input. With --paired, a
pair is selected if either mate has a hit, or as --mate says. Mates are read from
two files or one interleaved file. The output is interleaved unless -O is given.`,
		Example: `  entromatch filter -p AGATCGGAAGAGC -m 1 reads.fq.gz
  entromatch filter -v --reference phix.fa -o clean.fq.gz --rest phix.fq.gz reads.fq.gz
  entromatch filter -v --reference host.idx --min-entropy 0.6 --summary counts.json -o clean.fq.gz reads.fq.gz
  entromatch filter --paired --mate 1 -P -R 1:12 -f barcodes.csv -C in1.fq.gz in2.fq.gz
  entromatch filter --paired -d -f primers.csv -o r1.fq.gz -O r2.fq.gz in1.fq.gz in2.fq.gz`,
		RunE: f.run,
	}
	f.patterns.Add(cmd)
	cli.Group(cmd, "Search", func(flags *pflag.FlagSet) {
		flags.BoolVarP(&f.invert, "invert-match", "v", false, "select the records without a hit")
		flags.BoolP("by-seq", "s", false, "")
		flags.BoolP("non-greedy", "G", false, "")
	})
	f.reference.addFlags(cmd)
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.BoolVarP(&f.count, "count", "C", false, "write only how many records, or pairs, are selected")
	})
	f.sorting.Add(cmd, "not selected")
	const writesSequences = true
	f.files.Add(cmd, run, writesSequences)
	return cmd
}

func (f *settings) run(cmd *cobra.Command, paths []string) error {
	run, err := f.files.Open(paths, append(f.patterns.Inputs(), f.reference.paths...)...)
	if err != nil {
		return err
	}
	paths = run.Paths
	switch err := f.sorting.Check(cmd, paths); {
	case f.count && cmd.Flags().Changed("out-file2"):
		return errors.New("-C writes only a count, so -O would get no mates: leave out one of the two")
	case err != nil:
		return err
	case f.sorting.Paired && len(paths) > 2:
		return fmt.Errorf("--paired takes two files or one, not %d", len(paths))
	}
	if err := f.reference.check(cmd.Flags(), &f.patterns); err != nil {
		return err
	}
	s := &sorter{
		run: run, hasHit: mateRules[f.sorting.Mate], invert: f.invert,
		mates: stream.MateWatch{Found: stream.WarnOfSplitting},
	}
	if f.patterns.Given() {
		textSize := seqrun.TextSize(paths, run.Reading.Workers)
		if s.filter.Patterns, _, err = f.patterns.Compile(textSize, run.Warn); err != nil {
			return err
		}
	}

	outputs := seqflags.Outputs{Paths: []string{run.Output}, Cmd: cmd}
	// s.selected[0] starts as 0, the index of the main output. With -C that gets the count, and no records.
	if f.count {
		s.selected[0] = nowhere
	}
	s.selected[1] = outputs.Add("out-file2", f.sorting.Second, s.selected[0])
	s.rest[0] = outputs.Add("rest", f.sorting.Rest, nowhere)
	s.rest[1] = outputs.Add("rest2", f.sorting.Rest2, s.rest[0])
	summaryAt := outputs.Add("summary", f.sorting.Summary, nowhere)
	if f.count && seqrun.IsNamedLikeSequences(run.Output) {
		run.Warn(fmt.Sprintf("with -C, %s gets a count and no records: "+
			"for the records and their counts, leave out -C and give --summary", run.Output))
	} else if !f.count {
		run.WarnIfNamedLikeTable("for their count give -C, and for a table of hits use locate")
	}
	var counted summary
	err = run.Write(outputs.Paths, func(outs []*bufio.Writer) (err error) {
		// Loading a reference can be slow, so it comes after Write has checked the outputs.
		if err := f.loadReference(cmd, s); err != nil {
			return err
		}
		if f.sorting.Paired {
			err = run.ReadMates(paths, func(inputs []stream.Input) error { return s.pairs(inputs, outs) })
		} else {
			err = run.Each(outs, s.singles)
		}
		if err != nil {
			return err
		}
		counted = s.summary(run.NewSummary(cmd), f.reference.paths)
		if _, selected := counted.units(f.sorting.Paired); f.count {
			_, err = fmt.Fprintln(outs[0], selected)
		}
		if err == nil && summaryAt != nowhere {
			err = cli.NewJSONEncoder(outs[summaryAt]).Encode(counted)
		}
		return err
	})
	if err != nil {
		return err
	}
	s.filter.WarnAtEnd(&run.Reading)
	if !run.Quiet && cli.IsTerminal(os.Stderr) {
		fmt.Fprintln(os.Stderr, counted.line(f.sorting.Paired))
	}
	return nil
}

// loadReference loads the files of --reference, if there are any, into s.filter.
func (f *settings) loadReference(cmd *cobra.Command, s *sorter) (err error) {
	if f.reference.builder == nil {
		return nil
	}
	s.filter.WatchesRepeats = !cmd.Flags().Changed("min-entropy") && !s.run.Quiet
	if cmd.Flags().Changed("summary") {
		s.filter.BySource = make([]atomic.Int64, len(f.reference.paths))
	}
	s.filter.Reference, err = s.run.LoadReference(f.reference.builder, f.reference.paths)
	return err
}
