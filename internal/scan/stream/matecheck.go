package stream

import (
	"bytes"
	"fmt"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/scan"
)

// namesDiffer returns an ErrMates for two records whose headers do not mark them as mates. The error points
// to the option MateID, since another rule for IDs might show that they are.
func namesDiffer(problem, records string) error {
	return fault.As(fault.ErrMates, scan.Errorf("%s: %s; if these are mates, %v", problem, records, scan.MateID))
}

// mateCheck checks that the two records of each pair belong together. It serves one interleaved input, or two
// inputs.
type mateCheck[State any] struct {
	inputs       []Input
	warnedOfSwap bool
	// hasIndexRead says that one mate is an index read, so the mate numbers in the headers are not checked.
	hasIndexRead bool
}

// check returns an ErrMates if the IDs of the two records disagree, or if both have the same mate number (see
// mateNumber). It warns if the mates are swapped, or if the two inputs seem to be copies of one file.
func (c *mateCheck[State]) check(first, second Record[State]) error {
	in, a, b := &c.inputs[0], first.Header(), second.Header()
	firstID, secondID := in.ID(a), in.ID(b)
	if !areMates(firstID, secondID) {
		return namesDiffer(fault.ErrMates.Error(), c.describe(first.Number(), firstID, secondID))
	}
	if first.Number() == 0 && in.MayHaveIndexRead {
		const longestIndex = 32 // the length of the longest index read, including a UMI
		x, y := first.Sequence(), second.Sequence()
		n := min(len(x), len(y))
		// An index read is short, and is not just a trimmed copy of the other record.
		c.hasIndexRead = n <= longestIndex && len(x) != len(y) && !bytes.Equal(x[:n], y[:n])
	}
	if in.IDOf != nil || c.hasIndexRead { // the mate numbers are not checked
		return nil
	}
	switch x, y := mateNumber(a, len(firstID)), mateNumber(b, len(secondID)); {
	case x == y && x > 0:
		return namesDiffer(fmt.Sprintf("both mates are read %c", x), c.describe(first.Number(), a, b))
	case x > y && y > 0 && !c.warnedOfSwap:
		// This is only a warning, because tools that reorient pairs also swap the mates.
		c.warnedOfSwap = true
		in.WarnOfFile(fmt.Sprintf("read %c comes as the first mate, and read %c as the second: "+
			"swap them, unless that is meant", x, y), scan.NoOption)
	case first.Number() == 0 && len(c.inputs) == 2 && isCopy(first, second):
		in.WarnOfFile("its first record is also that of "+c.inputs[1].Name+
			", qualities and all: give the file of the second mates", scan.NoOption)
	}
	return nil
}

// describe says, for an error, where two records are and what they are called. The parameter index is that of
// the first record in its stream.
func (c *mateCheck[State]) describe(index int64, first, second []byte) string {
	if len(c.inputs) == 1 {
		return fmt.Sprintf("record %d is %.80q, but record %d is %.80q", index+1, first, index+2, second)
	}
	return fmt.Sprintf("record %d is %.80q in %s, but %.80q in %s",
		index+1, first, c.inputs[0].Name, second, c.inputs[1].Name)
}

// isCopy reports whether a and b are the same FASTQ read, with equal header, bases and qualities.
func isCopy[State any](a, b Record[State]) bool {
	const minBases = 30 // shorter mates could be equal by chance
	return len(a.Quality()) >= minBases && bytes.Equal(a.Header(), b.Header()) &&
		bytes.Equal(a.Sequence(), b.Sequence()) && bytes.Equal(a.Quality(), b.Quality())
}

// mateNumber returns the ASCII digit by which a header says which read of its pair it is, or 0 if there is
// none. It recognises Illumina's "ID 1:N:0:…" and "ID/1", and ENA's "ID NAME/1". idLength is the length of
// the header's first word.
func mateNumber(header []byte, idLength int) byte {
	header = fastx.Trim(header)
	id, rest := header[:idLength], fastx.Trim(header[idLength:])
	if len(rest) >= 4 && isMateDigit(rest[0]) && rest[1] == ':' &&
		(rest[2] == 'N' || rest[2] == 'Y') && rest[3] == ':' {
		return rest[0]
	}
	for _, name := range [2][]byte{id, fastx.ID(rest)} {
		if n := len(name); n > 2 && name[n-2] == '/' && isMateDigit(name[n-1]) {
			return name[n-1]
		}
	}
	return 0
}

// isMateDigit reports whether b is '1', '2' or '3'. A run with an index read numbers its mates 1 and 3.
func isMateDigit(b byte) bool { return b >= '1' && b <= '3' }

// areMates reports whether two IDs can be those of mates. They must be equal, or differ only in a final mate
// digit that follows '.', '/', '_' or "_R".
func areMates(a, b []byte) bool {
	last := len(a) - 1
	if len(b) != len(a) || last < 1 || a[last] == b[last] {
		return bytes.Equal(a, b)
	}
	stem := a[:last]
	marked := stem[last-1] == '/' || stem[last-1] == '.' || stem[last-1] == '_' || bytes.HasSuffix(stem, []byte("_R"))
	return isMateDigit(a[last]) && isMateDigit(b[last]) && marked && bytes.Equal(stem, b[:last])
}
