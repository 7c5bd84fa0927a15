package seq

import (
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/scan/locate"
)

// Match is a [Hit] in a record of a FASTA or FASTQ stream, as [Locator.Scan] yields it. Its slices must not
// be changed, and are valid only until the next iteration.
type Match struct {
	Hit
	// Record is the record's index in the stream, from 0.
	Record int64
	// ID is the first word of the record's header.
	ID []byte
	// Matched is the text of the hit, reverse-complemented if the hit is on the minus strand. It keeps the
	// letter case that it has in the file.
	Matched []byte
	// Mismatches is the number of differences between the hit and its pattern, indels included.
	Mismatches int
	// Header is the record's whole header line, without its '>' or '@'.
	Header []byte
	// Bulges is, for a CRISPR guide, how many of the Mismatches are bulges. The rest are substitutions.
	Bulges int

	found *locate.Match // for CIGAR; the search reuses it for the next hit
}

// CIGAR returns the hit's alignment, as [Locator.CIGAR] does. It reads the stream's buffer, so call it before
// the next iteration.
func (m Match) CIGAR() string {
	if m.found == nil || m.found.Record != m.Record || hitOf(m.found.Hit) != m.Hit {
		return ""
	}
	return string(m.found.AppendCIGAR(nil))
}

// Scan yields the hits in a FASTA or FASTQ stream, record by record, and within a record in the order of
// [Locator.FindAll]. The stream may be compressed with gzip (including BGZF), zstd, xz, bzip2 or lz4. Unless
// [Options.Alphabet] is set, the alphabet is guessed from the first records.
//
// Memory use does not grow with the length of a record or of the stream, with two exceptions. NonOverlapping
// holds back a chain of unevenly spaced, overlapping hits until the chain ends. With n Indels or Bulges, a
// circular record is held whole if an inexact hit starts within 2n residues of its origin.
//
// If the stream is damaged, Scan yields the hits before the damage, and then an error that gives the line and
// the cause. Only the calling goroutine reads r, and no goroutine that Scan starts outlives the loop.
func (l *Locator) Scan(r io.Reader) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		var matched []byte
		for m, err := range l.inner.Matches(l.reading.input(r)) {
			if err != nil {
				yield(Match{}, err)
				return
			}
			matched = m.AppendMatched(matched[:0])
			match := Match{hitOf(m.Hit), m.Record, idOf(m.Header), matched, m.Distance, m.Header, m.Bulges(), m}
			if !yield(match, nil) {
				return
			}
		}
	}
}
