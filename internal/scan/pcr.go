package scan

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/strlist"
)

// PCROptions says which products to report. Package seq documents the fields.
type PCROptions struct {
	MinLength, MaxLength               int
	Mismatches, Indels, Exact5, Exact3 int
	PlusOnly, Circular, AmbiguousText  bool
	TextSize                           int64 // as in Options
}

// PCR finds what pairs of primers would amplify. It is safe for concurrent use.
type PCR struct {
	opts    PCROptions
	primers *Locator
	// pairName is how messages call a pair.
	pairName func(pair int) string
}

var primerNames = [2]string{"forward", "reverse"}

// CompilePCR takes each pair's forward primer, and then its reverse one.
func CompilePCR(primers *strlist.List, pairName func(pair int) string, opts PCROptions) (*PCR, error) {
	name := func(i int) string { return fmt.Sprintf("the %s primer of %s", primerNames[i%2], pairName(i/2)) }
	locator, err := Compile(primers, name, Options{
		Alphabet: DNA, IgnoreCase: true, Degenerate: true, AmbiguousText: opts.AmbiguousText, Circular: opts.Circular,
		Mismatches: opts.Mismatches, Indels: opts.Indels, Exact5: opts.Exact5, Exact3: opts.Exact3, TextSize: opts.TextSize,
	})
	if err != nil {
		return nil, err
	}
	return &PCR{opts, locator, pairName}, nil
}

// Amplicon is a product of a pair. With its primers it covers [Start, End) of the plus strand.
type Amplicon struct {
	Pair int
	// Strand is that of the forward primer.
	Strand           Strand
	Start, End       int64
	Forward, Reverse PrimerSite
}

// PrimerSite is how a primer binds: to so many bases, and with so many differences.
type PrimerSite struct{ Length, Distance int }

// Product is an Amplicon in a record of a stream. It is valid until the next.
type Product struct {
	Amplicon
	// Record is the record's index in the stream, and Header its line after the '>' or '@'.
	Record, RecordLength int64
	Header               []byte
	// Sequence and Quality are read from the forward primer on. Quality is nil in FASTA.
	Sequence, Quality []byte
}

// Amplicons yields the products in sequence by start, pair, strand and the closing primer's place.
func (p *PCR) Amplicons(sequence []byte) iter.Seq[Amplicon] {
	return p.newPairing(nil).amplicons(sequence, p.primers.Hits(sequence))
}

// Products yields those in a stream, whose records it holds whole. Near misses are noted in misses.
func (p *PCR) Products(r io.Reader, how Reading, misses *Misses) iter.Seq2[*Product, error] {
	return func(yield func(*Product, error) bool) {
		s := productSearch{pairing: p.newPairing(misses), how: &how, yield: yield}
		for records, err := range p.primers.Records(r, how) {
			if err != nil {
				yield(nil, err)
				return
			}
			for i := range records.Len() {
				if records.MayHaveHits(i) && !s.searchRecord(records.At(i), records.Hits(i)) {
					return
				}
				s.record++
			}
		}
	}
}

// productSearch is one Products under way.
type productSearch struct {
	*pairing
	how   *Reading
	yield func(*Product, error) bool

	record            int64
	product           Product
	sequence, quality []byte
	warnedOfGap       bool
}

func (s *productSearch) searchRecord(record Record, hits iter.Seq[Hit]) (wantsMore bool) {
	var complement *[256]byte
	for a := range s.amplicons(record.Sequence, hits) {
		s.sequence = a.read(s.sequence[:0], record.Sequence)
		if a.Strand == Minus {
			if complement == nil {
				complement = complementFor(record.Sequence)
			}
			for i, b := range s.sequence {
				s.sequence[i] = complement[b]
			}
		}
		s.product = Product{Amplicon: a, Record: s.record, RecordLength: int64(len(record.Sequence)), Header: record.Header, Sequence: s.sequence}
		if record.Quality != nil {
			s.quality = a.read(s.quality[:0], record.Quality)
			s.product.Quality = s.quality
		}
		if !s.warnedOfGap && s.product.hasPrimerInGap() {
			s.warnedOfGap = true
			s.how.warn(Warning{Problem: "a product's primer lies wholly in N, where any primer matches", Remedy: AmbiguousText})
		}
		if !s.yield(&s.product, nil) {
			return false
		}
	}
	return true
}

func complementFor(sequence []byte) *[256]byte {
	if uracils.IsIn(sequence) {
		return &complements[RNA]
	}
	return &complements[DNA]
}

func (p *Product) hasPrimerInGap() bool {
	isGap := func(site []byte) bool { return site[0]|0x20 == 'n' && len(bytes.TrimLeft(site, "Nn")) == 0 }
	n := len(p.Sequence)
	return isGap(p.Sequence[:min(p.Forward.Length, n)]) || isGap(p.Sequence[max(n-p.Reverse.Length, 0):])
}

// read fills an empty dst with what a covers of a record, in the direction of its strand.
func (a *Amplicon) read(dst, record []byte) []byte {
	n := int64(len(record))
	dst = append(dst, record[a.Start:min(a.End, n)]...)
	dst = append(dst, record[:max(a.End-n, 0)]...)
	if a.Strand == Minus {
		slices.Reverse(dst)
	}
	return dst
}
