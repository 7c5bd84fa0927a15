// Package pcr is in-silico PCR: it finds what pairs of primers would amplify, and says why an amplicon drops out.
//
// Package locate finds the primers' sites, and a pairing turns those into products (pairing.go). A report has a row for
// each amplicon, with or without a product (report.go). For one without, it looks for each primer where that belongs (diagnose.go).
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

// UsualMaxLength bounds a product, unless the user says otherwise.
const UsualMaxLength = 5000

// Options says which products to report. Package seq documents the fields.
type Options struct {
	scan.Differences
	// A bound of 0 is not given. One that is given holds together with a pair's own.
	MinLength, MaxLength int
	TrimPrimers          bool
	// UnnamedAreOne makes the pairs without a name alternatives of each other, as those that share a name are.
	UnnamedAreOne                     bool
	PlusOnly, Circular, AmbiguousText bool
	TextSize                          int64 // as in locate
}

// PCR finds what pairs of primers would amplify. It is safe for concurrent use.
type PCR struct {
	opts    Options
	primers *locate.Locator
	pairs   []patternlist.Pair
	// targets has, for each pair, the first that it is an alternative of, or else itself.
	targets []int
	// amplicons has each group of alternative pairs, in the scheme's order. ampliconOf has each pair's index in it.
	amplicons       [][]int
	ampliconOf      []int
	hasAlternatives bool
	longestProduct  int
}

var primerNames = [2]string{"forward", "reverse"}

// Compile keeps pairs, which must not change.
func Compile(pairs []patternlist.Pair, opts Options) (_ *PCR, err error) {
	p, primers := &PCR{opts: opts, pairs: pairs}, new(strlist.List)
	firstNamed := map[string]int{}
	for i, pair := range pairs {
		target, isAlternative := firstNamed[pair.Name]
		if !isAlternative || pair.Name == "" && !opts.UnnamedAreOne {
			target, firstNamed[pair.Name] = i, i
			p.amplicons, p.ampliconOf = append(p.amplicons, nil), append(p.ampliconOf, len(p.amplicons))
		} else {
			p.ampliconOf = append(p.ampliconOf, p.ampliconOf[target])
		}
		p.amplicons[p.ampliconOf[i]] = append(p.amplicons[p.ampliconOf[i]], i)
		p.targets, p.hasAlternatives = append(p.targets, target), p.hasAlternatives || target != i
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

func leniency(ambiguousText bool) alphabet.Leniency {
	return alphabet.Leniency{IgnoreCase: true, Degenerate: true, AmbiguousText: ambiguousText}
}

// primer takes twice a pair's index, plus one for its reverse primer.
func (p *PCR) primer(index int) []byte {
	if index%2 == forward {
		return p.pairs[index/2].Forward
	}
	return p.pairs[index/2].Reverse
}

// bounds returns those on the length of a pair's products.
func (p *PCR) bounds(pair int) (shortest, longest int64) {
	own, all := p.pairs[pair].MaxLength, p.opts.MaxLength
	return int64(max(p.pairs[pair].MinLength, p.opts.MinLength, 1)), int64(min(cmp.Or(own, all, UsualMaxLength), cmp.Or(all, own, UsualMaxLength)))
}

// CanHaveProduct is false if the bounds leave no length for any pair.
func (p *PCR) CanHaveProduct() bool {
	for pair := range p.pairs {
		if shortest, longest := p.bounds(pair); shortest <= longest {
			return p.opts.MinLength >= 0
		}
	}
	return false
}

func (p *PCR) pairName(i int) string {
	if name := p.pairs[i].Name; name != "" {
		return fmt.Sprintf("pair %.60q", name)
	}
	return fmt.Sprint("pair ", i+1)
}

// Amplicon is a product of a pair. With its primers it covers [Start, End) of the plus strand.
type Amplicon struct {
	Pair int
	// Strand is that of the forward primer.
	Strand           scan.Strand
	Start, End       int64
	Forward, Reverse PrimerSite
}

// PrimerSite is how a primer binds: to so many bases, and with so many differences.
type PrimerSite struct{ Length, Distance int }

func (a *Amplicon) distance() int { return a.Forward.Distance + a.Reverse.Distance }

// trimmed returns the place between the two sites. Sites that overlap leave nothing.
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

// Amplicons yields the products in sequence by start, pair, strand and end, as they are before any trimming.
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
