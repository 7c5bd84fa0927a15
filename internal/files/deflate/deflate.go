// Package deflate encodes standard DEFLATE (RFC 1951), and is several times faster on FASTQ than a general
// encoder.
//
// A general search for matches is mostly wasted on bases and qualities. This encoder treats the four lines of
// a record separately. It probes each kind of line, that is, looks a position up in a hash table, only as
// densely as recent matches in that kind have justified (search.go). The bases of long reads have a search of
// their own (longread.go).
//
// What remains is mostly literals. Their Huffman codes are built once for the whole input (codes.go), and
// they are written eight at a time (write.go).
package deflate

import (
	"bytes"
	"encoding/binary"
)

// Encoder compresses one text at a time. It reuses its memory from one text to the next, but its output
// depends on the current text alone. The zero value is ready to use.
type Encoder struct {
	searcher
	// The blocks alternate between these two sets of codes. Even blocks hold any text, and each odd block
	// holds the bases of one long read.
	codes [2]codes
}

// Append compresses text and appends the DEFLATE blocks to dst. The text need not be FASTQ, but must be
// shorter than 2 GiB. The blocks end at a byte boundary, and refer to no earlier text. If isFinal is set they
// end the stream; otherwise more blocks must follow.
//
// The output exceeds the text by at most 5 bytes for each 65,535 bytes or part of them.
func (e *Encoder) Append(dst, text []byte, isFinal bool) []byte {
	var finalBit byte
	if isFinal {
		finalBit = 1
	}
	e.search(text)
	e.buildCodes(text)
	// A byte of text takes less than three bytes of output, including its share of a block's header.
	const mostHeader = 1024
	if room := 3*len(text) + mostHeader; cap(dst)-len(dst) < room {
		dst = append(make([]byte, 0, len(dst)+room), dst...) // unlike slices.Grow, leaves unused pages untouched
	}
	w := bitWriter{out: dst[len(dst):cap(dst)]}
	e.writeBlocks(&w, text, uint64(finalBit))
	if !isFinal {
		w.alignWithEmptyBlock()
	}
	if size := w.close(); size <= len(text) {
		return dst[:len(dst)+size]
	}
	return appendStored(dst, text, finalBit)
}

// appendStored appends text uncompressed, in stored blocks. Each has a header byte, and then its 16-bit length
// and that length's complement. The last block's header gets finalBit, which is 1 to end the stream.
func appendStored(dst, text []byte, finalBit byte) []byte {
	for {
		n, header := min(len(text), 1<<16-1), byte(0)
		if n == len(text) {
			header = finalBit
		}
		dst = binary.LittleEndian.AppendUint32(append(dst, header), uint32(n)|^uint32(n)<<16)
		if dst, text = append(dst, text[:n]...), text[n:]; len(text) == 0 {
			return dst
		}
	}
}

// Suits reports whether text looks like four-line FASTQ. It looks for a record near the start, and in a text
// of 256 KiB or more also near the middle. The text may start and end in the middle of a record.
func Suits(text []byte) bool {
	return firstRecord(text) < len(text) &&
		(len(text) < 1<<18 || firstRecord(text[len(text)/2:]) < len(text)-len(text)/2)
}

// firstRecord returns the offset of the first whole FASTQ record in the first few lines of text, or len(text)
// if there is none.
func firstRecord(text []byte) int {
	const mostLines = 8
	var lines [][]byte
	start := 0
	for line := range bytes.Lines(text) {
		if lines = append(lines, line); len(lines) > mostLines {
			break
		} else if len(lines) < 4 {
			continue
		}
		record := lines[len(lines)-4:]
		if record[0][0] == '@' && record[2][0] == '+' && len(record[1]) == len(record[3]) {
			return start
		}
		start += len(record[0])
	}
	return len(text)
}
