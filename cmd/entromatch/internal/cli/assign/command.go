// Package assign is the subcommand that assigns each record to the pattern that it matches best. It
// demultiplexes reads, and counts the guides of a CRISPR screen.
//
// The matching itself is in internal/scan/assign. Here a name is the name of a pattern, such as a barcode's
// or a guide's, and a sample is one input file or pair of files (samples.go). sorter.go counts the records
// and sends them to their outputs, names.go makes the file for each name, table.go writes the table of
// counts, and summary.go the JSON of --summary.
package assign

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan/assign"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

type settings struct {
	patterns      seqflags.Patterns
	sorting       seqflags.Sorting
	files         seqflags.Files
	list          patternlist.List
	opts          assign.Options
	before, after string
	sampleNames   []string
}

// Command returns "entromatch assign".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "assign {-p PATTERN | -f FILE} [FILE...]",
		Short: "Demultiplex reads by their barcodes, or count the guides of a CRISPR screen",
		Long: `Demultiplex reads by their barcodes, or count the guides of a CRISPR screen.

Each record is assigned to the name of the pattern that it matches with the fewest
differences. It is ambiguous if two names tie, and unmatched if it has no hit.

Standard output gets a table of counts, with a column for each file or pair of
files. With {name} in -o, each name that has records gets its own file. If few
records are assigned, a warning suggests flags that may help.

For quality trimming, adapters at a read's end and UMIs, use cutadapt. To read
R1, R2, I1 and I2 files together, use fqtk.`,
		Example: `  entromatch assign -f library.csv --label-column gene --before CACCG -m 1 day0.fq.gz day14.fq.gz
  entromatch assign -f SampleSheet.csv --header-index -m 1 --paired ` +
			`-o '{name}_R1.fq.gz' -O '{name}_R2.fq.gz' R1.fq.gz R2.fq.gz
  entromatch assign -f barcodes.csv -P --anchored -m 1 --trim -o '{name}.fq.gz' --rest unknown.fq.gz reads.fq.gz
  entromatch assign -f barcodes.fa --both-ends -R 1:150 --indels 5 --trim -o '{name}.fq.gz' nanopore.fq.gz`,
		RunE: f.run,
	}
	f.patterns.Add(cmd)
	cli.Group(cmd, seqflags.SearchFlags, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.before, "before", "",
			"constant bases that precede each pattern, such as a vector's; they are part of the hit")
		flags.StringVar(&f.after, "after", "",
			"constant bases that follow each pattern, such as a vector's; they are part of the hit")
		cli.WarnIfRepeated(flags, "before", "after")
		flags.BoolVar(&f.opts.HeaderIndex, "header-index", false,
			"demultiplex by the index in each Illumina header, not by the read's sequence")
		flags.BoolVar(&f.opts.RevcompIndex2, "revcomp-index2", false,
			"reverse-complement the second index (i5) of the sample sheet")
		flags.BoolVar(&f.opts.Anchored, "anchored", false,
			"a hit must start at the first base of its strand or region; in a tie, the longer pattern wins")
		flags.BoolVar(&f.opts.BothEnds, "both-ends", false,
			"look for a barcode at each end of a long read separately; usually with -R 1:150")
	})
	const writesSequences = true
	f.files.Add(cmd, run, writesSequences)
	out := cmd.Flags().Lookup("out-file")
	out.Usage, out.DefValue = "the file for the assigned records; with {name} in the path, one file for each name", ""
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.opts.Trim, "trim", false,
			"trim off the hit and the bases before it, or those after it if -R counts from the end")
		flags.StringVar(&f.list.LabelColumn, "label-column", "",
			"a column of the -f table, such as the gene, to copy into the table of counts; by heading or number")
		flags.StringSliceVar(&f.sampleNames, "sample-names", nil,
			"a column heading for each input or pair of inputs; inputs with the same heading are added up")
	})
	f.sorting.Add(cmd, "ambiguous or unmatched")
	return cmd
}

// isTemplate reports whether an output path contains {name}, and so stands for one file for each name.
func isTemplate(path string) bool { return strings.Contains(path, cli.NameMark) }

// placeholder matches what a user may have meant for {name}, such as {sample}.
var placeholder = regexp.MustCompile(`\{\w*\}`)

// check refuses combinations of flags and inputs that make no sense.
func (f *settings) check(cmd *cobra.Command, run *seqrun.Runner) error {
	given, dropsAMate := cmd.Flags().Changed, run.Output == os.DevNull || f.sorting.Second == os.DevNull
	switch err := f.sorting.Check(cmd, run.Paths); {
	case err != nil:
		return err
	case f.sorting.Paired && len(run.Paths) > 1 && len(run.Paths)%2 == 1:
		return fmt.Errorf("--paired takes one file, or two for each sample, not %d. "+
			"For R1 and R2 with index reads in files of their own, use fqtk", len(run.Paths))
	case f.sorting.Paired && f.opts.BothEnds:
		return errors.New("--both-ends is for single long reads: leave out --paired")
	case !given("out-file") && (f.opts.Trim || given("out-file2")):
		return errors.New("--trim and -O are for the assigned records, which are written only with -o")
	case given("out-file2") && isTemplate(run.Output) != isTemplate(f.sorting.Second) && !dropsAMate:
		return fmt.Errorf("give %s in both -o and -O, or in neither", cli.NameMark)
	case f.list.LabelColumn != "" && !given("pattern-file"):
		return errors.New("--label-column names a column of a table, but there is none: give -f")
	case given("sample-names") && len(f.sampleNames) == 0:
		return errors.New("--sample-names is empty")
	}
	return nil
}

