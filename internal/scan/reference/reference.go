// Package reference selects sequences by the k-mers that they share with a reference, such as a host's genome
// or a vector. It is the basis of host removal. The index and its lookups are in package kmers.
//
// A [Builder] collects sources, each of them sequences or a saved index, and builds a [Reference]
// (builder.go). A [Text] searches the records of one batch against that Reference, and [Ask] does so for a
// single sequence (reference.go). A saved index is memory-mapped where possible, so searches run under
// [Reference.Guard], which notices if the file changes (saved.go).
package reference

import (
	"fmt"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/kmers"
)

// Reference holds the k-mers of one or more sources. It is safe for concurrent use.
type Reference struct {
	opts    Options
	parts   []part
	indexes []*kmers.Index // the index of each part
	// The field counted is the query for the k-mers that count under opts. The field complex is the query for
	// any one k-mer with an entropy of at least SimpleBelow.
	counted, complex kmers.Query
}

// part is one index of a reference. Each saved index is a part, and all sources of sequences share one more.
type part struct {
	index *kmers.Index
	// The source with the number sources[i] begins at position starts[i] of the index. Both slices ascend.
	starts, sources []int
	// name is the file name of a saved index, if it is known.
	name string
}

// SimpleBelow is the entropy, on MinEntropy's scale of 0 to 1, below which a k-mer counts as a simple repeat.
// Such low-complexity k-mers occur in every genome, so they say little about where a read is from.
const SimpleBelow = 0.6

func newReference(opts Options, parts []part) *Reference {
	r := &Reference{opts: opts, parts: parts}
	for _, p := range parts {
		r.indexes = append(r.indexes, p.index)
	}
	r.counted = kmers.Query{
		Mismatches: opts.Mismatches, Complexity: kmers.NewComplexity(opts.K, opts.MinEntropy), Enough: math.MaxInt,
	}
	r.complex = kmers.Query{
		Mismatches: opts.Mismatches, Complexity: kmers.NewComplexity(opts.K, SimpleBelow), Enough: 1,
	}
	return r
}

// K returns the length of a k-mer.
func (r *Reference) K() int { return r.opts.K }

// Text searches one text, which holds one or more records, for the k-mers of a Reference. It can be reused
// for another text, and is not safe for concurrent use.
type Text struct {
	*Reference
	searcher kmers.Searcher
	whole    stream.Segment // the single record of Ask, kept here to avoid an allocation
}

// Start prepares t to search text for the k-mers of r.
func (t *Text) Start(r *Reference, text []byte) {
	t.Reference = r
	t.searcher.Start(r.indexes, text)
}

// region returns the offsets in the text of the part of record that lies in the Region of the options.
func (t *Text) region(record *stream.Segment) (from, to int) {
	first, end := t.opts.Region.Within(record.Len())
	if first >= end {
		return record.Start, record.Start
	}
	return record.Start + int(first), record.Start + int(end)
}

// Count returns the number of positions in record at which a k-mer of the reference starts.
func (t *Text) Count(record *stream.Segment) int {
	from, to := t.region(record)
	return t.searcher.Count(from, to, t.counted)
}

// Selects reports whether record shares enough k-mers with the reference to meet both MinHits and
// MinFraction. It stops counting as soon as there are enough.
func (t *Text) Selects(record *stream.Segment) bool {
	const rounding = 1e-9 // in floating point, 0.07 × 100 is a little above 7, and Ceil would give 8
	if t.searcher.IsQuiet(record.Start, record.OwnEnd) {
		return false
	}
	from, to := t.region(record)
	q := t.counted
	if q.Enough = t.opts.MinHits; t.opts.MinFraction > 0 {
		q.Enough = max(q.Enough, int(math.Ceil(t.opts.MinFraction*float64(to-from-t.opts.K+1)-rounding)))
	}
	return t.searcher.Count(from, to, q) >= q.Enough
}

// SharesOnlySimple reports whether every k-mer that record shares with the reference is a simple repeat. It
// is meant for a record that is known to share at least one.
func (t *Text) SharesOnlySimple(record *stream.Segment) bool {
	from, to := t.region(record)
	return t.searcher.Count(from, to, t.complex) == 0
}

// Source returns the number of the first source with which record shares a k-mer that counts under the
// options, or -1 if there is none.
func (t *Text) Source(record *stream.Segment) int {
	from, to := t.region(record)
	first := math.MaxInt
	for i, p := range t.parts {
		// Searcher.Before finds some shared k-mer, not always the first. So repeat the search on the sources
		// that precede the one just found, until it finds none.
		for limit := math.MaxInt; limit > 0 && p.sources[0] < first; {
			position, found := t.searcher.Before(i, limit, from, to, t.counted)
			if !found {
				break
			}
			after, _ := slices.BinarySearch(p.starts, position+1)
			first, limit = min(first, p.sources[after-1]), p.starts[after-1]
		}
	}
	if first == math.MaxInt {
		return -1
	}
	return first
}

var spareTexts pool.Pool[Text]

// Ask calls a method of [Text], such as Count, for one sequence in memory, and returns its result. The error
// comes from [Reference.Guard].
func Ask[Answer any](
	r *Reference, sequence []byte, method func(*Text, *stream.Segment) Answer,
) (answer Answer, _ error) {
	t := spareTexts.Get()
	t.Start(r, sequence)
	t.whole = stream.Segment{OwnEnd: len(sequence), End: len(sequence)}
	err := r.Guard(func() { answer = method(t, &t.whole) })
	// Do not let the pool keep the reference or the sequence alive.
	t.Reference = nil
	t.searcher.Start(nil, nil)
	spareTexts.Put(t)
	return answer, err
}

// CheckLengths warns if over a tenth of the records in b are shorter than a k-mer, and so can never be
// selected. It checks only a stream's first batch, and only if that has at least 100 records.
func (r *Reference) CheckLengths(in *stream.Input, b *stream.Batch) {
	const enough = 100
	if b.Record > 0 || len(b.Segments) < enough {
		return
	}
	short := 0
	for i := range b.Segments {
		if b.Segments[i].Len() < int64(r.opts.K) {
			short++
		}
	}
	if 10*short > len(b.Segments) {
		in.WarnOfFile(fmt.Sprintf("%d of its first %d records are shorter than a k-mer of %d, "+
			"so the reference cannot select them", short, len(b.Segments), r.opts.K), scan.KmerLength)
	}
}
