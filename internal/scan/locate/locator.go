// Package locate finds patterns in sequences, in memory and in streams.
//
// A [Locator] holds the patterns. For each alphabet it compiles a finder, which searches plain bytes for
// them and their reverse complements. A [Cursor] walks through the finder's hits in one text.
package locate

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/stream"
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
	Alphabet alphabet.Alphabet
	alphabet.Leniency
	scan.Differences
	Guides
	PlusOnly, Circular, NonOverlapping bool
	Region                             scan.Region
	Model                              *model.Model
	// TextSize is about how many residues each thread will search, or 0. It only affects the plan.
	TextSize int64
	// NameOf, if set, returns what the user calls a pattern, for the error that it is too short for its mismatches.
	NameOf func(pattern int) []byte
	// IgnoreEntropy plans by length alone, to measure what entropy adds.
	IgnoreEntropy bool
}

// Locator is a compiled list of patterns. It is safe for concurrent use.
type Locator struct {
	opts     Options
	patterns *strlist.List
	margins  stream.Margins
	// These are made when a sequence of their alphabet first comes.
	matchings [alphabet.Protein + 1]func() *alphabet.Matching
	finders   [alphabet.Protein + 1]func() *finder
	siteRules [alphabet.Protein + 1]func() *siteRules // only with a PAM
}

// Compile keeps patterns, which must not change. An error calls a pattern by its name.
func Compile(patterns *strlist.List, name func(pattern int) string, opts Options) (*Locator, error) {
	if err := check(patterns, name, opts); err != nil {
		return nil, err
	}
	opts.Degenerate = opts.Degenerate || opts.AmbiguousText
	l := newLocator(patterns, opts)
	if opts.PAM != "" {
		l.takeAsGuides()
	}
	return l, nil
}

func newLocator(patterns *strlist.List, opts Options) *Locator {
	l := &Locator{opts: opts, patterns: patterns}
	// A stretch gives way to a better one with the same end, which may start twice the indels earlier.
	l.margins = stream.Margins{Before: 2 * opts.Indels, After: patterns.Longest() + opts.Indels - 1, Circular: opts.Circular}
	for a := alphabet.DNA; a <= alphabet.Protein; a++ {
		l.matchings[a] = sync.OnceValue(func() *alphabet.Matching { return a.Matching(opts.Leniency) })
		l.finders[a] = sync.OnceValue(func() *finder { return l.newFinder(a, false) })
	}
	return l
}

// Numbered is a name for Compile, where patterns have no other.
func Numbered(pattern int) string { return fmt.Sprint("pattern ", pattern+1) }

func check(patterns *strlist.List, name func(int) string, opts Options) error {
	pams := len(opts.pams())
	switch err := cmp.Or(opts.checkGuides(), opts.Check()); {
	case opts.Alphabet < alphabet.Auto || opts.Alphabet > alphabet.Protein:
		return fmt.Errorf("there is no alphabet %d", opts.Alphabet)
	case err != nil:
		return err
	case patterns.Len() == 0:
		return errors.New("there are no patterns")
	case patterns.Len() > MaxPatterns:
		return fault.As(fault.ErrLimit, fmt.Errorf("%d patterns are more than the limit of %d", patterns.Len(), MaxPatterns))
	case pams > MaxPatterns/patterns.Len() || pams > 1 && pams > MaxPatternBytes/max(len(patterns.Joined()), 1):
		return fault.As(fault.ErrLimit, fmt.Errorf("%d guides with %d PAMs each are too many: join PAMs by IUPAC codes, as NRG does NGG and NAG", patterns.Len(), pams))
	case len(patterns.Joined()) > MaxPatternBytes:
		return fault.As(fault.ErrLimit, fmt.Errorf("the patterns together are longer than the limit of %d MiB", MaxPatternBytes>>20))
	}
	for i := range patterns.Len() {
		pattern := patterns.At(i)
		describe := func() string {
			if opts.NameOf != nil {
				return fmt.Sprintf("the pattern %.60q", opts.NameOf(i))
			}
			return fmt.Sprintf("%s, %.60q,", name(i), pattern)
		}
		switch tooMany := opts.CheckPattern(len(pattern), describe); {
		case len(pattern) == 0:
			return fmt.Errorf("%s is empty", name(i))
		case len(pattern) > MaxPatternLength:
			return fault.As(fault.ErrLimit, fmt.Errorf("%s is longer than the limit of %d MiB", name(i), MaxPatternLength>>20))
		case tooMany != nil:
			return tooMany
		case opts.Bulges > 0 && opts.Bulges >= len(pattern)-opts.Mismatches:
			return scan.Errorf("%v is %d and %v is %d, but together they must be below the length of %s, %.60q", scan.Mismatches, opts.Mismatches, scan.Bulges, opts.Bulges, name(i), pattern)
		}
		if err := fastx.CheckResidues(pattern); err != nil {
			return fmt.Errorf("%s: %w", name(i), err)
		}
	}
	return nil
}

// Len returns the number of patterns.
func (l *Locator) Len() int { return l.patterns.Len() }

// Reach returns how far after its start the longest hit can have its last residue.
func (l *Locator) Reach() int { return l.margins.After }

func (l *Locator) alphabetOf(sequence []byte) alphabet.Alphabet {
	return l.opts.Alphabet.OrGuess(sequence, alphabet.GuessLength)
}

// Hits yields those in sequence by start, then pattern, then strand, plus first, then end.
func (l *Locator) Hits(sequence []byte) iter.Seq[scan.Hit] {
	return l.wanted(l.HitsFrom(sequence, 0), int64(len(sequence)))
}

// wanted drops the hits that the options rule out, of one record of this length.
func (l *Locator) wanted(hits iter.Seq[scan.Hit], length int64) iter.Seq[scan.Hit] {
	if l.opts.Region != (scan.Region{}) {
		hits = l.opts.Region.Keep(hits, length)
	}
	if l.opts.NonOverlapping {
		return withoutOverlaps(hits)
	}
	return hits
}

// HitsFrom yields all hits that start at first or later, whatever the region and the overlaps.
func (l *Locator) HitsFrom(sequence []byte, first int) iter.Seq[scan.Hit] {
	return func(yield func(scan.Hit) bool) {
		var c Cursor
		f, n := l.finders[l.alphabetOf(sequence)](), len(sequence)
		if !f.Circular {
			c.start(f, sequence, first, false)
			c.yieldHits(stream.Segment{OwnEnd: n, End: n}, 0, yield)
			return
		}
		// Only the starts near the two ends need a copy.
		for _, to := range []int{min(f.Before, n), n - f.After, n} {
			if first >= to {
				continue
			}
			before := min(f.Before, first+n)
			text := aroundOrigin(sequence, first-before, min(to+f.After, 2*n))
			c.start(f, text, before, false)
			if !c.yieldHits(stream.Segment{Start: before, OwnEnd: before + to - first, End: len(text)}, int64(first), yield) {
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
