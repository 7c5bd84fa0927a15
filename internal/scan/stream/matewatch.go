package stream

import (
	"bytes"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
)

// MateWatch detects paired reads that are being searched as single reads, whether they are interleaved in one
// stream or split over two. It looks only at the first records of each stream. It is safe for concurrent use.
type MateWatch struct {
	// Found is called for a stream that holds mates. The parameter how says in what way, in words that can
	// follow the stream's name.
	Found func(in *Input, how string)

	mutex  sync.Mutex
	firsts []earlyRecord // the first record of each of the most recent streams
}

// earlyRecord is a copy of what MateWatch needs from one of a stream's first records.
type earlyRecord struct {
	stream       string
	id, sequence []byte
	number       byte // the mate number in the header, as an ASCII digit, or 0 if it has none
	isFASTQ      bool
}

// isNumberedMateOf reports whether the IDs agree and the headers have different mate numbers. Agreeing IDs
// alone prove nothing: SRR1.1 and SRR1.2 may be the first two reads of a single-end run.
func (s *earlyRecord) isNumberedMateOf(other *earlyRecord) bool {
	return areMates(s.id, other.id) && s.number != other.number && min(s.number, other.number) > 0
}

// watcher returns a function to be called with each batch of the input. If w is nil, that function does nothing.
func (w *MateWatch) watcher(in *Input) func(*Batch) {
	// Look at the first four records, and keep at most 100 residues of each.
	const enough, compared = 4, 100
	var seen []earlyRecord
	return func(b *Batch) {
		for i := 0; w != nil && i < len(b.Segments) && len(seen) < enough; i++ {
			header, sequence := fastx.Trim(b.Header(i)), b.Sequence(i)
			seen = append(seen, earlyRecord{
				in.Name, bytes.Clone(in.ID(header)), bytes.Clone(sequence[:min(len(sequence), compared)]),
				mateNumber(header, len(fastx.ID(header))), len(b.qualities) > 0,
			})
			if len(seen) == 1 {
				w.compareWithOthers(in, &seen[0])
			} else if areInterleaved(seen) {
				w.Found(in, "its records are mates, interleaved")
				seen = make([]earlyRecord, enough) // stop watching
			}
		}
	}
}

// areInterleaved reports whether a stream's first two to four records look like interleaved mates. Two
// records are enough if they have mate numbers. Otherwise it takes four, whose IDs form two different pairs.
func areInterleaved(seen []earlyRecord) bool {
	if len(seen) == 4 {
		return areMates(seen[0].id, seen[1].id) && areMates(seen[2].id, seen[3].id) &&
			!bytes.Equal(seen[1].id, seen[2].id)
	}
	return seen[1].isNumberedMateOf(&seen[0])
}

// compareWithOthers calls Found if the input's first record is the mate of an earlier stream's first record.
// It then remembers that record for later streams.
func (w *MateWatch) compareWithOthers(in *Input, first *earlyRecord) {
	const remembered = 1024 // streams
	w.mutex.Lock()
	defer w.mutex.Unlock()
	// Unrelated assemblies share names such as contig_1, so records without mate numbers count only in FASTQ.
	at := slices.IndexFunc(w.firsts, func(other earlyRecord) bool {
		return first.isNumberedMateOf(&other) ||
			first.isFASTQ && other.isFASTQ && first.number == 0 && other.number == 0 &&
				areMates(first.id, other.id) && !bytes.Equal(first.sequence, other.sequence)
	})
	if at >= 0 {
		w.Found(in, "its records are the mates of those in "+w.firsts[at].stream)
	}
	w.firsts = append(w.firsts[max(len(w.firsts)-remembered, 0):], *first)
}

// WarnOfSplitting warns that pairs will be split. It is the [MateWatch.Found] for a search whose caller keeps
// some records and drops others.
func WarnOfSplitting(in *Input, how string) {
	in.WarnOfFile(how+", but each is judged by itself, so pairs are split", scan.Paired)
}