// compile reads the patterns, and returns their Assigner.
func (f *settings) compile(cmd *cobra.Command, run *seqrun.Runner) (_ *assign.Assigner, err error) {
	opts := f.opts
	opts.Before, opts.After, opts.Mates = []byte(f.before), []byte(f.after), assign.Mates(f.sorting.Mate)
	f.list.Paired = f.sorting.Paired || opts.HeaderIndex || opts.BothEnds
	f.list.ForAssigning, f.list.NameColumnOption = true, "--name-column"
	opts.Options, err = f.patterns.Read(&f.list, seqrun.TextSize(run.Paths, run.Reading.Workers), run.Warn)
	if errors.Is(err, patternlist.ErrAnchored) {
		return nil, fmt.Errorf("%w, and give --anchored", err)
	} else if err != nil {
		return nil, err
	}
	list, err := assign.ListOf(&f.list)
	if err != nil {
		return nil, err
	}
	if list.Seconds != nil && !opts.HeaderIndex && opts.Mates == assign.Either && cmd.Flags().Changed("mate") {
		return nil, errors.New("the list has a pattern for each mate, so both mates must count: " +
			"leave out --mate either")
	}
	a, err := assign.Compile(list, opts)
	if err != nil {
		return nil, err
	}
	a.WarnOfList(&run.Reading)
	return a, nil
}

func (f *settings) run(cmd *cobra.Command, paths []string) error {
	run, err := f.files.Open(paths, f.patterns.Inputs()...)
	if err != nil {
		return err
	}
	if err := f.check(cmd, run); err != nil {
		return err
	}
	s := &sorter{run: run, paired: f.sorting.Paired, mates: stream.MateWatch{Found: stream.WarnOfSplitting}}
	if s.samples, err = samplesOf(run.Paths, s.paired, f.sampleNames); err != nil {
		return err
	} else if s.paired && hasBothIndexFiles(run.Paths) {
		run.Warn("each two files are taken as a sample of their own. " + fourFiles)
	}
	if s.assigner, err = f.compile(cmd, run); err != nil {
		return err
	}
	run.WarnIfNamedLikeTable("for the table of counts, leave out -o and redirect standard output")
	if mark := placeholder.FindString(run.Output); mark != "" && !isTemplate(run.Output) {
		run.Warn(fmt.Sprintf("all assigned records go to the one file %s: for a file for each name, "+
			"write %s in place of %s", run.Output, cli.NameMark, mark))
	}
	if err := f.write(cmd, s); err != nil {
		return err
	}
	if !run.Quiet && cli.IsTerminal(os.Stderr) {
		all := summaryOf(seqrun.Summary{}, s.samples)
		fmt.Fprintln(os.Stderr, all.line())
	}
	return nil
}

// route sets the fields of s that say where records go. It returns the ordinary outputs, which are all but
// the templates with {name}.
func (f *settings) route(cmd *cobra.Command, s *sorter) seqflags.Outputs {
	outputs := seqflags.Outputs{Cmd: cmd}
	s.assigned, s.interleaves = [2]int{nowhere, nowhere}, !cmd.Flags().Changed("out-file2")
	for mate, path := range []string{s.run.Output, f.sorting.Second} {
		if isTemplate(path) {
			s.templates[mate] = path
		} else {
			s.assigned[mate] = outputs.Add([]string{"out-file", "out-file2"}[mate], path, s.assigned[0])
		}
	}
	s.rest[0] = outputs.Add("rest", f.sorting.Rest, nowhere)
	s.rest[1] = outputs.Add("rest2", f.sorting.Rest2, nowhere)
	if s.rest[1] == nowhere && f.sorting.Second != os.DevNull {
		s.rest[1] = s.rest[0]
	}
	return outputs
}

// write assigns all records, and writes every output. The table of counts goes to standard output, unless
// another output does.
func (f *settings) write(cmd *cobra.Command, s *sorter) error {
	outputs := f.route(cmd, s)
	summaryAt, tableAt := outputs.Add("summary", f.sorting.Summary, nowhere), nowhere
	s.countsBarcodes = summaryAt != nowhere && s.assigner.HasBarcodes()
	counts := table{&s.assigner.Names, columnsOf(s.samples, f.sampleNames != nil), f.list.LabelColumn, f.list.Labels}
	if !slices.ContainsFunc(outputs.Paths, cli.IsStandardOutput) {
		tableAt, outputs.Paths = len(outputs.Paths), append(outputs.Paths, cli.StandardStream)
		counts.warnOfMAGeCK(s.run.Warn)
	}
	err := s.run.Write(outputs.Paths, func(outs []*bufio.Writer) error {
		if err := s.sortAll(outs); err != nil {
			return err
		}
		if tableAt != nowhere {
			counts.write(outs[tableAt])
		}
		if summaryAt != nowhere {
			return cli.NewJSONEncoder(outs[summaryAt]).Encode(summaryOf(s.run.NewSummary(cmd), s.samples))
		}
		return nil
	})
	// With a file for each name, a closed pipe leaves those files incomplete, so it is a failure.
	if s.templates != [2]string{} {
		return output.AmongOthers(err)
	}
	return err
}
