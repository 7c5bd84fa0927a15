package seq

import (
	"cmp"
	"fmt"
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/scan"
)

// ReferenceOptions says which sequences a [Reference] selects. The zero value selects
// those that share one exact 31-mer with it.
type ReferenceOptions struct {
	// K is the length of a k-mer, from 11 to 64. 0 means 31.
	K int
	// Mismatches is 0, or 1 to let a k-mer differ in one base.
	Mismatches int
	// A shared k-mer must start at MinHits positions of a sequence, at one if that is 0, and at MinFraction
	// of the positions where a k-mer could start. A sequence of n residues has n-K+1 of those.
	MinHits     int
	MinFraction float64
	// These are as in [Options].
	Workers int
	Warn    func(message string)
}

// Reference is the k-mers of some sequences, such as a vector or a host's genome, on both strands. Case
// is ignored, U is T, and a k-mer with any other letter is left out, there and in what is searched. Its
// answers are exact. It is safe for concurrent use.
//
// A reference may have up to 4,000 million bases, or 250 million in a 32-bit program.
type Reference struct {
	inner   *scan.Reference
	reading scan.Reading
}

// CompileReference prepares a copy of sequences. It is an error if they have no k-mer.
func CompileReference(sequences [][]byte, opts ReferenceOptions) (*Reference, error) {
	return newReference(opts, func(b *scan.ReferenceBuilder, _ scan.Reading) (err error) {
		for i := 0; i < len(sequences) && err == nil; i++ {
			err = b.Add(sequences[i])
		}
		return err
	})
}

// ReadReference is CompileReference for a FASTA or FASTQ stream. It reads as [Locator.Scan] does.
func ReadReference(r io.Reader, opts ReferenceOptions) (*Reference, error) {
	return newReference(opts, func(b *scan.ReferenceBuilder, how scan.Reading) error {
		return b.Read(r, cmp.Or(opts.K, scan.UsualK), how)
	})
}

func newReference(opts ReferenceOptions, add func(*scan.ReferenceBuilder, scan.Reading) error) (*Reference, error) {
	r := &Reference{reading: readingOf(opts.Workers, opts.Warn)}
	inner := scan.ReferenceOptions{K: cmp.Or(opts.K, scan.UsualK), Mismatches: opts.Mismatches, MinHits: cmp.Or(opts.MinHits, 1), MinFraction: opts.MinFraction}
	var builder scan.ReferenceBuilder
	err := inner.Check("K", "Mismatches", "MinHits", "MinFraction")
	if err == nil {
		err = add(&builder, r.reading)
	}
	if err == nil {
		r.inner, err = builder.Build(inner, opts.Workers, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	return r, nil
}

// Count returns at how many positions of sequence a k-mer of the reference starts.
func (r *Reference) Count(sequence []byte) int { return r.inner.Count(sequence) }

// Selects reports whether sequence shares enough k-mers with the reference. It stops once that is sure.
func (r *Reference) Selects(sequence []byte) bool { return r.inner.Selects(sequence) }

// Verdict is a whole record of a stream, and whether a Reference selects it. Its slices are
// valid until the next Verdict, and must not be changed.
type Verdict struct {
	// Header is the line after its '>' or '@'. Quality is nil in FASTA.
	Header, Sequence, Quality []byte
	Selected                  bool
}

// Scan yields every record of a FASTA or FASTQ stream, selected or not. It reads as [Locator.Records] does.
func (r *Reference) Scan(reads io.Reader) iter.Seq2[Verdict, error] {
	return func(yield func(Verdict, error) bool) {
		for records, err := range (scan.Filter{Reference: r.inner}).Records(reads, r.reading) {
			if err != nil {
				yield(Verdict{}, err)
				return
			}
			for i := range records.Len() {
				if !yield(Verdict(records.At(i)), nil) {
					return
				}
			}
		}
	}
}
