// Package assign is the command that gives each record to the one pattern that it matches best.
package assign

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
	"github.com/entromatch/entromatch/internal/scan/assign"
)

type settings struct {
	patterns      seqflags.Patterns
	sorting       seqflags.Sorting
	files         seqflags.Files
	list          patternlist.List
	before, after string
	trim          bool
}

// Command returns "entromatch assign".
func Command(run *output.Run) *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "assign {-p PATTERN | -f FILE} [FILE...]",
		Short: "Give each record to its nearest pattern: count guides, or sort by barcodes",
		Long: `Give each record to its nearest pattern: count guides, or sort by barcodes.

A record goes to the name with the fewest differences. If two are as near it is
ambiguous, and with no hit it is unmatched. Standard output gets a table of counts,
with a column for each file or pair of files. With {name} in -o, each name that has
records gets a file. For qualities, adapters at a read's end and UMIs, use cutadapt.`,
		Example: `  entromatch assign -f library.csv --label-column gene --before CACCG -m 1 day0.fq.gz day14.fq.gz
  entromatch assign -f barcodes.csv -P -R 1:8 -m 1 --trim -o '{name}.fq.gz' --rest unknown.fq.gz reads.fq.gz
  entromatch assign --paired -d -P -f primers.csv --trim -o r1.fq.gz -O r2.fq.gz in1.fq.gz in2.fq.gz`,
		RunE: f.run,
	}
	f.patterns.Add(cmd)
	cli.Group(cmd, seqflags.SearchFlags, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.before, "before", "", "constant bases just before each pattern, such as a vector's; they are part of the hit")
		flags.StringVar(&f.after, "after", "", "the same just after it")
		cli.WarnIfRepeated(flags, "before", "after")
	})
	f.files.Add(cmd, run, true)
	out := cmd.Flags().Lookup("out-file")
	out.Usage, out.DefValue = "the file for the assigned records; with {name}, one for each name", ""
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.trim, "trim", false, "cut off the hit, and what comes before it along its strand")
		flags.StringVar(&f.list.LabelColumn, "label-column", "", "the heading or the number of a column of the list, such as the gene, to copy into the table")
	})
	f.sorting.Add(cmd, "ambiguous or unmatched")
	return cmd
}

func (f *settings) check(cmd *cobra.Command, run *seqrun.Runner) error {
	given, perName := cmd.Flags().Changed, strings.Contains(run.Output, cli.NameMark)
	switch err := f.sorting.Check(cmd, run.Paths); {
	case err != nil:
		return err
	case f.sorting.Paired && len(run.Paths) > 1 && len(run.Paths)%2 == 1:
		return fmt.Errorf("--paired takes one file, or two for each sample, not %d", len(run.Paths))
	case !given("out-file") && (f.trim || given("out-file2")):
		return errors.New("--trim and -O are for the assigned records, which are written only with -o")
	case given("out-file2") && perName != strings.Contains(f.sorting.Second, cli.NameMark):
		return fmt.Errorf("give %s in both -o and -O, or in neither", cli.NameMark)
	case f.list.LabelColumn != "" && !given("pattern-file"):
		return errors.New("--label-column names a column of a table, but there is none: give -f")
	}
	return nil
}

func (f *settings) compile(run *seqrun.Runner) (*assign.Assigner, error) {
	f.list.Paired = f.sorting.Paired
	matching, err := f.patterns.Read(&f.list, seqrun.TextSize(run.Paths, run.Reading.Workers), run.Warn)
	if err != nil {
		return nil, err
	}
	list, err := assign.ListOf(&f.list)
	if err != nil {
		return nil, err
	}
	a, err := assign.Compile(list, assign.Options{Options: matching, Before: []byte(f.before), After: []byte(f.after), Mates: assign.Mates(f.sorting.Mate), Trim: f.trim})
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
	a, err := f.compile(run)
	if err != nil {
		return err
	}
	s, outputs := newSorter(run, a, f.sorting.Paired), seqflags.Outputs{Cmd: cmd}
	var templates []string
	if strings.Contains(run.Output, cli.NameMark) {
		templates = slices.DeleteFunc([]string{run.Output, f.sorting.Second}, func(path string) bool { return path == "" })
	} else {
		s.assigned[0] = outputs.Add("out-file", run.Output, nowhere)
		s.assigned[1] = outputs.Add("out-file2", f.sorting.Second, s.assigned[0])
	}
	s.rest[0] = outputs.Add("rest", f.sorting.Rest, nowhere)
	s.rest[1] = outputs.Add("rest2", f.sorting.Rest2, s.rest[0])
	summaryAt, tableAt := outputs.Add("summary", f.sorting.Summary, nowhere), nowhere
	if !slices.ContainsFunc(outputs.Paths, cli.IsStandardOutput) {
		tableAt, outputs.Paths = len(outputs.Paths), append(outputs.Paths, cli.StandardStream)
	}
	err = run.Write(outputs.Paths, func(outs []*bufio.Writer) error {
		if err := s.sortAll(templates, outs); err != nil {
			return err
		}
		if tableAt != nowhere {
			s.writeTable(outs[tableAt], f.list.LabelColumn, f.list.Labels)
		}
		if summaryAt != nowhere {
			return cli.NewJSONEncoder(outs[summaryAt]).Encode(s.summary(run.NewSummary(cmd)))
		}
		return nil
	})
	if len(templates) > 0 {
		err = output.AmongOthers(err)
	}
	if err == nil {
		s.report()
	}
	return err
}
