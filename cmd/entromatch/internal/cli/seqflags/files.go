// Package seqflags defines the flags that the subcommands for FASTA and FASTQ share, under seqkit's names
// where it has them.
//
// Each type is a group of flags, with a method that defines them and a method that checks and uses their
// values. [Files] covers input and output, and yields a [seqrun.Runner]. [Patterns] and [Differences] cover
// what to search for. [Sorting] covers paired reads and further outputs, and [Reference] the k-mer index.
package seqflags

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/files/input"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
)

// Files holds the flags for input and output.
type Files struct {
	settings       seqrun.Settings
	outputs        *output.Run
	list, idRegexp string
	ncbi           bool
}

const (
	// firstWord is seqkit's default for --id-regexp, and ncbiID is the expression that --id-ncbi stands
	// for.
	firstWord = `^(\S+)\s?`
	ncbiID    = `\|([^\|]+)\| `
	// mostThreads caps -j. Each thread has buffers of its own, and one reader cannot keep more threads
	// busy. Open also caps -j at the number of CPUs, or at 2 if there is only one.
	mostThreads = 64
)

// AddFewest defines only the flags that every subcommand needs: -o, --quiet, -X and -j. outputUsage is the
// help text of -o.
func (f *Files) AddFewest(cmd *cobra.Command, run *output.Run, outputUsage string) {
	f.outputs = run
	s := &f.settings
	s.Reading.GuessLength = alphabet.GuessLength
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.StringVarP(&s.Output, "out-file", "o", cli.StandardStream, outputUsage)
		flags.BoolVar(&s.Quiet, "quiet", false, "show no warnings and no progress")
	})
	cli.Group(cmd, "Input", func(flags *pflag.FlagSet) {
		flags.StringVarP(&f.list, "infile-list", "X", "", "a file that lists more input files, one to a line")
		cli.WarnIfRepeated(flags, "infile-list")
		flags.IntVarP(&s.Reading.Workers, "threads", "j", min(runtime.GOMAXPROCS(0), 4), "how many threads to use")
	})
}

// Add defines all the flags on cmd. Unless writesSequences is set, -w is accepted but has no effect.
func (f *Files) Add(cmd *cobra.Command, run *output.Run, writesSequences bool) {
	f.AddFewest(cmd, run, "the output file; compressed if it ends in .gz, .bgz, .zst or .lz4")
	s := &f.settings
	cli.Group(cmd, "Output", func(flags *pflag.FlagSet) {
		flags.IntVar(&s.Level, "compress-level", 0,
			"the compression level: 1 to 9 (smallest), or 1 to 4 for .zst; by default gzipped FASTQ favours speed")
		flags.BoolVarP(&s.Reading.Live, "immediate-output", "I", false,
			"write the results for each record as soon as it has been read")
		flags.IntVarP(&s.LineWidth, "line-width", "w", 60, "")
		if writesSequences {
			flags.Lookup("line-width").Usage = "the width of FASTA lines, or 0 for one line"
		}
	})
	cli.Group(cmd, "Input", func(flags *pflag.FlagSet) {
		flags.BoolVar(&s.SkipCheck, "skip-file-check", false, "do not look for missing files before starting")
		flags.StringVar(&f.idRegexp, "id-regexp", "",
			"take a record's ID from the first group of this regular expression, not from the first word")
		flags.BoolVar(&f.ncbi, "id-ncbi", false,
			"take the ID from an NCBI header: NC_002516.2 from >gi|110645304|ref|NC_002516.2| ...")
		flags.IntVar(&s.Reading.GuessLength, "alphabet-guess-seq-length", alphabet.GuessLength,
			"the most residues to read for guessing the sequence type")
		flags.IntP("validate-seq-length", "V", 0, "")
	})
}

// Open checks the flags, and returns a runner for the sequence files in paths and in the list of -X. The
// remaining arguments name the command's other inputs, such as pattern files. No input may be overwritten.
func (f *Files) Open(paths []string, others ...string) (_ *seqrun.Runner, err error) {
	s, how := &f.settings, &f.settings.Reading
	switch {
	case how.Workers < 1:
		return nil, fmt.Errorf("-j is %d, want 1 or more", how.Workers)
	case s.LineWidth < 0:
		return nil, fmt.Errorf("-w is %d, want 0 or more", s.LineWidth)
	case how.GuessLength < 0:
		return nil, fmt.Errorf("--alphabet-guess-seq-length is %d, want 0 or more", how.GuessLength)
	}
	how.Workers = min(how.Workers, mostThreads, max(runtime.GOMAXPROCS(0), 2))
	how.GuessLength = cmp.Or(how.GuessLength, math.MaxInt) // 0 means no limit
	if how.IDOf, err = f.idRule(); err != nil {
		return nil, err
	}
	if f.list != "" {
		if paths, err = f.appendListed(paths); err != nil {
			return nil, err
		}
	}
	s.Paths, s.Others = cli.OrStandardInput(paths), append(slices.Clone(others), f.list)
	if slices.Contains(s.Paths, cli.StandardStream) && slices.Contains(s.Others, cli.StandardStream) {
		return nil, errors.New("standard input cannot hold both a list or a reference and the sequences")
	}
	return seqrun.New(f.outputs, *s)
}

// idRule returns the function that takes a record's ID from its header, or nil if the ID is the first word.
// As in seqkit, a header that does not match the expression is its own ID.
func (f *Files) idRule() (func(header []byte) []byte, error) {
	expression := f.idRegexp
	if f.ncbi {
		expression = ncbiID
	}
	if expression == "" || expression == firstWord {
		return nil, nil
	}
	rule, err := regexp.Compile(expression)
	switch {
	case err != nil:
		return nil, fmt.Errorf("--id-regexp: %w", err)
	case rule.NumSubexp() == 0:
		return nil, errors.New("--id-regexp needs a group in parentheses, which takes the ID")
	}
	return func(header []byte) []byte {
		if found := rule.FindSubmatch(header); found != nil {
			return found[1]
		}
		return header
	}, nil
}

// appendListed appends the file names in the list of -X to paths.
func (f *Files) appendListed(paths []string) ([]string, error) {
	err := cli.ReadFile(f.list, func(file *os.File) error {
		text, err := input.Text(file, func(message string) {
			if !f.settings.Quiet {
				cli.WarnAbout(f.list, cli.Warn)(message)
			}
		})
		if err != nil {
			return err
		}
		lines := bufio.NewScanner(text)
		for lines.Scan() {
			if path := strings.TrimSpace(lines.Text()); path != "" {
				paths = append(paths, path)
			}
		}
		if len(paths) == 0 && lines.Err() == nil {
			return errors.New("the list names no files")
		}
		return lines.Err()
	})
	return paths, err
}
