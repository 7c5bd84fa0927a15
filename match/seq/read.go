package seq

import (
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/scan/stream"
)

// ReadOptions configures [ReadRecords] and [ReadPairs]. With the zero value, the calling goroutine does all
// the work.
type ReadOptions struct {
	// Workers is the number of goroutines that decompress a stream. With 0 or 1, the calling goroutine does it.
	Workers int
	// Live yields each record as soon as it has ended, which suits a pipe that is written slowly.
	Live bool
	// MateID, if set, returns the part of a header that two mates share. ReadPairs uses it to check that they
	// belong together. The default is the header's first word.
	MateID func(header []byte) []byte
	// Warn, if set, is called for a problem with a stream that is not an error, such as BGZF without its end
	// marker.
	Warn func(message string)
}

// noSearch is the search state of a batch that is only parsed, and so has no results.
type noSearch struct{}

func recordOf(from stream.Record[noSearch]) Record {
	return Record{Header: from.Header(), Sequence: from.Sequence(), Quality: from.Quality()}
}

// ReadRecords parses a FASTA or FASTQ stream, which may be compressed, and yields every record. It does not
// search, so the records have no Hits. If the stream is damaged, ReadRecords yields the complete records
// before the damage, and then an error.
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

// ReadPairs is like [ReadRecords] for paired-end reads, which it reads and checks as [Locator.Pairs] does.
// The first mates (R1) come from the first reader, and the second mates (R2) from the second. If the second
// reader is nil, the first holds both, interleaved.
func ReadPairs(first, second io.Reader, opts ReadOptions) iter.Seq2[[2]Record, error] {
	return func(yield func([2]Record, error) bool) {
		how := readingOf(opts.Workers, opts.Live, opts.MateID, opts.Warn)
		pairs(&how, first, second,
			func(*stream.Input) stream.Search[noSearch] { return stream.Search[noSearch]{} },
			func(_ int, from stream.Record[noSearch], r *Record) { *r = recordOf(from) }, yield)
	}
}
