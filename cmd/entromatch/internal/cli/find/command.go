package find

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/input"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/match"
)

// ErrNoHits ends a search that found nothing.
var ErrNoHits = errors.New("nothing found")

type settings struct {
	files                []string
	patterns             []string
	model                string
	ignoreCase, foldCase bool
	wholeWords           bool
	lines, count         bool
}

// Command returns "entromatch find".
func Command() *cobra.Command {
	var f settings
	cmd := &cobra.Command{
		Use:   "find PATTERN [FILE...]",
		Short: "Search plain files and live streams for a fixed string",
		Long: `Search plain files and live streams for a fixed string.

find prints the byte offset, from 0, of every occurrence, as soon as it has
arrived. Files are searched as they are, and standard input if there are none.
As with grep, the exit status is 0 with a hit, 1 with none, and 2 on an error.`,
		Example: `  entromatch find LORD bible.txt
  entromatch find --count -e Moses -e Aaron bible.txt
  entromatch find --lines -w -f names.txt bible.txt
  tail -f server.log | entromatch find --lines -i error`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.patterns, "pattern", "e", nil, "a pattern, in place of the first argument; may be repeated")
	flags.StringArrayVarP(&f.files, "file", "f", nil, "a file of patterns, one to a line, blanks included; may be repeated")
	flags.BoolVarP(&f.ignoreCase, "ignore-case", "i", false, "ignore the case of ASCII letters")
	flags.BoolVar(&f.foldCase, "fold-case", false, "ignore the case of letters in any script, read as UTF-8")
	flags.BoolVarP(&f.wholeWords, "whole-words", "w", false, "leave out an occurrence that has a letter, mark, digit or _ next to it, read as UTF-8")
	flags.BoolVar(&f.lines, "lines", false, "print the lines that hold a pattern, not offsets")
	flags.BoolVarP(&f.count, "count", "c", false, "print how many occurrences there are, or with --lines how many lines")
	cli.AddModelFlag(cmd, &f.model, "default")
	return cmd
}

func (f *settings) finder() (*Finder, error) {
	var patterns [][]byte
	for _, pattern := range f.patterns {
		if pattern == "" {
			return nil, errors.New("the pattern is empty")
		}
		patterns = append(patterns, []byte(pattern))
	}
	for _, path := range f.files {
		err := cli.ReadFile(path, func(file *os.File) error {
			listed, err := readLines(file, cli.WarnAbout(path, cli.Warn))
			patterns = f.appendNew(patterns, listed)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	m, err := cli.LoadModel(f.model)
	if err != nil {
		return nil, err
	}
	var opts []match.Option
	if f.ignoreCase {
		opts = append(opts, match.IgnoreCase())
	}
	if f.foldCase {
		opts = append(opts, match.FoldCase())
	}
	if f.wholeWords {
		opts = append(opts, match.WholeWords())
	}
	return New(patterns, match.Adaptive(m), opts...), nil
}

// appendNew takes a repeated line once, as it would give each of its hits twice.
func (f *settings) appendNew(patterns, listed [][]byte) [][]byte {
	key := func(pattern []byte) string {
		if f.foldCase {
			return string(fold.Append(nil, pattern))
		}
		if f.ignoreCase {
			return string(ascii.AppendUpper(nil, pattern))
		}
		return string(pattern)
	}
	seen := map[string]bool{}
	for _, pattern := range patterns {
		seen[key(pattern)] = true
	}
	for _, pattern := range listed {
		if !seen[key(pattern)] {
			seen[key(pattern)] = true
			patterns = append(patterns, pattern)
		}
	}
	return patterns
}

// readLines leaves out empty lines, which would match everywhere. Blanks belong to a pattern.
func readLines(r io.Reader, warn func(string)) (lines [][]byte, err error) {
	decoded, err := input.Text(r, warn)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(decoded)
	if err != nil {
		return nil, err
	}
	if !utf8.Valid(text) {
		warn("the file of patterns is not UTF-8, and its bytes are searched for as they are")
	}
	for line := range bytes.SplitSeq(text, []byte("\n")) {
		if len(line) > 0 {
			lines = append(lines, line)
		}
	}
	if len(lines) == 0 {
		return nil, errors.New("there are no patterns in it")
	}
	return lines, nil
}

func (f *settings) run(_ *cobra.Command, args []string) error {
	if len(f.patterns)+len(f.files) == 0 {
		if len(args) == 0 {
			return errors.New("find needs a pattern")
		}
		f.patterns, args = args[:1], args[1:]
	}
	if slices.Contains(f.files, cli.StandardStream) && slices.Contains(cli.OrStandardInput(args), cli.StandardStream) {
		return errors.New("standard input cannot hold both the patterns and the text")
	}
	finder, err := f.finder()
	if err != nil {
		return err
	}
	out := &Output{Writer: bufio.NewWriterSize(os.Stdout, 64<<10)}
	found := false
	var failures []error
	for _, path := range cli.OrStandardInput(args) {
		if len(args) > 1 {
			out.Prefix = cli.DisplayName(path) + ":"
		}
		count, err := f.search(finder, path, out)
		if failedWrite := out.Flush(); failedWrite != nil {
			if !errors.Is(err, failedWrite) {
				failures = append(failures, err)
			}
			return withFailedWrite(errors.Join(failures...), failedWrite)
		}
		found = found || count > 0
		failures = append(failures, err)
	}
	if err := errors.Join(failures...); err != nil || found {
		return err
	}
	return ErrNoHits
}

// withFailedWrite keeps a closed pipe, which is no fault, from hiding or cluttering earlier errors.
func withFailedWrite(earlier, failedWrite error) error {
	if earlier != nil && output.IsClosedPipe(failedWrite) {
		return earlier
	}
	return errors.Join(earlier, failedWrite)
}

func (f *settings) search(finder *Finder, path string, out *Output) (count int64, err error) {
	search, results := finder.Offsets, out
	if f.lines {
		search = finder.Lines
	}
	if f.count {
		results = nil
	}
	err = cli.ReadFile(path, func(file *os.File) (err error) {
		var head firstBytes
		count, err = search(io.TeeReader(file, &head), results)
		if err == nil && count == 0 && input.IsCompressed(head) {
			cli.WarnAbout(path, cli.Warn)("there is no hit, but the file is compressed, and find searches its bytes as they are: decompress it first, or use locate for sequences")
		}
		return err
	})
	if err == nil && f.count {
		_, err = fmt.Fprintf(out, "%s%d\n", out.Prefix, count)
	}
	return count, err
}

// firstBytes keeps enough of what is written to tell its format.
type firstBytes []byte

func (b *firstBytes) Write(p []byte) (int, error) {
	const enough = 8
	*b = append(*b, p[:min(len(p), enough-len(*b))]...)
	return len(p), nil
}
