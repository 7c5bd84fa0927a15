package stream

import (
	"bytes"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
)

// MateWatch notices mates among records that are searched one by one: in turns in a stream, or in two
// streams. It goes by their first records, and is safe for concurrent use.
type MateWatch struct {
	// Found is told how a stream holds mates, in words that can follow its name.
	Found func(in *Input, how string)

	mutex  sync.Mutex
	firsts []sighting // of the latest streams
}

// sighting is a copy of one of a stream's first records.
type sighting struct {
	stream       string
	id, sequence []byte
	number       byte // see mateNumber
	isFASTQ      bool
}

// isNumberedMateOf is sure. IDs that agree are not: SRR1.1 and SRR1.2 may be the first two single reads.
func (s *sighting) isNumberedMateOf(other *sighting) bool {
	return areMates(s.id, other.id) && s.number != other.number && min(s.number, other.number) > 0
}

// watcher returns a function that is shown each batch of a stream. w may be nil.
func (w *MateWatch) watcher(in *Input) func(*Batch) {
	const enough, compared = 4, 100
	var seen []sighting
	return func(b *Batch) {
		for i := 0; w != nil && i < len(b.Segments) && len(seen) < enough; i++ {
			header, sequence := fastx.Trim(b.Header(i)), b.Sequence(i)
			seen = append(seen, sighting{
				in.Name, bytes.Clone(in.ID(header)), bytes.Clone(sequence[:min(len(sequence), compared)]), mateNumber(header, len(fastx.ID(header))), len(b.qualities) > 0,
			})
			if len(seen) == 1 {
				w.compareWithOthers(in, &seen[0])
			} else if areInTurns(seen) {
				w.Found(in, "its records are mates, in turns")
				seen = make([]sighting, enough)
			}
		}
	}
}

func areInTurns(seen []sighting) bool {
	if len(seen) == 4 {
		return areMates(seen[0].id, seen[1].id) && areMates(seen[2].id, seen[3].id) && !bytes.Equal(seen[1].id, seen[2].id)
	}
	return seen[1].isNumberedMateOf(&seen[0])
}

func (w *MateWatch) compareWithOthers(in *Input, first *sighting) {
	const remembered = 1024
	w.mutex.Lock()
	defer w.mutex.Unlock()
	// Assemblies share names such as contig_1, so without numbers only reads count.
	at := slices.IndexFunc(w.firsts, func(other sighting) bool {
		return first.isNumberedMateOf(&other) || first.isFASTQ && other.isFASTQ && first.number == 0 && other.number == 0 &&
			areMates(first.id, other.id) && !bytes.Equal(first.sequence, other.sequence)
	})
	if at >= 0 {
		w.Found(in, "its records are the mates of those in "+w.firsts[at].stream)
	}
	w.firsts = append(w.firsts[max(len(w.firsts)-remembered, 0):], *first)
}

// WarnOfSplitting is a Found for a search whose caller keeps some records and not others.
func WarnOfSplitting(in *Input, how string) {
	in.WarnOfFile(how+", but each is judged by itself, so pairs are split", scan.Paired)
}
