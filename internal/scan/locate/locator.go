// Package locate finds patterns in DNA, RNA and protein sequences, in memory and in streams. It adds
// strands, IUPAC codes, circular records, regions and CRISPR guides to the byte searches of packages match
// and multi.
//
// A [Locator] holds the patterns. For each alphabet it compiles a finder, which searches plain bytes for
// targets. A target is what the plus strand reads where a pattern lies: the pattern itself, or its reverse
// complement. A [Cursor] walks through a finder's hits in one text.
//
// [Locator.Hits] searches a sequence in memory. A [Session] searches a stream in batches, each of which
// holds many short records or part of a long one. It serves [Locator.Matches] and the packages that work on
// whole records (records.go), and warns of input that may hide hits (hazards.go).
//
// With a PAM, the patterns are guides. The finder then only proposes approximate places, and a second step
// verifies each PAM near them (guides.go, pamsearch.go).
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
	MaxPatternLength = 16 << 20 // in residues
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
	// TextSize is about how many residues each thread will search, or 0 if that is not known. It only
	// affects the plan, which is the choice of search engines.
	TextSize int64
	// NameOf, if set, returns the user's name for a pattern. It is used in the error for a pattern that is
	// too short for its mismatches.
	NameOf func(pattern int) []byte
	// IgnoreEntropy plans by length alone, to measure what entropy adds.
	IgnoreEntropy bool
}

// Locator is a compiled list of patterns. It is safe for concurrent use.
type Locator struct {
	opts     Options
	patterns *strlist.List
	margins  stream.Margins
	// These functions are indexed by alphabet. Each builds its result on the first call, so an alphabet
	// that no sequence has costs nothing.
	matchings [alphabet.Protein + 1]func() *alphabet.Matching
	finders   [alphabet.Protein + 1]func() *finder
	siteRules [alphabet.Protein + 1]func() *siteRules // only with a PAM
}

// Compile checks the patterns and options, and returns a Locator for them. It keeps patterns, so the caller
// must not change them. The function name returns what an error calls a pattern.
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

// newLocator returns a Locator for plain patterns, without checking them.
func newLocator(patterns *strlist.List, opts Options) *Locator {
	l := &Locator{opts: opts, patterns: patterns}
	// An alignment is no hit if a better one has the same end. The better one may start up to 2*Indels
	// earlier, so the margin before a position must be that wide.
	l.margins = stream.Margins{
		Before: 2 * opts.Indels, After: patterns.Longest() + opts.Indels - 1, Circular: opts.Circular,
	}
	for a := alphabet.DNA; a <= alphabet.Protein; a++ {
		l.matchings[a] = sync.OnceValue(func() *alphabet.Matching { return a.Matching(opts.Leniency) })
		l.finders[a] = sync.OnceValue(func() *finder { return l.newFinder(a, false) })
	}
	return l
}

// Numbered names a pattern by its number, from 1. It can be passed to Compile for patterns that have no
// names.
func Numbered(pattern int) string { return fmt.Sprint("pattern ", pattern+1) }

// check returns an error if the options or the patterns are invalid, or exceed a limit.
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
		return fault.As(fault.ErrLimit,
			fmt.Errorf("%d patterns are more than the limit of %d", patterns.Len(), MaxPatterns))
	case pams > MaxPatterns/patterns.Len() || pams > 1 && pams > MaxPatternBytes/max(len(patterns.Joined()), 1):
		return fault.As(fault.ErrLimit, fmt.Errorf(
			"%d guides with %d PAMs each are too many: join PAMs by IUPAC codes, as NRG does NGG and NAG",
			patterns.Len(), pams))
	case len(patterns.Joined()) > MaxPatternBytes:
		return fault.As(fault.ErrLimit,
			fmt.Errorf("the patterns together are longer than the limit of %d MiB", MaxPatternBytes>>20))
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
			return fault.As(fault.ErrLimit,
				fmt.Errorf("%s is longer than the limit of %d MiB", name(i), MaxPatternLength>>20))
		case tooMany != nil:
			return tooMany
		case opts.Bulges > 0 && opts.Bulges >= len(pattern)-opts.Mismatches:
			return scan.Errorf("%v is %d and %v is %d, but together they must be below the length of %s, %.60q",
				scan.Mismatches, opts.Mismatches, scan.Bulges, opts.Bulges, name(i), pattern)
		}
		if err := fastx.CheckResidues(pattern); err != nil {
			return fmt.Errorf("%s: %w", name(i), err)
		}
	}
	return nil
}

// Len returns the number of patterns.
func (l *Locator) Len() int { return l.patterns.Len() }

// Reach returns the greatest distance from the first residue of a hit to its last.
func (l *Locator) Reach() int { return l.margins.After }

func (l *Locator) alphabetOf(sequence []byte) alphabet.Alphabet {
	return l.opts.Alphabet.OrGuess(sequence, alphabet.GuessLength)
}

// Hits yields the hits in sequence. They are ordered by start, then by pattern, then by strand with plus
// first, and then by end.
func (l *Locator) Hits(sequence []byte) iter.Seq[scan.Hit] {
	return l.wanted(l.HitsFrom(sequence, 0), int64(len(sequence)))
}

// wanted filters the hits of one record of the given length by the options Region and NonOverlapping.
func (l *Locator) wanted(hits iter.Seq[scan.Hit], length int64) iter.Seq[scan.Hit] {
	if l.opts.Region != (scan.Region{}) {
		hits = l.opts.Region.Keep(hits, length)
	}
	if l.opts.NonOverlapping {
		return withoutOverlaps(hits)
	}
	return hits
}

// HitsFrom yields all hits whose Start is at least the parameter first. It ignores the options Region and
// NonOverlapping.
func (l *Locator) HitsFrom(sequence []byte, first int) iter.Seq[scan.Hit] {
	return func(yield func(scan.Hit) bool) {
		var c Cursor
		f, n := l.finders[l.alphabetOf(sequence)](), len(sequence)
		if !f.Circular {
			c.start(f, sequence, first, false)
			c.yieldHits(stream.Segment{OwnEnd: n, End: n}, 0, yield)
			return
		}
		// Search a circular sequence in three parts. Only the two short parts at its ends need a copy that
		// crosses the origin.
		for _, to := range []int{min(f.Before, n), n - f.After, n} {
			if first >= to {
				continue
			}
			before := min(f.Before, first+n)
			text := aroundOrigin(sequence, first-before, min(to+f.After, 2*n))
			c.start(f, text, before, false)
			segment := stream.Segment{Start: before, OwnEnd: before + to - first, End: len(text)}
			if !c.yieldHits(segment, int64(first), yield) {
				return
			}
			first = to
		}
	}
}

// aroundOrigin returns the part [from, to) of a circular sequence. The bounds may lie up to the sequence's
// length beyond either end, and the result is then a copy.
func aroundOrigin(sequence []byte, from, to int) []byte {
	n := len(sequence)
	if from >= 0 && to <= n {
		return sequence[from:to]
	}
	return slices.Concat(sequence[n+min(from, 0):], sequence[max(from, 0):min(to, n)], sequence[:max(to-n, 0)])
}
