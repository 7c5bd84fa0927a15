package scan

import (
	"io"
	"iter"
)

// Record is a whole record of a stream. Its slices must not be changed.
type Record struct {
	// Header is the line after its '>' or '@'. Quality is nil in FASTA.
	Header, Sequence, Quality []byte
	// Selected is the verdict of a [Filter].
	Selected bool
}

// Records are some neighbours in a stream. They are valid until the next are yielded.
type Records struct {
	batch   *batch
	locator *Locator
}

// Len returns how many there are, which is at least one.
func (r Records) Len() int { return len(r.batch.segments) }

// At returns one of them.
func (r Records) At(i int) Record {
	b := r.batch
	s := &b.segments[i]
	record := Record{Header: b.header(i), Sequence: b.text[s.start:s.ownEnd:s.ownEnd], Selected: len(b.selected) > 0 && b.selected[i]}
	if len(b.qualities) > 0 {
		record.Quality = b.qualities[s.start:s.ownEnd:s.ownEnd]
	}
	return record
}

// Selected is that of At, and quicker.
func (r Records) Selected(i int) bool { return r.batch.selected[i] }

// MayHaveHits is false for most records without a hit, and far quicker than Hits.
func (r Records) MayHaveHits(i int) bool { return r.batch.cursor.mayHaveMore(&r.batch.segments[i]) }

// Hits yields those of one record, which are found as they are asked for. It is for the result of
// [Locator.Records], and can be called once for each record, in their order.
func (r Records) Hits(i int) iter.Seq[Hit] {
	return r.locator.wanted(func(yield func(Hit) bool) { r.batch.cursor.yieldHits(r.batch.segments[i], 0, yield) })
}

// Records yields all the records of a stream, each whole. If the stream is damaged, the last
// pair holds the error, after the whole records before it.
func (l *Locator) Records(r io.Reader, how Reading) iter.Seq2[Records, error] {
	return func(yield func(Records, error) bool) {
		s := &streamSearch{Locator: l, how: &how}
		s.yieldRecords(r, s.search, yield)
	}
}

// yieldRecords also works without a Locator, if search needs none.
func (s *streamSearch) yieldRecords(r io.Reader, search func(*batch), yield func(Records, error) bool) {
	m, prepare := margins{}, func(*batch) {}
	if s.Locator != nil {
		m, prepare = s.margins, s.prepare
	}
	err := s.how.run(r, m, stages{
		batcher: func(source recordSource) batcher { return &wholeRecords{source} },
		prepare: prepare,
		search:  search,
		emit: func(b *batch) bool {
			s.checkHazards(b)
			return yield(Records{b, s.Locator}, nil)
		},
	})
	if err != nil {
		yield(Records{}, err)
	}
}
