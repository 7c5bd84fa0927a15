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
	// Number is its place among the inputs of a run, from 0.
	Number int
	// File is what the Reader reads, if that is known.
	File *os.File
	// Name, if it is known, goes before a warning about the file.
	Name string
	// IsPipe says that a read may wait for another program, and that the Reader may be closed meanwhile.
	IsPipe bool
	// MayHaveIndexRead, in the first input of pairs, allows one mate to be an index read, which has the number of read 1 or 2.
	MayHaveIndexRead bool
	// Mates, if set, is shown the first records.
	Mates *MateWatch
	Reading

	// ready, if set, reports whether a read would return at once. All records that have come are
	// handed over before a wait, since the stream's writer may be waiting for that.
	ready func() bool
}

// Reading says how to read a stream. The zero value reads it on the caller's goroutine alone.
type Reading struct {
	// Workers is how many other goroutines decompress and search.
	Workers int
	// GuessLength is how many residues may decide the alphabet, if it is above 0.
	GuessLength int
	// Live hands over each record before it waits for the next. The first alone decides the alphabet.
	Live bool
	// IDOf, if set, takes a record's ID from its header, in place of the first word.
	IDOf func(header []byte) []byte
	// BeforeGrowing, if set, is told the size of each buffer that a long record is about to get.
	BeforeGrowing func(size int)
	// OnWarning, if set, gets the warnings.
	OnWarning func(scan.Warning)

	// Tests set these, to make seams frequent and to take the clock out of the choice of goroutine.
	BatchSize      int
	AlwaysHandOver bool
}

// Warn passes a warning on, if anyone listens.
func (how *Reading) Warn(w scan.Warning) {
	if how.OnWarning != nil {
		how.OnWarning(w)
	}
}

// WarnOfFile is Warn for a problem of this input alone.
func (in *Input) WarnOfFile(problem string, remedy scan.Option) {
	in.WarnOfFileWith(scan.Warning{Problem: problem, Remedy: remedy})
}

// WarnOfFileWith is WarnOfFile for a warning with advice.
func (in *Input) WarnOfFileWith(w scan.Warning) {
	if w.AboutFile = true; in.Name != "" {
		w.Problem = in.Name + ": " + w.Problem
	}
	in.Warn(w)
}

// WithoutModifications returns a header or a description, for a read that has been cut or turned. If that
// takes a copy, it is made in scratch.
func (how *Reading) WithoutModifications(header []byte, scratch *[]byte) []byte {
	if !bytes.Contains(header, []byte(":Z:")) && !bytes.Contains(header, []byte(":B:")) && !bytes.Contains(header, []byte(":i:")) {
		return header
	}
	if *scratch = fastx.AppendWithoutModifications((*scratch)[:0], header); len(*scratch) == len(header) {
		return header
	}
	how.Warn(scan.Warning{Problem: "the tags MM, ML and MN are dropped, as they would point at the wrong bases of a read that is cut or turned: take base modifications from the whole reads"})
	return *scratch
}

// ID returns the name in a header line.
func (how *Reading) ID(header []byte) []byte {
	if how.IDOf != nil {
		return how.IDOf(fastx.Trim(header))
	}
	return fastx.ID(fastx.Trim(header))
}

// Alphabet returns given, or for Auto a guess from the stream's first batch.
func (how *Reading) Alphabet(given alphabet.Alphabet, first *Batch) alphabet.Alphabet {
	return given.OrGuess(first.Text, how.guessLength())
}

func (how *Reading) guessLength() int { return cmp.Or(how.GuessLength, alphabet.GuessLength) }
