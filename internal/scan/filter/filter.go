// Package filter selects records by patterns, by a reference, or by both in one pass.
package filter

import (
	"fmt"
	"sync/atomic"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/reference"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Filter selects the records that have a hit of its patterns, or share enough k-mers with its reference.
// One of the two may be nil. It is for one run, over any number of streams, and safe for concurrent use.
type Filter struct {
	Patterns  *locate.Locator
	Reference *reference.Reference
	// BySource, if set, has a counter for each of the reference's sources. A record that the
	// reference selects counts for the first with which it shares a k-mer.
	BySource []atomic.Int64
	// WatchesRepeats has a sample of those records checked, for Warnings.
	WatchesRepeats bool

	// These count the records that the reference selects, and estimate those that share only simple repeats with it.
	byReference, onlySimple atomic.Int64
}

// Verdicts are those on the records of a batch.
type Verdicts struct {
	selected    []bool
	cursor      locate.Cursor
	text        reference.Text
	byReference []*stream.Segment
}

// Record is a whole record with its verdict.
type Record = stream.Record[Verdicts]

// IsSelected returns the verdict.
func IsSelected(r Record) bool { return r.In.State.selected[r.Index] }

// Search judges the records of one stream.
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

// sampleForRepeats checks a few records of a batch, or all of a stream's first, so that a small file is judged exactly.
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

// WarnAtEnd is for when all streams have been searched.
func (f *Filter) WarnAtEnd(how *stream.Reading) {
	if all, simple := f.byReference.Load(), f.onlySimple.Load(); 100*simple > all {
		how.Warn(scan.Warning{
			Problem: fmt.Sprintf("about %.0f%% of the records that match the reference share only simple repeats with it, which every genome has", 100*float64(simple)/float64(all)),
			Advice:  fmt.Sprintf("to leave those out, give %v for", reference.SimpleBelow), Remedy: scan.MinEntropy,
		})
	}
}
