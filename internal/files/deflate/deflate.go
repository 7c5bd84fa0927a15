// Package deflate encodes ordinary DEFLATE (RFC 1951), and is several times faster on FASTQ than a general encoder.
//
// A general search for matches is mostly wasted on bases and qualities. This one knows the four lines of a record
// apart, and looks in each kind only as hard as that has lately paid (search.go). What is left is mostly literals,
// which get one Huffman code for the whole input (codes.go), and are written eight at a time (write.go).
package deflate

import (
	"bytes"
	"encoding/binary"
)

// Encoder keeps its memory from one input to the next, but its output depends on the input alone. Its zero value is ready.
type Encoder struct {
	searcher
	// The blocks take turns: one of anything, and one of a long read's bases.
	codes [2]codes
}

// Append appends the blocks for any text of less than 2 GiB. They end at a byte's edge, and refer to no earlier text.
// If isFinal is set they end a stream, and otherwise more blocks must follow.
// They take at most 5 bytes more than the text for each 65,535 or part of them.
func (e *Encoder) Append(dst, text []byte, isFinal bool) []byte {
	var finalBit byte
	if isFinal {
		finalBit = 1
	}
	e.search(text)
	e.buildCodes(text)
	// No byte takes three, with its share of a block's header.
	const mostHeader = 1024
	if room := 3*len(text) + mostHeader; cap(dst)-len(dst) < room {
		dst = append(make([]byte, 0, len(dst)+room), dst...) // which leaves the pages untouched that stay unused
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

// Suits reports whether text is FASTQ in four lines, by a sample from its start and one from its middle. It may start and end anywhere.
func Suits(text []byte) bool {
	return firstRecord(text) < len(text) && (len(text) < 1<<18 || firstRecord(text[len(text)/2:]) < len(text)-len(text)/2)
}

// firstRecord returns where a whole record starts among the first lines, or else len(text).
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
