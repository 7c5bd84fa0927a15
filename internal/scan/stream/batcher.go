package stream

import (
	"slices"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fastx/split"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
)

// Margins say how much of a record around a position decides which hits start there.
type Margins struct {
	Before, After int
	// Circular says that they reach across the origin.
	Circular bool
}

// Cutting says how a stream becomes batches.
type Cutting struct {
	Margins
	// InParts cuts a long record into segments that overlap, so that memory stays flat. Qualities are then dropped.
	InParts bool
	// KeepWhole is shown the start of a long circular record that has a margin before. It returns true if the
	// record's end could change the hits there, which come out first. If it is nil, all such records stay whole.
	KeepWhole func(b *Batch, start []byte) bool

	// Size, if above 0, is that of a batch's text, in place of [BatchSize].
	Size int

	inPairs bool // a batch never ends between two interleaved mates
}

// batcher fills batches from a stream.
type batcher struct {
	Cutting
	records *fastx.Reader
	size    int // of a batch's text
	// Past this many bytes, return the batch instead of blocking on the input. -1 means never.
	liveFrom int

	ended int64 // counts the records
	ends  [256]split.ReadEnds

	// Of a record that goes on in the next batch:
	inRecord bool
	offset   int64  // where its next segment starts
	carried  []byte // a margin, and then the residues from offset on
	margin   int
	start    []byte // its head
}

// fill reads the next batch into b. At the end of the input it returns io.EOF, and b may still hold records.
func (r *batcher) fill(b *Batch) (err error) {
	if cap(b.Text) <= r.size {
		lastRead := r.size / 16 // room for the read that fills the batch, or the buffer would double
		b.Text = make([]byte, 0, r.size+lastRead+r.Before+r.After+1)
	}
	*b = Batch{Text: b.Text[:0], Segments: b.Segments[:0], Record: r.ended, Offset: r.offset, headers: b.headers[:0], qualities: b.qualities[:0]}
	add := r.addPart
	if !r.InParts {
		add, r.records.Quality = r.addWhole, &b.qualities
	}
	for err == nil && !b.Continues {
		if !r.inRecord {
			if r.inRecord, err = r.nextRecord(b); !r.inRecord {
				break
			}
		}
		err = add(b)
	}
	return err
}

// nextRecord adds the reads that the fast path takes. If b has room for more, it then reads the
// next record's header, and reports that.
func (r *batcher) nextRecord(b *Batch) (begun bool, err error) {
	for {
		lacksMate := r.inPairs && len(b.Segments)%2 == 1
		isFull := len(b.Text) >= r.size || len(b.headers) >= BatchSize || len(b.Segments) >= mostSegments
		switch {
		case isFull && !lacksMate:
			r.liveFrom = min(r.liveFrom, 0)
			return false, nil
		case !isFull && !r.Circular && r.addOrdinary(b):
		case !lacksMate && r.liveFrom >= 0 && len(b.Text) > r.liveFrom && !r.records.HasWholeRecord():
			r.liveFrom = 0
			return false, nil
		default:
			_, err := r.records.Next()
			return err == nil, err
		}
	}
}

// addOrdinary reports whether the fast path has added any reads.
func (r *batcher) addOrdinary(b *Batch) bool {
	headers, text := len(b.headers), len(b.Text)
	ends, start := r.records.AppendOrdinary(&b.headers, &b.Text, r.ends[:]), text
	for _, e := range ends {
		end := text + int(e.Sequence) - 1
		b.Segments = append(b.Segments, Segment{start, end, end, headers + int(e.Header)})
		start = end + 1
	}
	r.ended += int64(len(ends))
	return len(ends) > 0
}

// addWhole adds all of the current record, with its qualities.
func (r *batcher) addWhole(b *Batch) (err error) {
	start := len(b.Text)
	if b.Text, err = r.records.AppendRest(b.Text); err != nil {
		b.Text = b.Text[:start] // a damaged record is no record
		return err
	}
	s := r.addSegment(b, start)
	r.endWholeRecord(b, s)
	if r.records.IsFASTQ() { // fill in the margins and the separator, so that the offsets stay those of the text
		b.qualities = append(slices.Insert(b.qualities, start, b.Text[start:s.Start]...), b.Text[s.OwnEnd:]...)
	}
	return nil
}

// addPart adds as much of the current record as fits.
func (r *batcher) addPart(b *Batch) error {
	first := len(b.Text)
	b.Text = append(b.Text, r.carried...)
	filled, ended, err := r.records.Append(b.Text[:len(b.Text):r.size])
	b.Text = b.Text[:len(filled)]
	start := first + r.margin
	ownEnd := len(b.Text) - r.After
	if ownEnd <= start+r.Before { // too short for its margins, so all of it is carried over
		ownEnd = start
	}
	startsLongCircle := r.offset == 0 && !ended && err == nil && ownEnd > start && r.Circular
	if startsLongCircle && r.Before > 0 && (r.KeepWhole == nil || r.KeepWhole(b, b.Text[start:])) {
		b.Text, err = r.records.AppendRest(b.Text)
		ended = err == nil
	}
	s := r.addSegment(b, start)
	r.carried, r.margin = r.carried[:0], 0
	switch {
	case ended && r.offset == 0:
		r.endWholeRecord(b, s)
	case ended:
		r.endRecord(b, s, r.start)
	case err == nil:
		if r.offset == 0 {
			r.start = append(r.start[:0], r.head(b.Text[start:])...)
		}
		s.OwnEnd, r.margin = ownEnd, min(r.Before, ownEnd-first)
		r.carried = append(r.carried, b.Text[ownEnd-r.margin:]...)
		r.offset += int64(ownEnd - start)
		b.Continues = true
	}
	return err
}

// addSegment makes a segment of the text from start on.
func (r *batcher) addSegment(b *Batch, start int) *Segment {
	b.headers = append(b.headers, r.records.HeaderLine()...)
	b.Segments = append(b.Segments, Segment{start, len(b.Text), len(b.Text), len(b.headers)})
	return &b.Segments[len(b.Segments)-1]
}

// head returns the part of a circular record's start that is repeated after its end.
func (r *batcher) head(start []byte) []byte {
	if !r.Circular {
		return nil
	}
	return start[:min(r.After, len(start))]
}

// endRecord follows the record's last segment with its head and a separator.
func (r *batcher) endRecord(b *Batch, last *Segment, head []byte) {
	last.End += len(head)
	b.Text = append(append(b.Text, head...), alphabet.Separator)
	r.inRecord, r.offset = false, 0
	r.ended++
}

// endWholeRecord is endRecord for a record's only segment. If that is circular, its end is also
// put before its start.
func (r *batcher) endWholeRecord(b *Batch, s *Segment) {
	if r.Circular {
		moved := min(r.Before, s.End-s.Start)
		b.Text = slices.Insert(b.Text, s.Start, b.Text[s.End-moved:]...)
		s.Start, s.OwnEnd, s.End = s.Start+moved, s.OwnEnd+moved, s.End+moved
	}
	r.endRecord(b, s, r.head(b.Text[s.Start:]))
}
