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

// PrimerPair is the forward and the reverse primer of a PCR, each written 5′ to 3′.
type PrimerPair struct{ Forward, Reverse []byte }

// PCROptions configures an in-silico [PCR]. The zero value finds products of up to 5,000 bases, on both
// strands, whose primers match exactly.
type PCROptions struct {
	// MinLength and MaxLength limit the length of a product in bases, primers included. A MaxLength of 0
	// means 5,000.
	MinLength, MaxLength int
	// Mismatches is the most differences allowed in each primer. Exact5 and Exact3 are as in [Options].
	Mismatches, Exact5, Exact3 int
	// PlusOnly leaves out the products whose forward primer is on the minus strand.
	PlusOnly bool
	// Circular, AmbiguousText and Workers are as in [Options]. With AmbiguousText, more than half of the
	// bases in a primer's binding site must be something other than N.
	Circular, AmbiguousText bool
	Workers                 int
	// Warn is as in [Options]. It also reports how many amplicons drop out, paired reads that have not been
	// merged, and, if a Scan finds no product at all, what came closest to giving one.
	Warn func(message string)
	// Indels is how many of each primer's Mismatches may be insertions or deletions, as in [Options].
	Indels int
	// Live is as in [Options].
	Live bool
	// TrimPrimers removes the primers' binding sites from each product's sequence and coordinates. If the two
	// sites overlap, the product is empty.
	TrimPrimers bool
}

// PCR is an in-silico PCR: it finds the amplicons that primer pairs would produce from DNA or RNA. Primers
// may be degenerate: IUPAC codes always apply, inosine (I) counts as N, and letter case is ignored.
//
// A PCR comes from [CompilePCR] or [Scheme.Compile], and is safe for concurrent use.
type PCR struct {
	inner   *pcr.PCR
	reading reading
}

// Amplicon locates a PCR product. Pair is the index of the primer pair that produces it, and Strand is the
// strand of the forward primer. The product covers [Start, End) of the plus strand, as a [Hit] does. That
// includes the primers, unless [PCROptions.TrimPrimers] is set.
type Amplicon struct {
	Pair                                 int
	Strand                               Strand
	Start, End                           int64
	ForwardMismatches, ReverseMismatches int
}

// Product is an [Amplicon] in a record of a FASTA or FASTQ stream, together with its sequence. Its slices
// must not be changed, and are valid only until the next iteration.
type Product struct {
	Amplicon
	// Record is the record's index in the stream, from 0, and RecordLength is the record's length in bases.
	Record, RecordLength int64
	// ID is the first word of the record's header.
	ID []byte
	// Sequence and Quality start at the forward primer's end of the product, so a product on the minus strand
	// is reverse-complemented. Quality is nil for FASTA.
	Sequence, Quality []byte
	// Description is the rest of the header after the ID. Unless the product is the whole record, unchanged,
	// the SAM tags for base modifications (MM, ML and MN) are dropped with a warning, because they would
	// point at the wrong bases.
	Description []byte
	// ForwardLength and ReverseLength are the lengths of the primers' binding sites. Unless the primers are
	// trimmed, Sequence starts and ends with those sites. With Indels, a site's length can differ from its
	// primer's.
	ForwardLength, ReverseLength int
}

// CompilePCR returns an in-silico [PCR] for the primer pairs, which it copies. Error messages number the
// pairs from 1.
func CompilePCR(pairs []PrimerPair, opts PCROptions) (*PCR, error) {
	return (&Scheme{Pairs: pairs}).Compile(opts)
}

// Compile is like [CompilePCR], but also uses the scheme's names, bounds and places. Pairs that share a name
// are alternatives for one amplicon: a product that several of them give is reported once, for the pair with
// the fewest mismatches.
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
		Differences: scan.Differences{
			Mismatches: opts.Mismatches, Indels: opts.Indels, Exact5: opts.Exact5, Exact3: opts.Exact3,
		},
		MinLength: opts.MinLength, MaxLength: opts.MaxLength, PlusOnly: opts.PlusOnly, Circular: opts.Circular,
		AmbiguousText: opts.AmbiguousText, TrimPrimers: opts.TrimPrimers,
	})
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	} else if !inner.CanHaveProduct() {
		return nil, fmt.Errorf("seq: no product is %d to %d bases long: see MinLength and MaxLength",
			opts.MinLength, cmp.Or(opts.MaxLength, pcr.UsualMaxLength))
	}
	return &PCR{inner, readingOf(opts.Workers, opts.Live, nil, opts.Warn)}, nil
}

// FindAll returns every product in sequence, sorted by start, pair, strand and end.
//
// A product runs from a binding site of one primer to the reverse complement of the other primer. The second
// site need only end after the first one starts, so the two may overlap. On a circular sequence, no product
// is longer than the sequence. If the two primers are equal, each product is reported on both strands.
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

// Scan yields the products in a FASTA or FASTQ stream, record by record, and within a record in the order of
// [PCR.FindAll]. It reads the stream as [Locator.Records] does, and so holds a whole record in memory, but it
// does not hold all the record's primer hits.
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
				Sequence: found.Sequence, Quality: found.Quality,
				ForwardLength: found.Forward.Length, ReverseLength: found.Reverse.Length,
			}, nil) {
				return
			}
		}
		for _, w := range misses.Warnings() {
			p.reading.Warn(w)
		}
	}
}
