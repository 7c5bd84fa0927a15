package stream

const (
	// BatchSize is the usual size of a batch's text. It stays in a core's cache.
	BatchSize = 256 << 10
	// mostSegments bounds a batch of very short records.
	mostSegments = 1 << 13
)

// Batch holds part of a long record, or many short ones, to be searched as one text.
type Batch struct {
	// Text has the sequences, each record's ended by a separator.
	Text     []byte
	Segments []Segment
	// The first segment is of the record with this index, from this offset on. The others are of the next records.
	Record, Offset int64
	// Continues says that the last segment's record goes on in the next batch.
	Continues bool
	// Err is set by a search that has failed. It ends the stream, in place of this batch.
	Err error

	headers []byte
	// qualities lie at the offsets of their sequences in Text. Only whole records of FASTQ have them.
	qualities []byte
}

// Segment is a record, or the part of it that is in one batch.
type Segment struct {
	// Hits that start in Text[Start:OwnEnd] are this segment's own. What follows, up to End, is
	// only there to complete them: the start of the record's next segment, or of a circular record.
	// With indels, some residues of the record also come before Start.
	Start, OwnEnd, End int

	headerEnd int
}

// Len returns the number of the segment's own residues.
func (s *Segment) Len() int64 { return int64(s.OwnEnd - s.Start) }

// Header returns a segment's header line, after its '>' or '@'.
func (b *Batch) Header(i int) []byte {
	start, end := 0, b.Segments[i].headerEnd
	if i > 0 {
		start = b.Segments[i-1].headerEnd
	}
	return b.headers[start:end:end]
}

// Sequence returns a segment's own residues.
func (b *Batch) Sequence(i int) []byte {
	s := &b.Segments[i]
	return b.Text[s.Start:s.OwnEnd:s.OwnEnd]
}

// Searched is a batch with what the search has found in it. The State is used again for later batches.
type Searched[State any] struct {
	Batch
	State State
}

// Record is a whole record in a batch. Its slices must not be changed, and are valid until the next is yielded.
type Record[State any] struct {
	In    *Searched[State]
	Index int // of its segment
}

// Header returns the line after the '>' or '@'.
func (r Record[State]) Header() []byte { return r.In.Header(r.Index) }

// Sequence returns the residues.
func (r Record[State]) Sequence() []byte { return r.In.Sequence(r.Index) }

// Quality is nil in FASTA.
func (r Record[State]) Quality() []byte {
	if len(r.In.qualities) == 0 {
		return nil
	}
	s := &r.In.Segments[r.Index]
	return r.In.qualities[s.Start:s.OwnEnd:s.OwnEnd]
}

// Number returns the record's index in the stream.
func (r Record[State]) Number() int64 { return r.In.Record + int64(r.Index) }
