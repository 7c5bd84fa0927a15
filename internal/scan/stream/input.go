package stream

import (
	"bytes"
	"cmp"
	"io"
	"os"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
)

// Input is a FASTA or FASTQ stream, compressed or not, and how to read it.
type Input struct {
	Reader io.Reader
	// Number is the input's index among the inputs of a run, from 0.
	Number int
	// File is the file that Reader reads, or nil if that is not known.
	File *os.File
	// Name, if it is not empty, is the prefix of warnings about this input.
	Name string
	// IsPipe says that a read may block until another program writes, and that Reader may be closed
	// meanwhile.
	IsPipe bool
	// MayHaveIndexRead allows one mate of each pair to be an index read, whose header carries the same mate
	// number as read 1 or read 2. Only the setting of the first input counts.
	MayHaveIndexRead bool
	// Mates, if set, checks the first records for signs that they are paired reads.
	Mates *MateWatch
	Reading

	// The function ready, if set, reports whether a read would return without blocking. Before a read that
	// would block, the pipeline yields all the records that have arrived, since the stream's writer may be
	// waiting for that.
	ready func() bool
}

// Reading says how to read a stream. The zero value reads it on the caller's goroutine alone.
type Reading struct {
	// Workers is the number of goroutines that decompress and search, besides the caller's. Below 2, there
	// are none.
	Workers int
	// GuessLength, if above 0, replaces [alphabet.GuessLength].
	GuessLength int
	// Live yields each record before waiting for the next, and uses no workers. A guess of the alphabet may
	// then see only the first record.
	Live bool
	// IDOf, if set, extracts a record's ID from its header. By default the ID is the first word.
	IDOf func(header []byte) []byte
	// BeforeGrowing, if set, is called with the new size in bytes before a buffer grows for a long record.
	BeforeGrowing func(size int)
	// OnWarning, if set, is called with each warning.
	OnWarning func(scan.Warning)

	// These two are for tests. A small BatchSize makes batch boundaries frequent. AlwaysHandOver sends
	// batches to the workers without first timing the search, so that the choice does not depend on the
	// clock.
	BatchSize      int
	AlwaysHandOver bool
}

// Warn passes w to OnWarning, if that is set.
func (how *Reading) Warn(w scan.Warning) {
	if how.OnWarning != nil {
		how.OnWarning(w)
	}
}

// WarnOfFile warns of a problem that concerns only this input. The warning starts with the input's Name.
func (in *Input) WarnOfFile(problem string, remedy scan.Option) {
	in.WarnOfFileWith(scan.Warning{Problem: problem, Remedy: remedy})
}

// WarnOfFileWith is like WarnOfFile, but takes a whole Warning, which can have Advice.
func (in *Input) WarnOfFileWith(w scan.Warning) {
	if w.AboutFile = true; in.Name != "" {
		w.Problem = in.Name + ": " + w.Problem
	}
	in.Warn(w)
}

// WithoutModifications returns a header or a description without the SAM tags for base modifications (MM, ML
// and MN), and warns if it removes any. Those tags point at the wrong bases once a read has been trimmed or
// reverse-complemented. The result is header itself, or a copy in *scratch.
func (how *Reading) WithoutModifications(header []byte, scratch *[]byte) []byte {
	if !bytes.Contains(header, []byte(":Z:")) && !bytes.Contains(header, []byte(":B:")) &&
		!bytes.Contains(header, []byte(":i:")) {
		return header
	}
	if *scratch = fastx.AppendWithoutModifications((*scratch)[:0], header); len(*scratch) == len(header) {
		return header
	}
	how.Warn(scan.Warning{Problem: "the tags MM, ML and MN are dropped, as they would point at the wrong bases " +
		"of a read that is cut or reverse-complemented: take base modifications from the whole reads"})
	return *scratch
}

// ID returns the ID in a header line: the result of IDOf if that is set, and otherwise the first word.
func (how *Reading) ID(header []byte) []byte {
	if how.IDOf != nil {
		return how.IDOf(fastx.Trim(header))
	}
	return fastx.ID(fastx.Trim(header))
}

// Alphabet returns the given alphabet, unless that is Auto. Then it guesses from the stream's first batch.
func (how *Reading) Alphabet(given alphabet.Alphabet, first *Batch) alphabet.Alphabet {
	return given.OrGuess(first.Text, how.guessLength())
}

func (how *Reading) guessLength() int { return cmp.Or(how.GuessLength, alphabet.GuessLength) }
