package scan

import (
	"io"
	"iter"
	"slices"
)

// Filter selects the records that have a hit.
type Filter struct {
	Patterns *Locator
}

// Records is [Locator.Records] with a verdict on each record, in place of its hits.
func (f Filter) Records(r io.Reader, how Reading) iter.Seq2[Records, error] {
	return func(yield func(Records, error) bool) {
		s := &streamSearch{Locator: f.Patterns, how: &how}
		s.yieldRecords(r, func(b *batch) {
			b.selected = slices.Grow(b.selected[:0], len(b.segments))[:len(b.segments)]
			s.search(b)
			for i := range b.segments {
				in := &b.segments[i]
				b.selected[i] = false
				if b.cursor.mayHaveMore(in) {
					_, b.selected[i] = b.cursor.next(in)
				}
			}
		}, yield)
	}
}
