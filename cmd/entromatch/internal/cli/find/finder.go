// Package find is the subcommand that searches plain files and live streams for fixed strings, much as grep
// -F does. command.go reads the flags and the patterns, and a [Finder] searches each input.
package find

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/entromatch/entromatch/internal/files/input"
	"github.com/entromatch/entromatch/match"
)

// maxLine is the limit on a line's length in bytes for [Finder.Lines], which holds a whole line in memory.
const maxLine = 256 << 20

// Finder searches for one pattern or several. Exactly one of the fields single and set is not nil.
type Finder struct {
	patterns [][]byte
	single   *match.Pattern
	set      *match.Set
}

// New compiles the patterns, none of which may be empty. A single pattern is compiled by searcher, and
// several are compiled as a [match.Set].
func New(patterns [][]byte, searcher match.Searcher, opts ...match.Option) *Finder {
	if len(patterns) == 1 {
		return &Finder{patterns: patterns, single: searcher.Compile(patterns[0], opts...)}
	}
	return &Finder{patterns: patterns, set: match.CompileSet(patterns, opts...)}
}

func (f *Finder) hits(r io.Reader) iter.Seq2[match.StreamHit, error] {
	if f.set != nil {
		return f.set.Stream(r)
	}
	return func(yield func(match.StreamHit, error) bool) {
		for offset, err := range f.single.Stream(r) {
			if !yield(match.StreamHit{Offset: offset}, err) {
				return
			}
		}
	}
}

func (f *Finder) lines(text []byte) iter.Seq[[]byte] {
	if f.set != nil {
		return f.set.Lines(text)
	}
	return f.single.Lines(text)
}

// Output is where results are printed. With a nil *Output, a Finder only counts.
type Output struct {
	*bufio.Writer
	Prefix string // printed at the start of each line
}

// flushing returns a reader that flushes o before each read from r, so that hits appear before the search
// waits for more input. An error from the flush is returned by Read, and so ends the search.
func (o *Output) flushing(r io.Reader) io.Reader {
	if o == nil {
		return r
	}
	return flushingReader{r, o.Writer}
}

type flushingReader struct {
	r   io.Reader
	out *bufio.Writer
}

func (f flushingReader) Read(p []byte) (int, error) {
	if err := f.out.Flush(); err != nil {
		return 0, err
	}
	return f.r.Read(p)
}

// Offsets prints the offset of each occurrence, with its pattern if there are
// several, and returns how many there are.
func (f *Finder) Offsets(r io.Reader, out *Output) (count int64, err error) {
	for hit, err := range f.hits(out.flushing(r)) {
		if err != nil {
			return count, err
		}
		count++
		if out != nil {
			line := strconv.AppendInt(append(out.AvailableBuffer(), out.Prefix...), hit.Offset, 10)
			if f.set != nil {
				line = append(append(line, ':'), f.patterns[hit.Pattern]...)
			}
			_, _ = out.Write(append(line, '\n'))
		}
	}
	return count, nil
}

// Lines prints each line that holds an occurrence, and returns how many there are.
func (f *Finder) Lines(r io.Reader, out *Output) (count int64, err error) {
	if slices.ContainsFunc(f.patterns, func(p []byte) bool { return bytes.IndexByte(p, '\n') >= 0 }) {
		return 0, errors.New("no line can hold a pattern with a line end in it")
	}
	r = out.flushing(r)
	buffer := make([]byte, 0, 128<<10)
	for err == nil {
		if len(buffer) >= maxLine {
			return count, fmt.Errorf("a line is longer than the limit of %d MiB: ask for offsets", maxLine>>20)
		}
		if len(buffer) == cap(buffer) {
			buffer = slices.Grow(buffer, len(buffer))
		}
		// buffer starts with an incomplete line, left from the previous read. Only whole lines are
		// searched, until the input ends.
		partial := len(buffer)
		var n int
		n, err = r.Read(buffer[partial:cap(buffer)])
		buffer = buffer[:partial+n]
		whole := len(buffer)
		if err == nil {
			last := bytes.LastIndexByte(buffer[partial:], '\n')
			if last < 0 {
				continue
			}
			whole = partial + last + 1
		}
		count += f.printLines(buffer[:whole], out)
		buffer = buffer[:copy(buffer, buffer[whole:])]
	}
	if input.IsEnd(err) {
		return count, nil
	}
	return count, err
}

func (f *Finder) printLines(text []byte, out *Output) (count int64) {
	for line := range f.lines(text) {
		count++
		if out != nil {
			_, _ = out.WriteString(out.Prefix)
			_, _ = out.Write(bytes.TrimSuffix(line, []byte("\n"))) // the last line may lack one
			_ = out.WriteByte('\n')
		}
	}
	return count
}
