package stream

const (
	// BatchSize is the default size of a batch's text, in bytes. It is small enough to stay in a core's
	// cache.
	BatchSize = 256 << 10
	// mostSegments is the number of records at which a batch is full, however short they are.
	mostSegments = 1 << 13
)

// Batch is the unit of work: part of a long record, or many short records, to be searched as one text.
type Batch struct {
	// Text holds the sequences. An alphabet.Separator follows the end of each record.
	Text []byte
	// Segments says where in Text each record lies.
	Segments []Segment
	// Record is the index in the stream of the first segment's record, and Offset is where in that record the
	// segment starts. The other segments belong to the following records, one to each.
	Record, Offset int64
	// Continues says that the last segment's record goes on in the next batch.
	Continues bool
	// Err is set by a search that has failed. The error is yielded in place of this batch, and ends the
	// stream.
	Err error

	// headers holds the header lines of the segments, back to back.
	headers []byte
	// qualities holds each quality score at the offset that its base has in Text. It is empty for FASTA, and
	// with Cutting.InParts.
	qualities []byte
}

// Segment is a record, or the part of it that is in one batch.
type Segment struct {
	// These are offsets in the batch's Text. The segment owns the hits that start in Text[Start:OwnEnd].
	// Text[OwnEnd:End] is an overlap that only serves to complete those hits: the start of the record's next
	// segment, or the start of a circular record. With indels, a margin of the record's residues also comes
	// before Start.
	Start, OwnEnd, End int

	headerEnd int // where the record's header ends in Batch.headers
}

// Len returns the number of the segment's own residues.
func (s *Segment) Len() int64 { return int64(s.OwnEnd - s.Start) }

// Header returns the header line of segment i, without its '>' or '@'.
func (b *Batch) Header(i int) []byte {
	start, end := 0, b.Segments[i].headerEnd
	if i > 0 {
		start = b.Segments[i-1].headerEnd
	}
	return b.headers[start:end:end]
}

// Sequence returns the residues that segment i owns, without its margins.
func (b *Batch) Sequence(i int) []byte {
	s := &b.Segments[i]
	return b.Text[s.Start:s.OwnEnd:s.OwnEnd]
}

// Searched is a batch together with the results of its search. The State is reused for later batches.
type Searched[State any] struct {
	Batch
	State State
}

// Record refers to a whole record in a batch. Its slices must not be changed, and are valid until the next
// record is yielded.
type Record[State any] struct {
	In    *Searched[State]
	Index int // the index of the record's segment in In.Segments
}

// Header returns the line after the '>' or '@'.
func (r Record[State]) Header() []byte { return r.In.Header(r.Index) }

// Sequence returns the residues.
func (r Record[State]) Sequence() []byte { return r.In.Sequence(r.Index) }

// Quality returns the quality scores, or nil for FASTA.
func (r Record[State]) Quality() []byte {
	if len(r.In.qualities) == 0 {
		return nil
	}
	s := &r.In.Segments[r.Index]
	return r.In.qualities[s.Start:s.OwnEnd:s.OwnEnd]
}

// Number returns the record's index in the stream, from 0.
func (r Record[State]) Number() int64 { return r.In.Record + int64(r.Index) }
