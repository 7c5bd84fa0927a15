// Package pcr is in-silico PCR: it finds the products that pairs of primers would amplify, and explains why
// an amplicon drops out.
//
// A [PCR] holds the compiled pairs. Pairs that share a name are alternatives, and together make one
// amplicon of the scheme, which is the whole list of pairs. A site is a place where a primer binds. Package
// locate finds the sites, and a pairing combines sites that face each other into products (pairing.go).
// [PCR.Amplicons] yields the products of a sequence in memory, and [PCR.Products] those of a stream.
// [Misses] collects near misses and dropouts, for the warnings at the end of a run.
//
// [PCR.Report] yields a row for each record and amplicon, with or without a product (report.go). For an
// amplicon without a product, it works out where each primer is expected (layout.go), aligns the primer
// there by edit distance (sitefinder.go), and derives a [Status] from the result (diagnose.go).
package pcr

import (
	"cmp"
	"fmt"
	"iter"

	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/strlist"
)

// UsualMaxLength is the greatest length of a product, in bases, if neither the options nor the pair set one.
const UsualMaxLength = 5000

// Options says which products to report. Package seq documents the fields.
type Options struct {
	scan.Differences
	// MinLength and MaxLength bound the length of a product, and 0 means that the bound is not set. If a
	// pair has bounds of its own, a product must satisfy both.
	MinLength, MaxLength int
	TrimPrimers          bool
	// UnnamedAreOne makes the pairs without a name alternatives of each other, as those that share a name are.
	UnnamedAreOne                     bool
	PlusOnly, Circular, AmbiguousText bool
	TextSize                          int64 // see locate.Options
}

// PCR finds what pairs of primers would amplify. It is safe for concurrent use.
type PCR struct {
	opts    Options
	primers *locate.Locator // its patterns are numbered as the method primer describes
	pairs   []patternlist.Pair
	// amplicons lists the alternative pairs of each amplicon, in the scheme's order. ampliconOf maps each
	// pair to its amplicon's index in that list.
	amplicons      [][]int
	ampliconOf     []int
	longestProduct int // the greatest length that any pair's bounds allow
}

var primerNames = [2]string{"forward", "reverse"}

// Compile prepares the search for the products of pairs. It keeps pairs, so the caller must not change
// them.
func Compile(pairs []patternlist.Pair, opts Options) (_ *PCR, err error) {
	p, primers := &PCR{opts: opts, pairs: pairs}, new(strlist.List)
	named := map[string]int{}
	for i, pair := range pairs {
		amplicon, isAlternative := named[pair.Name]
		if !isAlternative || pair.Name == "" && !opts.UnnamedAreOne {
			amplicon, named[pair.Name] = len(p.amplicons), len(p.amplicons)
			p.amplicons = append(p.amplicons, nil)
		}
		p.amplicons[amplicon], p.ampliconOf = append(p.amplicons[amplicon], i), append(p.ampliconOf, amplicon)
		_, longest := p.bounds(i)
		p.longestProduct = max(p.longestProduct, int(longest))
		primers.Add(pair.Forward)
		primers.Add(pair.Reverse)
	}
	name := func(i int) string { return fmt.Sprintf("the %s primer of %s", primerNames[i%2], p.pairName(i/2)) }
	p.primers, err = locate.Compile(primers, name, locate.Options{
		Alphabet: alphabet.DNA, Leniency: leniency(opts.AmbiguousText),
		Differences: opts.Differences, Circular: opts.Circular, TextSize: opts.TextSize,
	})
	return p, err
}

// leniency returns the matching rules for primers, in which letter case is ignored and IUPAC codes apply.
func leniency(ambiguousText bool) alphabet.Leniency {
	return alphabet.Leniency{IgnoreCase: true, Degenerate: true, AmbiguousText: ambiguousText}
}

// primer returns the sequence of a primer. Throughout the package, a primer's index is twice its pair's
// index, plus one for the reverse primer. So index/2 is the pair, and index^1 is the partner.
func (p *PCR) primer(index int) []byte {
	if index%2 == forward {
		return p.pairs[index/2].Forward
	}
	return p.pairs[index/2].Reverse
}

// bounds returns the least and the greatest length of a pair's products, from the pair's own bounds and the
// options together.
func (p *PCR) bounds(pair int) (shortest, longest int64) {
	own, all := p.pairs[pair].MaxLength, p.opts.MaxLength
	shortest = int64(max(p.pairs[pair].MinLength, p.opts.MinLength, 1))
	longest = int64(min(cmp.Or(own, all, UsualMaxLength), cmp.Or(all, own, UsualMaxLength)))
	return shortest, longest
}

// CanHaveProduct reports whether the length bounds allow a product of at least one pair. It is false for a
// negative MinLength.
func (p *PCR) CanHaveProduct() bool {
	for pair := range p.pairs {
		if shortest, longest := p.bounds(pair); shortest <= longest {
			return p.opts.MinLength >= 0
		}
	}
	return false
}

// pairName returns what messages call pair i: its name, or else its number.
func (p *PCR) pairName(i int) string {
	if name := p.pairs[i].Name; name != "" {
		return fmt.Sprintf("pair %.60q", name)
	}
	return fmt.Sprint("pair ", i+1)
}

// Amplicon is a product of a pair. With its primers it covers [Start, End) of the plus strand.
type Amplicon struct {
	Pair int
	// Strand is the strand of the forward primer.
	Strand           scan.Strand
	Start, End       int64
	Forward, Reverse PrimerSite
}

// PrimerSite describes how a primer binds: the number of bases that it covers, and the number of
// differences.
type PrimerSite struct{ Length, Distance int }

func (a *Amplicon) distance() int { return a.Forward.Distance + a.Reverse.Distance }

// trimmed returns a with Start and End narrowed to the part between the two primers' sites. That part is
// empty if the sites overlap.
func (a Amplicon) trimmed(recordLength int64) Amplicon {
	left := min(int64(a.Forward.Length), a.End-a.Start)
	right := min(int64(a.Reverse.Length), a.End-a.Start-left)
	if a.Strand == scan.Minus {
		left, right = right, left
	}
	if a.Start, a.End = a.Start+left, a.End-right; a.Start >= recordLength { // only the primer crossed the origin
		a.Start, a.End = a.Start-recordLength, a.End-recordLength
	}
	return a
}

// Amplicons yields the products in sequence. They are ordered by the start, pair, strand and end that they
// have before any trimming.
func (p *PCR) Amplicons(sequence []byte) iter.Seq[Amplicon] {
	return func(yield func(Amplicon) bool) {
		for a := range p.newPairing(nil).products(sequence, p.primers.Hits(sequence)) {
			if p.opts.TrimPrimers {
				a = a.trimmed(int64(len(sequence)))
			}
			if !yield(a) {
				return
			}
		}
	}
}
