package seq

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/pcr"
)

// PrimerPair is two primers, each written 5′ to 3′.
type PrimerPair struct{ Forward, Reverse []byte }

// PCROptions says which products to report. The zero value finds those of exact primers, on
// both strands, of up to 5,000 bases.
type PCROptions struct {
	// MinLength and MaxLength bound a product, primers included. A MaxLength of 0 means 5,000.
	MinLength, MaxLength int
	// Mismatches is for each primer. Exact5 and Exact3 are as in [Options].
	Mismatches, Exact5, Exact3 int
	// PlusOnly leaves out the products whose forward primer is on the minus strand.
	PlusOnly bool
	// These are as in [Options]. With AmbiguousText, a site needs more than half of its bases to be something other than N.
	Circular, AmbiguousText bool
	Workers                 int
	// Warn is also told how many amplicons drop out, of mates that are not merged, and, if a
	// Scan finds no product at all, of what nearly worked.
	Warn func(message string)
	// Indels is how many of each primer's Mismatches may be insertions or deletions, as in [Options].
	Indels int
	// Live is as in [Options].
	Live bool
	// TrimPrimers leaves the primers' sites out of each product and its place. Sites that overlap leave nothing.
	TrimPrimers bool
}

// PCR finds what pairs of primers would amplify in DNA or RNA. IUPAC codes apply, inosine (I) is N,
// and letter case is ignored. It comes from [CompilePCR], and is safe for concurrent use.
type PCR struct {
	inner   *pcr.PCR
	reading reading
}

// Amplicon is a product of the pair with index Pair. With its primers it covers [Start, End) of
// the plus strand, as a Hit does. Strand is that of the forward primer.
type Amplicon struct {
	Pair                                 int
	Strand                               Strand
	Start, End                           int64
	ForwardMismatches, ReverseMismatches int
}

// Product is an Amplicon in a record of a stream. Its slices are valid until the next
// Product, and must not be changed.
type Product struct {
	Amplicon
	// Record is the record's index in the stream, from 0, and RecordLength its number of bases.
	Record, RecordLength int64
	// ID is the first word of its header.
	ID []byte
	// Sequence and Quality are read from the forward primer on. Quality is nil in FASTA.
	Sequence, Quality []byte
	// Description is what follows the ID in the header. Unless the product is the record as it stands, the SAM
	// tags MM, ML and MN are dropped with a warning, as they would point at the wrong bases.
	Description []byte
	// ForwardLength and ReverseLength are those of the primers' sites, which start and end Sequence unless
	// they are trimmed. With Indels they can differ from the primers' own.
	ForwardLength, ReverseLength int
}

// CompilePCR prepares a copy of pairs. Its errors count the pairs from 1.
func CompilePCR(pairs []PrimerPair, opts PCROptions) (*PCR, error) {
	return (&Scheme{Pairs: pairs}).Compile(opts)
}

// Compile is [CompilePCR] with the scheme's names and bounds. Pairs that share a name are alternatives: a
// product that several of them give is reported once, for the pair with the fewest mismatches.
func (s *Scheme) Compile(opts PCROptions) (*PCR, error) {
	pairs := make([]patternlist.Pair, len(s.Pairs))
	for i, pair := range s.Pairs {
		pairs[i] = patternlist.Pair{Forward: bytes.Clone(pair.Forward), Reverse: bytes.Clone(pair.Reverse)}
		if i < len(s.Names) {
			pairs[i].Name = s.Names[i]
		}
		if i < len(s.Bounds) {
			pairs[i].MinLength, pairs[i].MaxLength = s.Bounds[i].MinLength, s.Bounds[i].MaxLength
		}
		if i < len(s.Places) {
			pairs[i].Place = patternlist.Place(s.Places[i])
		}
	}
	inner, err := pcr.Compile(pairs, pcr.Options{
		Differences: scan.Differences{Mismatches: opts.Mismatches, Indels: opts.Indels, Exact5: opts.Exact5, Exact3: opts.Exact3},
		MinLength:   opts.MinLength, MaxLength: opts.MaxLength, PlusOnly: opts.PlusOnly, Circular: opts.Circular, AmbiguousText: opts.AmbiguousText,
		TrimPrimers: opts.TrimPrimers,
	})
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	} else if !inner.CanHaveProduct() {
		return nil, fmt.Errorf("seq: no product is %d to %d bases long: see MinLength and MaxLength", opts.MinLength, cmp.Or(opts.MaxLength, pcr.UsualMaxLength))
	}
	return &PCR{inner, readingOf(opts.Workers, opts.Live, nil, opts.Warn)}, nil
}

// FindAll returns every product in sequence: a primer, and the reverse complement of its partner,
// which ends after the primer's start. So the two may overlap. Products come by start, pair, strand
// and end. On a circular sequence, none is longer than the sequence. Two equal primers give each
// product on both strands.
func (p *PCR) FindAll(sequence []byte) []Amplicon {
	var all []Amplicon
	for a := range p.inner.Amplicons(sequence) {
		all = append(all, ampliconOf(&a))
	}
	return all
}

func ampliconOf(a *pcr.Amplicon) Amplicon {
	return Amplicon{a.Pair, Strand(a.Strand), a.Start, a.End, a.Forward.Distance, a.Reverse.Distance}
}

// Scan yields the products in a FASTA or FASTQ stream by record, and then in FindAll's
// order. It reads as [Locator.Records] does, and so holds one record whole, but not its hits.
func (p *PCR) Scan(r io.Reader) iter.Seq2[Product, error] {
	return func(yield func(Product, error) bool) {
		misses := p.inner.NewMisses()
		for found, err := range p.inner.Products(p.reading.input(r), misses) {
			if err != nil {
				yield(Product{}, err)
				return
			}
			if !yield(Product{
				Amplicon: ampliconOf(&found.Amplicon), Record: found.Record, RecordLength: found.RecordLength,
				ID: idOf(found.Header), Description: found.Description(),
				Sequence: found.Sequence, Quality: found.Quality, ForwardLength: found.Forward.Length, ReverseLength: found.Reverse.Length,
			}, nil) {
				return
			}
		}
		for _, w := range misses.Warnings() {
			p.reading.Warn(w)
		}
	}
}
