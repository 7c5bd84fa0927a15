package scan

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/entromatch/entromatch/internal/search/kmers"
	"github.com/entromatch/entromatch/internal/search/pool"
)

// UsualK is the length of a k-mer, unless another is asked for.
const UsualK = 31

// ReferenceOptions says which records a reference selects. Package seq documents the fields.
type ReferenceOptions struct {
	K, Mismatches, MinHits int
	MinFraction            float64
	// Region is the command's alone. A k-mer has no strand, so it counts along the record as that is written.
	Region Region
}

// Check calls the options by the names given for K, Mismatches, MinHits and MinFraction.
func (o *ReferenceOptions) Check(k, mismatches, minHits, minFraction string) error {
	switch {
	case o.K < kmers.MinK || o.K > kmers.MaxK:
		return fmt.Errorf("%s is %d, want %d to %d", k, o.K, kmers.MinK, kmers.MaxK)
	case o.Mismatches < 0 || o.Mismatches > 1:
		return fmt.Errorf("%s is %d, but a k-mer of a reference can have 0 or 1", mismatches, o.Mismatches)
	case o.Region.Width() < int64(o.K):
		return fmt.Errorf("the region has %d residues, too few for a k-mer, as %s is %d", o.Region.Width(), k, o.K)
	case o.MinHits < 1:
		return fmt.Errorf("%s is %d, want 1 or more", minHits, o.MinHits)
	case !(o.MinFraction >= 0 && o.MinFraction <= 1):
		return fmt.Errorf("%s is %v, want 0 to 1", minFraction, o.MinFraction)
	}
	return nil
}

// ReferenceBuilder gathers the sequences of a reference. Its zero value has none.
type ReferenceBuilder struct{ kmers kmers.Builder }

// Add takes one sequence.
func (b *ReferenceBuilder) Add(sequence []byte) error {
	if err := b.kmers.Append(sequence); err != nil {
		return err
	}
	return b.kmers.Append([]byte{separator})
}

// Read takes those of a FASTA or FASTQ stream. It warns if that is protein, or has no k-mer.
func (b *ReferenceBuilder) Read(r io.Reader, k int, how Reading) (err error) {
	readErr := how.run(r, margins{}, stages{
		batcher: func(source recordSource) batcher { return &cutRecords{recordSource: source} },
		prepare: func(first *batch) {
			if guessAlphabet(first.text, how.GuessLength) == Protein {
				how.warn(Warning{Problem: "the reference seems to be protein, but only A, C, G, T and U make k-mers", AboutFile: true})
			}
		},
		search: func(*batch) {},
		emit: func(next *batch) bool {
			err = b.kmers.Append(next.text)
			return err == nil
		},
	})
	if err = cmp.Or(err, readErr); err == nil && b.kmers.LongestSinceLast() < k {
		how.warn(Warning{Problem: fmt.Sprintf("this part of the reference has no run of %d bases, and so adds no k-mer", k), AboutFile: true})
	}
	return err
}

// Build uses the builder up. It takes options that have been checked. progress may be nil.
func (b *ReferenceBuilder) Build(opts ReferenceOptions, workers int, progress func(done, total int)) (*Reference, error) {
	index, err := b.kmers.Build(opts.K, opts.Mismatches, workers > 1, progress)
	if err != nil {
		return nil, err
	}
	return &Reference{opts, index}, nil
}

// Reference is the k-mers of some sequences. It is safe for concurrent use.
type Reference struct {
	opts  ReferenceOptions
	index *kmers.Index
}

var spareSearchers pool.Pool[kmers.Searcher]

// Count returns at how many positions of sequence a k-mer of the reference starts.
func (r *Reference) Count(sequence []byte) int { return r.countUpTo(sequence, math.MaxInt) }

// Selects reports whether those are enough.
func (r *Reference) Selects(sequence []byte) bool {
	needed := r.needed(len(sequence))
	return r.countUpTo(sequence, needed) >= needed
}

func (r *Reference) countUpTo(sequence []byte, enough int) int {
	s := spareSearchers.Get()
	defer spareSearchers.Put(s)
	s.Start(r.index, sequence)
	defer s.Start(nil, nil)
	return s.Count(0, len(sequence), enough)
}

// needed is the hits that select a sequence of this length.
func (r *Reference) needed(length int) int {
	const rounding = 1e-9 // 0.07 × 100 is a little above 7
	if r.opts.MinFraction == 0 {
		return r.opts.MinHits
	}
	return max(r.opts.MinHits, int(math.Ceil(r.opts.MinFraction*float64(length-r.opts.K+1)-rounding)))
}

func (r *Reference) selectIn(b *batch) {
	b.kmers.Start(r.index, b.text)
	for i, s := range b.segments {
		from, to := r.opts.Region.within(int64(s.ownEnd - s.start))
		if !b.selected[i] && from < to {
			needed := r.needed(int(to - from))
			b.selected[i] = b.kmers.Count(s.start+int(from), s.start+int(to), needed) >= needed
		}
	}
}
