package scan

import (
	"io"
	"iter"
	"slices"
)

// Filter selects the records that have a hit of its patterns, or share enough k-mers with its reference.
// One of the two may be nil.
type Filter struct {
	Patterns  *Locator
	Reference *Reference
}

// Records is [Locator.Records] with a verdict on each record, in place of its hits.
func (f Filter) Records(r io.Reader, how Reading) iter.Seq2[Records, error] {
	return func(yield func(Records, error) bool) {
		s := &streamSearch{Locator: f.Patterns, how: &how}
		s.yieldRecords(r, func(b *batch) {
			b.selected = slices.Grow(b.selected[:0], len(b.segments))[:len(b.segments)]
			clear(b.selected)
			if f.Patterns != nil {
				s.selectIn(b)
			}
			if f.Reference != nil {
				f.Reference.selectIn(b)
			}
		}, yield)
	}
}

func (s *streamSearch) selectIn(b *batch) {
	s.search(b)
	var hit Hit
	for i := range b.segments {
		in := &b.segments[i]
		for !b.selected[i] && b.cursor.mayHaveMore(in) {
			b.selected[i] = b.cursor.next(in, 0, &hit) && s.opts.Region.holds(&hit, int64(in.ownEnd-in.start))
		}
	}
}
