// Package filter selects FASTA and FASTQ records by patterns, by the k-mers of a reference, or by both while
// reading the input once. A [Filter] joins packages locate and reference into one search of a stream, and
// [IsSelected] gives its verdict on each record.
package filter

import (
	"fmt"
	"sync/atomic"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/reference"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Filter selects the records that have a hit of Patterns, or share enough k-mers with Reference. One of those
// two may be nil. A Filter keeps counts for one run, which may cover any number of streams. It is safe for
// concurrent use.
type Filter struct {
	Patterns  *locate.Locator
	Reference *reference.Reference
	// BySource, if set, has a counter for each of the reference's sources, which are the inputs that it was
	// built from. A record that the reference selects is counted for the first source with which it shares a
	// k-mer.
	BySource []atomic.Int64
	// WatchesRepeats checks, in a sample of the records that the reference selects, whether they share only
	// low-complexity k-mers with it, which this file calls simple. [Filter.WarnAtEnd] reports the result.
	WatchesRepeats bool

	// With WatchesRepeats, byReference counts the records that the reference selects, and onlySimple
	// estimates how many of them share only low-complexity k-mers with it.
	byReference, onlySimple atomic.Int64
}

// Verdicts holds the filter's results for the records of one batch.
type Verdicts struct {
	selected    []bool            // for each record of the batch
	cursor      locate.Cursor     // scratch for the search for patterns
	text        reference.Text    // scratch for the search for k-mers
	byReference []*stream.Segment // the records that the reference has selected
}

// Record is a whole record with its verdict.
type Record = stream.Record[Verdicts]

// IsSelected reports whether the filter has selected r.
func IsSelected(r Record) bool { return r.In.State.selected[r.Index] }

// Search returns the search that applies the filter to the records of in.
func (f *Filter) Search(in *stream.Input) (search stream.Search[Verdicts]) {
	var patterns *locate.Session
	if f.Patterns != nil {
		patterns = f.Patterns.NewSession(in)
		locating := patterns.Search()
		search.Cutting, search.Inspect = locating.Cutting, locating.Inspect
	} else {
		search.Inspect = func(b *stream.Batch) { f.Reference.CheckLengths(in, b) }
	}
	search.Work = func(b *stream.Batch, v *Verdicts) {
		v.selected = append(v.selected[:0], make([]bool, len(b.Segments))...)
		if patterns != nil {
			patterns.Select(b, &v.cursor, v.selected)
		}
		if f.Reference != nil {
			b.Err = f.Reference.Guard(func() { f.selectByReference(b, v) })
		}
	}
	return search
}

// selectByReference marks the records of b that the reference selects, and updates the filter's counters. It
// skips records that a pattern has already selected, unless BySource needs them counted.
func (f *Filter) selectByReference(b *stream.Batch, v *Verdicts) {
	v.text.Start(f.Reference, b.Text)
	v.byReference = v.byReference[:0]
	for i := range b.Segments {
		if record := &b.Segments[i]; (!v.selected[i] || f.BySource != nil) && v.text.Selects(record) {
			v.selected[i], v.byReference = true, append(v.byReference, record)
		}
	}
	if len(f.BySource) == 1 {
		f.BySource[0].Add(int64(len(v.byReference)))
	}
	for i := 0; len(f.BySource) > 1 && i < len(v.byReference); i++ {
		f.BySource[v.text.Source(v.byReference[i])].Add(1)
	}
	if f.WatchesRepeats && len(v.byReference) > 0 {
		f.sampleForRepeats(v, b.Record == 0)
	}
}

// sampleForRepeats estimates how many records of v.byReference share only low-complexity k-mers with the
// reference, and adds to the filter's totals. It checks a few evenly spaced records. In a stream's first
// batch it checks them all, so that the figure for a small file is exact.
func (f *Filter) sampleForRepeats(v *Verdicts, isFirst bool) {
	const few = 16
	n, checked, simple := len(v.byReference), min(len(v.byReference), few), 0
	if isFirst {
		checked = n
	}
	for i := range checked {
		if v.text.SharesOnlySimple(v.byReference[i*n/checked]) {
			simple++
		}
	}
	f.byReference.Add(int64(n))
	f.onlySimple.Add(int64(simple * n / checked))
}

// WarnAtEnd warns if over 1% of the records that the reference selected share only low-complexity k-mers with
// it. Call it once all streams have been searched.
func (f *Filter) WarnAtEnd(how *stream.Reading) {
	if all, simple := f.byReference.Load(), f.onlySimple.Load(); 100*simple > all {
		how.Warn(scan.Warning{
			Problem: fmt.Sprintf("about %.0f%% of the records that match the reference "+
				"share only simple repeats with it, which every genome has", 100*float64(simple)/float64(all)),
			Advice: fmt.Sprintf("to leave those out, give %v for", reference.SimpleBelow), Remedy: scan.MinEntropy,
		})
	}
}
