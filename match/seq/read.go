package seq

import (
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/scan/stream"
)

// ReadOptions says how to read records without a search. The zero value reads on the caller's goroutine.
type ReadOptions struct {
	// Workers is how many goroutines decompress a stream.
	Workers int
	// Live hands over each record as soon as it has ended, for a pipe that is written slowly.
	Live bool
	// MateID, if set, returns what the headers of two mates share, for the check of ReadPairs. The default is the first word.
	MateID func(header []byte) []byte
	// Warn, if set, is told of a problem with a stream that is no error, such as BGZF without its end marker.
	Warn func(message string)
}

// noSearch is the state of a batch that is only read.
type noSearch struct{}

func recordOf(from stream.Record[noSearch]) Record {
	return Record{Header: from.Header(), Sequence: from.Sequence(), Quality: from.Quality()}
}

// ReadRecords yields every record of a FASTA or FASTQ stream, which may be compressed. A record has no Hits.
// If the stream is damaged, the last pair holds the error, after the whole records before it.
func ReadRecords(r io.Reader, opts ReadOptions) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		how := readingOf(opts.Workers, opts.Live, opts.MateID, opts.Warn)
		for record, err := range (stream.Search[noSearch]{}).Records(how.input(r)) {
			if err != nil {
				yield(Record{}, err)
				return
			}
			if !yield(recordOf(record), nil) {
				return
			}
		}
	}
}

// ReadPairs is ReadRecords for paired reads, which it reads and checks as [Locator.Pairs] does. The
// mates come side by side in first and second, or with a nil second, in turns in first.
func ReadPairs(first, second io.Reader, opts ReadOptions) iter.Seq2[[2]Record, error] {
	return func(yield func([2]Record, error) bool) {
		how := readingOf(opts.Workers, opts.Live, opts.MateID, opts.Warn)
		pairs(&how, first, second,
			func(*stream.Input) stream.Search[noSearch] { return stream.Search[noSearch]{} },
			func(_ int, from stream.Record[noSearch], r *Record) { *r = recordOf(from) }, yield)
	}
}
