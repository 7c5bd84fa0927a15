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

// ErrNoHits is what the command returns if it found nothing. It gives exit status 1, and is not printed.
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

find prints the byte offset, from 0, of every occurrence as soon as it is read.
Files are not decompressed or decoded. With no file, standard input is searched.
As with grep, the exit status is 0 with a hit, 1 with none, and 2 on an error.`,
		Example: `  entromatch find LORD bible.txt
  entromatch find --count -e Moses -e Aaron bible.txt
  entromatch find --lines -w -f names.txt bible.txt
  tail -f server.log | entromatch find --lines -i error`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.patterns, "pattern", "e", nil,
		"a pattern, in place of the first argument; may be repeated")
	flags.StringArrayVarP(&f.files, "file", "f", nil,
		"a file of patterns, one to a line, in which spaces count; may be repeated")
	flags.BoolVarP(&f.ignoreCase, "ignore-case", "i", false, "ignore the case of ASCII letters")
	flags.BoolVar(&f.foldCase, "fold-case", false, "ignore the case of all Unicode letters, reading the text as UTF-8")
	flags.BoolVarP(&f.wholeWords, "whole-words", "w", false,
		"match only whole words, with no letter, mark, digit or _ next to them, reading the text as UTF-8")
	flags.BoolVar(&f.lines, "lines", false, "print the matching lines, not offsets")
	flags.BoolVarP(&f.count, "count", "c", false,
		"print how many occurrences there are, or with --lines how many lines")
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

// appendNew appends each listed pattern that is not yet among the patterns, ignoring case if the search
// does. A repeated pattern would report each of its hits twice.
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

// readLines returns the lines of a pattern file. It leaves out empty lines, which would match everywhere.
// Spaces and tabs are part of a pattern.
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

// withFailedWrite joins the error of a write to the earlier errors. A closed pipe is not a failure, so it
// is dropped if there are earlier errors, which it would hide or clutter.
func withFailedWrite(earlier, failedWrite error) error {
	if earlier != nil && output.IsClosedPipe(failedWrite) {
		return earlier
	}
	return errors.Join(earlier, failedWrite)
}

// search searches one file, prints the results, and returns the number of hits or of matching lines.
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
			cli.WarnAbout(path, cli.Warn)("there is no hit, but the file is compressed, " +
				"and find searches its bytes as they are: decompress it first, or use locate for sequences")
		}
		return err
	})
	if err == nil && f.count {
		_, err = fmt.Fprintf(out, "%s%d\n", out.Prefix, count)
	}
	return count, err
}

// firstBytes is a writer that keeps only the first few bytes, which are enough to recognise a compressed
// file.
type firstBytes []byte

func (b *firstBytes) Write(p []byte) (int, error) {
	const enough = 8
	*b = append(*b, p[:min(len(p), enough-len(*b))]...)
	return len(p), nil
}
