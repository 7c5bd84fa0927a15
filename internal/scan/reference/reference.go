// Package reference selects sequences by the k-mers that they share with a reference, such as a host's genome.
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

// Reference is the k-mers of some sources. It is safe for concurrent use.
type Reference struct {
	opts    Options
	parts   []part
	indexes []*kmers.Index // those of the parts
	// counted is the k-mers that the options count, and complex those that are no simple repeats.
	counted, complex kmers.Query
}

// part is an index, with where in it each of its sources starts.
type part struct {
	index           *kmers.Index
	starts, sources []int
	// name is that of a saved index's file, if it is known.
	name string
}

// SimpleBelow is the entropy under which a k-mer says little of where a read is from.
const SimpleBelow = 0.6

func newReference(opts Options, parts []part) *Reference {
	r := &Reference{opts: opts, parts: parts}
	for _, p := range parts {
		r.indexes = append(r.indexes, p.index)
	}
	r.counted = kmers.Query{Mismatches: opts.Mismatches, Complexity: kmers.NewComplexity(opts.K, opts.MinEntropy), Enough: math.MaxInt}
	r.complex = kmers.Query{Mismatches: opts.Mismatches, Complexity: kmers.NewComplexity(opts.K, SimpleBelow), Enough: 1}
	return r
}

// K returns the length of a k-mer.
func (r *Reference) K() int { return r.opts.K }

// Text is a text of records that is being searched. Its memory is used again for the next.
type Text struct {
	*Reference
	searcher kmers.Searcher
	whole    stream.Segment // for Ask, here so that it needs no allocation
}

// Start takes the next text.
func (t *Text) Start(r *Reference, text []byte) {
	t.Reference = r
	t.searcher.Start(r.indexes, text)
}

// region returns the part of a record that counts.
func (t *Text) region(record *stream.Segment) (from, to int) {
	first, end := t.opts.Region.Within(record.Len())
	if first >= end {
		return record.Start, record.Start
	}
	return record.Start + int(first), record.Start + int(end)
}

// Count returns at how many positions of a record a k-mer of the reference starts.
func (t *Text) Count(record *stream.Segment) int {
	from, to := t.region(record)
	return t.searcher.Count(from, to, t.counted)
}

// Selects reports whether those are enough.
func (t *Text) Selects(record *stream.Segment) bool {
	const rounding = 1e-9 // 0.07 × 100 is a little above 7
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

// SharesOnlySimple takes a record that shares some k-mer, and reports whether all of them are simple repeats.
func (t *Text) SharesOnlySimple(record *stream.Segment) bool {
	from, to := t.region(record)
	return t.searcher.Count(from, to, t.complex) == 0
}

// Source returns the first with which a record shares a k-mer that counts, or -1.
func (t *Text) Source(record *stream.Segment) int {
	from, to := t.region(record)
	first := math.MaxInt
	for i, p := range t.parts {
		// Each match that is found leaves only the sources before its own to search.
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

// Ask calls a method of Text for one sequence in memory. The error is that of [Reference.Guard].
func Ask[Answer any](r *Reference, sequence []byte, method func(*Text, *stream.Segment) Answer) (answer Answer, _ error) {
	t := spareTexts.Get()
	t.Start(r, sequence)
	t.whole = stream.Segment{OwnEnd: len(sequence), End: len(sequence)}
	err := r.Guard(func() { answer = method(t, &t.whole) })
	t.Reference = nil
	t.searcher.Start(nil, nil)
	spareTexts.Put(t)
	return answer, err
}

// CheckLengths warns if many of a stream's first records are too short to be selected.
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
		in.WarnOfFile(fmt.Sprintf("%d of its first %d records are shorter than a k-mer of %d, so the reference cannot select them", short, len(b.Segments), r.opts.K), scan.KmerLength)
	}
}
