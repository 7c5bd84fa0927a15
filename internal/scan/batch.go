package scan

import (
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/search/kmers"
	"github.com/entromatch/entromatch/internal/search/multi"
)

const (
	// separator ends each record in a batch. No pattern holds or matches it.
	separator = multi.Separator
	// usualBatchSize stays in a core's cache.
	usualBatchSize = 256 << 10
	// mostSegments bounds a batch of very short records.
	mostSegments = 1 << 13
)

// batch holds part of a long record, or many short ones, to be searched as one text.
type batch struct {
	text    []byte
	headers []byte
	// qualities lie at the offsets of their sequences in text. Only whole records of FASTQ have them.
	qualities []byte
	segments  []segment
	// The first segment is of the record with this index, from this offset on. The others are of the next ones.
	record, offset int64
	// continues says that the last segment's record goes on in the next batch.
	continues bool

	cursor   cursor
	kmers    kmers.Searcher
	selected []bool // for each segment, if the batch is filtered
	searched sync.WaitGroup
}

// segment is a record, or the part of it that is in one batch.
type segment struct {
	headerEnd int // where the next one's starts
	// Hits that start in text[start:ownEnd] are this segment's own. What follows, up to end, is
	// only there to complete them: the start of the record's next segment, or of a circular record.
	// With indels, some residues of the record also come before start.
	start, ownEnd, end int
}

func (b *batch) header(i int) []byte {
	start, end := 0, b.segments[i].headerEnd
	if i > 0 {
		start = b.segments[i-1].headerEnd
	}
	return b.headers[start:end:end]
}

func (b *batch) anySegment(test func([]byte) bool) bool {
	return slices.ContainsFunc(b.segments, func(s segment) bool { return test(b.text[s.start:s.ownEnd]) })
}
