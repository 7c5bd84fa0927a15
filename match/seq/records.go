package seq

import (
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/scan/locate"
)

// Record is a whole FASTA or FASTQ record. Its slices must not be changed, and are valid only until the next
// iteration.
type Record struct {
	// Header is the header line without its '>' or '@'. Quality is nil for FASTA.
	Header, Sequence, Quality []byte
	// Hits holds the record's hits in the order of [Locator.FindAll], or is nil if there are none.
	Hits []Hit
}

// fill sets r to the given record and its hits. It stores the hits in *spare, whose memory is reused from one
// record to the next.
func (l *Locator) fill(r *Record, from locate.Record, spare *[]Hit) {
	r.Header, r.Sequence, r.Quality, r.Hits = from.Header(), from.Sequence(), from.Quality(), nil
	if !locate.MayHaveHits(from) {
		return
	}
	if *spare = appendHits((*spare)[:0], l.inner.HitsIn(from)); len(*spare) > 0 {
		r.Hits = *spare
	}
}

// Records yields every record of a FASTA or FASTQ stream, with or without hits, which suits trimming and
// filtering reads. It reads the stream as [Locator.Scan] does, but holds a whole record and all its hits in
// memory. For a chromosome, Scan needs far less memory.
//
// If the stream is damaged, Records yields the complete records before the damage, and then an error.
func (l *Locator) Records(r io.Reader) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		var record Record
		var hits []Hit
		in := l.reading.singles(r)
		for found, err := range l.inner.Search(&in).Records(in) {
			if err != nil {
				yield(Record{}, err)
				return
			}
			if l.fill(&record, found, &hits); !yield(record, nil) {
				return
			}
		}
	}
}

// Pairs is like [Locator.Records] for paired-end reads. The first mates (R1) come from the first reader, and
// the second mates (R2) from the second. If the second reader is nil, the first holds both, interleaved.
//
// The IDs of two mates must be equal, except for a final 1, 2 or 3 after '.', '/', '_' or "_R". The error is
// [ErrMates] if the IDs disagree, if a mate is missing, or if both mates are marked as the same read, such as
// read 1. Mates in swapped order only cause a warning.
//
// If one program writes both streams, pass the pipes or connections themselves, not wrapped in a buffer.
// Pairs then reads each one ahead on its own goroutine, so that the writer cannot block on one stream while
// Pairs waits for the other. If you leave the loop early, each of those goroutines ends only when its pending
// read returns, so close the pipes.
func (l *Locator) Pairs(first, second io.Reader) iter.Seq2[[2]Record, error] {
	return func(yield func([2]Record, error) bool) {
		var hits [2][]Hit
		pairs(&l.reading, first, second, l.inner.Search,
			func(mate int, from locate.Record, r *Record) { l.fill(r, from, &hits[mate]) }, yield)
	}
}
