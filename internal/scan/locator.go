// Package scan searches sequences, in memory and in FASTA and FASTQ streams. Package seq is its
// public face. The command calls it directly, for the settings that only the command has.
//
// A [Locator] holds patterns. For each alphabet it compiles a finder, which searches plain bytes for
// the patterns and their reverse complements. A stream is cut into batches, which a pipeline has
// searched on workers, and hands back in order.
package scan

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/search/strlist"
	"github.com/entromatch/entromatch/model"
)

// The limits of [Compile].
const (
	MaxPatternLength = 16 << 20
	MaxPatterns      = 10_000_000
	MaxPatternBytes  = 1 << 30 // of all patterns together
)

// Options says what a hit is. Package seq documents the fields.
type Options struct {
	Alphabet                              Alphabet
	IgnoreCase, Degenerate, AmbiguousText bool
	PlusOnly, Circular, NonOverlapping    bool
	Mismatches, Exact5, Exact3            int
	Model                                 *model.Model
}

// Strand is Plus or Minus.
type Strand byte

// The strands.
const (
	Plus  Strand = '+'
	Minus Strand = '-'
)

func (s Strand) String() string {
	if s == Minus {
		return "-"
	}
	return "+"
}

// Hit covers [Start, End) of the plus strand, and differs from its pattern in Distance places.
type Hit struct {
	Pattern    int
	Strand     Strand
	Start, End int64
	Distance   int
}

func (h Hit) movedBy(offset int64) Hit {
	h.Start, h.End = h.Start+offset, h.End+offset
	return h
}

// Locator is a compiled list of patterns. It is safe for concurrent use.
type Locator struct {
	opts     Options
	patterns *strlist.List
	// overhang is how far a hit can reach beyond its first residue.
	overhang int
	// These are made when a sequence of their alphabet first comes.
	finders [Protein + 1]func() *finder
	rules   [Protein + 1]func() *rules
}

// Compile keeps patterns, which must not change. An error calls a pattern by its name.
func Compile(patterns *strlist.List, name func(pattern int) string, opts Options) (*Locator, error) {
	if err := check(patterns, name, opts); err != nil {
		return nil, err
	}
	opts.Degenerate = opts.Degenerate || opts.AmbiguousText
	l := &Locator{opts: opts, patterns: patterns, overhang: patterns.Longest() - 1}
	for alphabet := DNA; alphabet <= Protein; alphabet++ {
		l.finders[alphabet] = sync.OnceValue(func() *finder { return newFinder(patterns, alphabet, &l.opts) })
		l.rules[alphabet] = sync.OnceValue(func() *rules { return newRules(alphabet, &l.opts) })
	}
	return l, nil
}

func check(patterns *strlist.List, name func(int) string, opts Options) error {
	switch {
	case opts.Alphabet < Auto || opts.Alphabet > Protein:
		return fmt.Errorf("there is no alphabet %d", opts.Alphabet)
	case opts.Exact5 < 0 || opts.Exact3 < 0:
		return errors.New("an exact end has a negative length")
	case patterns.Len() == 0:
		return errors.New("there are no patterns")
	case patterns.Len() > MaxPatterns:
		return fmt.Errorf("%d patterns are more than the limit of %d", patterns.Len(), MaxPatterns)
	case len(patterns.Joined()) > MaxPatternBytes:
		return fmt.Errorf("the patterns together are longer than the limit of %d MiB", MaxPatternBytes>>20)
	}
	for i := range patterns.Len() {
		pattern := patterns.At(i)
		switch {
		case len(pattern) == 0:
			return fmt.Errorf("%s is empty", name(i))
		case len(pattern) > MaxPatternLength:
			return fmt.Errorf("%s is longer than the limit of %d MiB", name(i), MaxPatternLength>>20)
		case opts.Mismatches < 0 || opts.Mismatches > len(pattern):
			return fmt.Errorf("%s, %.60q, can have 0 to %d mismatches, not %d", name(i), pattern, len(pattern), opts.Mismatches)
		}
		if err := fastx.CheckResidues(pattern); err != nil {
			return fmt.Errorf("%s: %w", name(i), err)
		}
	}
	return nil
}

func (l *Locator) alphabetOf(text []byte, guessLength int) Alphabet {
	if l.opts.Alphabet == Auto {
		return guessAlphabet(text, guessLength)
	}
	return l.opts.Alphabet
}

// Hits yields those in sequence by start, then pattern, then strand, plus first.
func (l *Locator) Hits(sequence []byte) iter.Seq[Hit] {
	return l.wanted(l.finders[l.alphabetOf(sequence, 0)]().hitsFrom(sequence, 0, l.opts.Circular, l.overhang))
}

// wanted drops the hits of one record that the options rule out.
func (l *Locator) wanted(hits iter.Seq[Hit]) iter.Seq[Hit] {
	if l.opts.NonOverlapping {
		return withoutOverlaps(hits)
	}
	return hits
}

// hitsFrom yields the hits of one sequence that start at first or later.
func (f *finder) hitsFrom(sequence []byte, first int, circular bool, overhang int) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		var c cursor
		n, seam := len(sequence), 0
		if circular {
			seam = min(overhang, n)
		}
		c.start(f, sequence, first)
		if !c.yieldHits(segment{end: n, ownEnd: n - seam}, 0, yield) || seam == 0 {
			return
		}
		c.start(f, slices.Concat(sequence[n-seam:], sequence[:seam]), max(first-(n-seam), 0))
		c.yieldHits(segment{end: 2 * seam, ownEnd: seam}, int64(n-seam), yield)
	}
}
