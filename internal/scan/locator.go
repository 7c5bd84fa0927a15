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
	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/strlist"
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
	Mismatches, Indels, Exact5, Exact3    int
	Model                                 *model.Model
	// Region is the command's alone. It applies to Matches and to a Filter.
	Region Region
	// TextSize is about how many residues will be searched in all, or 0. It only affects the plan.
	TextSize int64
	// IgnoreEntropy plans by length alone, to measure what entropy adds.
	IgnoreEntropy bool
}

// MostMismatches returns how many a pattern of this length can have. With indels one residue
// must match, or an empty stretch would be a hit.
func (o *Options) MostMismatches(length int) int { return length - min(o.Indels, 1) }

// margins say how much of a record around a position decides which hits start there.
type margins struct {
	before, after int
	// circular says that they reach across the origin.
	circular bool
}

func marginsOf(patterns *strlist.List, opts *Options) margins {
	// A stretch gives way to a better one with the same end, which may be that much longer.
	return margins{before: 2 * opts.Indels, after: patterns.Longest() + opts.Indels - 1, circular: opts.Circular}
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
	margins  margins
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
	l := &Locator{opts: opts, patterns: patterns, margins: marginsOf(patterns, &opts)}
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
	case opts.Indels < 0 || opts.Indels > max(opts.Mismatches, 0):
		return fmt.Errorf("%d of a hit's %d differences cannot be indels", opts.Indels, opts.Mismatches)
	case opts.Indels > align.MostIndels:
		return fmt.Errorf("%d indels are more than the limit of %d", opts.Indels, align.MostIndels)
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
		case opts.Mismatches < 0 || opts.Mismatches > opts.MostMismatches(len(pattern)):
			return fmt.Errorf("%s, %.60q, can have 0 to %d mismatches, not %d", name(i), pattern, opts.MostMismatches(len(pattern)), opts.Mismatches)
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
	return l.wanted(l.finders[l.alphabetOf(sequence, 0)]().hitsFrom(sequence, 0))
}

// wanted drops the hits of one record that the options rule out.
func (l *Locator) wanted(hits iter.Seq[Hit]) iter.Seq[Hit] {
	if l.opts.NonOverlapping {
		return withoutOverlaps(hits)
	}
	return hits
}

// hitsFrom yields the hits of one sequence that start at first or later.
func (f *finder) hitsFrom(sequence []byte, first int) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		var c cursor
		n := len(sequence)
		if !f.circular {
			c.start(f, sequence, first, false)
			c.yieldHits(segment{end: n, ownEnd: n}, 0, yield)
			return
		}
		// Only the starts near the two ends need a copy.
		for _, to := range []int{min(f.before, n), n - f.after, n} {
			if first >= to {
				continue
			}
			before := min(f.before, first+n)
			text := aroundOrigin(sequence, first-before, min(to+f.after, 2*n))
			c.start(f, text, before, false)
			if !c.yieldHits(segment{start: before, ownEnd: before + to - first, end: len(text)}, int64(first), yield) {
				return
			}
			first = to
		}
	}
}

// aroundOrigin returns a part of a circular sequence, which may reach a turn before it and a turn after.
func aroundOrigin(sequence []byte, from, to int) []byte {
	n := len(sequence)
	if from >= 0 && to <= n {
		return sequence[from:to]
	}
	return slices.Concat(sequence[n+min(from, 0):], sequence[max(from, 0):min(to, n)], sequence[:max(to-n, 0)])
}
