// Package split has the inner loops of the FASTA and FASTQ parser: [Reads] splits FASTQ records into their
// fields, and [JoinLines] joins the lines of a sequence. Each has SIMD assembly for amd64 and arm64, and a
// portable version in Go. They stop at anything unusual, and leave it to the parser in package fastx.
package split

import (
	"bytes"
	"encoding/binary"
)

//go:generate go run -C ../../../dev/kernelgen -tags purego . -out ../../files/fastx/split/split_amd64.s -pkg split

// ReadEnds holds the offsets at which a read ends in the src, headers and sequences arguments of Reads.
type ReadEnds struct{ Source, Header, Sequence uint32 }

// Slack is how many bytes longer than the input each output of Reads must be, since whole vectors are stored.
const Slack = 64

// Reads copies the fields of the FASTQ records in src into headers, sequences and qualities. It stores the
// end offsets of each record in the slice ends, and returns the number of records. It stops when that slice
// is full or a record is not ordinary, and may stop about Slack bytes short of the end of src.
//
// An ordinary record has four lines: a header without NUL, a sequence of letters, a '+' that is bare or
// repeats the header, and one score for each letter.
//
// Each sequence is followed by a line feed, and its quality is stored at the same offsets in qualities. If
// qualities is empty, the scores are only checked. The outputs may be overwritten beyond the last offsets in
// ends.
func Reads(src, headers, sequences, qualities []byte, ends []ReadEnds) (n int) {
	last := len(src) + Slack - 1
	_, _ = headers[last], sequences[last] // the assembly does not check bounds
	if len(qualities) > 0 {
		_ = qualities[last]
	}
	return splitReads(src, headers, sequences, qualities, ends)
}

func splitReadsPortable(src, headers, sequences, qualities []byte, ends []ReadEnds) (n int) {
	var at ReadEnds
	for ; n < len(ends); n++ {
		rest, isRead := bytes.CutPrefix(src[at.Source:], []byte("@"))
		header, rest, _ := bytes.Cut(rest, []byte("\n"))
		sequence, rest, _ := bytes.Cut(rest, []byte("\n"))
		second, rest, _ := bytes.Cut(rest, []byte("\n"))
		length := len(sequence)
		if !isRead || length == 0 || len(rest) <= length || rest[length] != '\n' || bytes.IndexByte(header, 0) >= 0 ||
			len(second) == 0 || second[0] != '+' || len(second) > 1 && !bytes.Equal(second[1:], header) ||
			!allWithin(sequence, 0x20, 'a', 'z') || !allWithin(rest[:length], 0, '!', '~') {
			break
		}
		if len(qualities) > 0 {
			copy(qualities[at.Sequence:], rest[:length])
		}
		at.Header += uint32(copy(headers[at.Header:], header))
		at.Sequence += uint32(copy(sequences[at.Sequence:], sequence)) + 1
		sequences[at.Sequence-1] = '\n'
		at.Source = uint32(len(src) - len(rest) + length + 1)
		ends[n] = at
	}
	return n
}

// allWithin reports whether each byte of text, ORed with the parameter set, lies in the ASCII range
// [low, high]. Passing 0x20 for it turns capitals into lower case.
func allWithin(text []byte, set, low, high byte) bool {
	var outside uint64
	for ; len(text) >= 8; text = text[8:] {
		outside |= Outside(binary.LittleEndian.Uint64(text)|uint64(set)*everyByte, uint64(low), uint64(high))
	}
	for _, b := range text {
		if b|set < low || b|set > high {
			return false
		}
	}
	return outside == 0
}
