package stream

import (
	"slices"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fastx/split"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
)

// Margins says how much context a search needs: which hits start at a position depends on the residues around
// it. The fields Before and After say how many on each side.
type Margins struct {
	Before, After int
	// Circular says that records are circular, so the margins wrap around the origin.
	Circular bool
}

// Cutting says how a stream is cut into batches.
type Cutting struct {
	Margins
	// InParts cuts a long record into segments that overlap by the margins, so that memory does not grow with
	// the length of a record. Qualities are then dropped.
	InParts bool
	// KeepWhole decides, with InParts and Before > 0, whether a long circular record must stay in one
	// segment. It gets the record's first residues, whose hits would be yielded before the record's end has
	// been read. It returns true if that end could change those hits. If KeepWhole is nil, all such records
	// stay whole.
	KeepWhole func(b *Batch, start []byte) bool

	// Size, if above 0, replaces [BatchSize].
	Size int

	inPairs bool // a batch never ends between two interleaved mates
}

// batcher fills batches from a stream.
type batcher struct {
	Cutting
	records *fastx.Reader
	size    int // the length of text at which a batch is full
	// Once a batch's text is longer than liveFrom, fill returns the batch rather than block on the input. -1
	// means that fill never does so. A positive value holds only for the first batch, and then becomes 0.
	liveFrom int

	ended int64               // the number of records that have been read to their end
	ends  [256]split.ReadEnds // scratch for the fast path

	// These fields describe a record that continues in the next batch, if inRecord is set.
	inRecord bool
	offset   int64  // the offset in the record at which its next segment starts
	carried  []byte // the margin before r.offset, then the residues that have been read from there on
	margin   int    // the length of the margin in r.carried
	start    []byte // the first residues of a circular record, to be repeated after its end
}

// fill reads the next batch into b. At the end of the input it returns io.EOF, and b may still hold records.
func (r *batcher) fill(b *Batch) (err error) {
	if cap(b.Text) <= r.size {
		lastRead := r.size / 16 // without room for the read that fills the batch, append would regrow the buffer
		b.Text = make([]byte, 0, r.size+lastRead+r.Before+r.After+1)
	}
	*b = Batch{
		Text: b.Text[:0], Segments: b.Segments[:0], Record: r.ended, Offset: r.offset,
		headers: b.headers[:0], qualities: b.qualities[:0],
	}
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

// nextRecord adds to b as many FASTQ reads as the fast path can parse. If b should take more, nextRecord then
// reads the header of the next record, and reports true. It reports false if b is full, if b must be handed
// over before a read that may block, or if there is an error, such as io.EOF.
func (r *batcher) nextRecord(b *Batch) (begun bool, err error) {
	for {
		lacksMate := r.inPairs && len(b.Segments)%2 == 1
		isFull := len(b.Text) >= r.size || len(b.headers) >= BatchSize || len(b.Segments) >= mostSegments
		switch {
		case isFull && !lacksMate:
			r.liveFrom = min(r.liveFrom, 0)
			return false, nil
		case !isFull && !r.Circular && r.addOrdinary(b): // the fast path has added records, so try again
		case !lacksMate && r.liveFrom >= 0 && len(b.Text) > r.liveFrom && !r.records.HasWholeRecord():
			r.liveFrom = 0
			return false, nil
		default:
			_, err := r.records.Next()
			return err == nil, err
		}
	}
}

// addOrdinary is the fast path. It adds to b the ordinary four-line FASTQ records that are already buffered,
// and reports whether it added any.
func (r *batcher) addOrdinary(b *Batch) bool {
	headers, text := len(b.headers), len(b.Text)
	ends, start := r.records.AppendOrdinary(&b.headers, &b.Text, r.ends[:]), text
	for _, e := range ends {
		end := text + int(e.Sequence) - 1 // without the separator
		b.Segments = append(b.Segments, Segment{start, end, end, headers + int(e.Header)})
		start = end + 1
	}
	r.ended += int64(len(ends))
	return len(ends) > 0
}

// addWhole adds all of the current record to b, with its qualities.
func (r *batcher) addWhole(b *Batch) (err error) {
	start := len(b.Text)
	if b.Text, err = r.records.AppendRest(b.Text); err != nil {
		b.Text = b.Text[:start] // drop the damaged record
		return err
	}
	s := r.addSegment(b, start)
	r.endWholeRecord(b, s)
	if r.records.IsFASTQ() {
		// Pad the qualities for the margins and the separator, so that their offsets stay those of b.Text.
		b.qualities = append(slices.Insert(b.qualities, start, b.Text[start:s.Start]...), b.Text[s.OwnEnd:]...)
	}
	return nil
}

// addPart adds as much of the current record to b as fits. If the record does not end there, addPart sets
// b.Continues and keeps the overlap for the next batch in r.carried.
func (r *batcher) addPart(b *Batch) error {
	first := len(b.Text)
	b.Text = append(b.Text, r.carried...)
	filled, ended, err := r.records.Append(b.Text[:len(b.Text):r.size])
	b.Text = b.Text[:len(filled)]
	start := first + r.margin
	ownEnd := len(b.Text) - r.After
	if ownEnd <= start+r.Before { // the part is too short for its margins, so carry all of it over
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

// addSegment adds a segment for b.Text[start:], with the current record's header, and returns it.
func (r *batcher) addSegment(b *Batch, start int) *Segment {
	b.headers = append(b.headers, r.records.HeaderLine()...)
	b.Segments = append(b.Segments, Segment{start, len(b.Text), len(b.Text), len(b.headers)})
	return &b.Segments[len(b.Segments)-1]
}

// head returns the first residues of a circular record, which are repeated after its end so that hits can
// cross the origin. It returns nil if records are linear.
func (r *batcher) head(start []byte) []byte {
	if !r.Circular {
		return nil
	}
	return start[:min(r.After, len(start))]
}

// endRecord finishes the current record. It appends the parameter head, which is the result of batcher.head,
// and a separator after the record's last segment.
func (r *batcher) endRecord(b *Batch, last *Segment, head []byte) {
	last.End += len(head)
	b.Text = append(append(b.Text, head...), alphabet.Separator)
	r.inRecord, r.offset = false, 0
	r.ended++
}

// endWholeRecord is endRecord for a record that has only one segment. If the record is circular, its last
// residues are also copied in front of its start, as the margin there.
func (r *batcher) endWholeRecord(b *Batch, s *Segment) {
	if r.Circular {
		moved := min(r.Before, s.End-s.Start)
		b.Text = slices.Insert(b.Text, s.Start, b.Text[s.End-moved:]...)
		s.Start, s.OwnEnd, s.End = s.Start+moved, s.OwnEnd+moved, s.End+moved
	}
	r.endRecord(b, s, r.head(b.Text[s.Start:]))
}
