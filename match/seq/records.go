package seq

import (
	"io"
	"iter"
)

// Record is a whole record of a stream, and its hits in FindAll's order. Its slices are
// valid until the next Record, and must not be changed.
type Record struct {
	// Header is the line after its '>' or '@'. Quality is nil in FASTA.
	Header, Sequence, Quality []byte
	Hits                      []Hit
}

// Records yields every record of a FASTA or FASTQ stream, with or without hits. It reads
// as Scan does, but holds one record whole, with its hits. For a chromosome, Scan takes far less memory.
//
// If the stream is damaged, the last pair holds the error, after the whole records before it.
func (l *Locator) Records(r io.Reader) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		var hits []Hit
		for records, err := range l.inner.Records(r, l.reading) {
			if err != nil {
				yield(Record{}, err)
				return
			}
			for i := range records.Len() {
				inner := records.At(i)
				record := Record{Header: inner.Header, Sequence: inner.Sequence, Quality: inner.Quality}
				if records.MayHaveHits(i) {
					hits = appendHits(hits[:0], records.Hits(i))
					if len(hits) > 0 {
						record.Hits = hits
					}
				}
				if !yield(record, nil) {
					return
				}
			}
		}
	}
}
