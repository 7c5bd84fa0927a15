// Package inflate decodes DEFLATE (RFC 1951). It accepts the streams that compress/flate accepts,
// and gives the same bytes before an error.
//
// A [Reader] has two decoders. The careful decoder (reader.go, bits.go, codes.go) parses the block headers,
// decodes one symbol at a time, and reads no byte that it does not need. The machine (machine.go) is a faster,
// table-driven decoder, whose table is built for each block (builder.go). It takes over wherever enough input
// is buffered and enough output fits.
package inflate

import (
	"bufio"
	"errors"
	"io"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// ErrCorrupt says that the stream breaks the format's rules. A truncated stream gives io.ErrUnexpectedEOF
// instead.
var ErrCorrupt = errors.New("the deflate stream is invalid")

const (
	historySize = rfc1951.LongestDistance
	// windowSize is the bytes of history, the earlier output that a match may copy, plus the most that is
	// decoded at a time. It fits in a core's cache.
	windowSize = historySize + 192<<10

	// longestSymbol and longestHeader are upper bounds on the bytes of input that a literal or match, and a
	// block's header, can take.
	longestSymbol, longestHeader = 8, 600
	// symbolsBeforeTable is how many symbols of each block go to the careful decoder, so that no table is
	// built for a tiny block.
	symbolsBeforeTable = 16
)

// Reader decodes one stream after another. Its zero value is ready for Reset.
type Reader struct {
	in bitReader
	// window[:written] is the stream's latest output, and window[read:written] has not been read.
	window        []byte
	read, written int
	err           error

	next    func(*Reader) error // decodes the next part of the stream
	isFinal bool                // the current block is the stream's last
	stored  int                 // the bytes left in a stored block
	codes   *codes              // the current block's codes: &dynamic, or the fixed ones
	symbols int                 // how many the careful decoder has read in this block, up to symbolsBeforeTable
	dynamic codes
}

// Reset starts decoding a new stream from source. When the stream ends, source is positioned just after it.
func (r *Reader) Reset(source *bufio.Reader) {
	if r.window == nil {
		r.window = make([]byte, windowSize+OutputSlack)
	}
	r.in, r.err, r.next = bitReader{source: source}, nil, (*Reader).blockHeader
	r.read, r.written = 0, 0
}

// Read decodes into p. It waits for input only if it has no output to return.
func (r *Reader) Read(p []byte) (int, error) {
	if r.read == r.written && r.written >= windowSize {
		r.written = copy(r.window, r.window[r.written-historySize:r.written])
		r.read = r.written
	}
	for r.err == nil && r.written < windowSize && r.written-r.read < len(p) {
		if r.err = r.next(r); r.err == errWouldWait { //nolint:errorlint // it is never wrapped
			r.err = nil
			break
		}
	}
	n := copy(p, r.window[r.read:r.written])
	if r.read += n; r.read < r.written {
		return n, nil
	}
	return n, r.err
}

// errWouldWait tells Read to return the output that it has, because decoding more might block on the source.
var errWouldWait = errors.New("the output goes first")

// mayWait reports whether there is unread output while fewer than n bytes of input are buffered.
func (r *Reader) mayWait(n int) bool { return r.read < r.written && r.in.source.Buffered() < n }

// blockHeader reads a block's header, and sets r.next to the method that decodes the block. The header starts
// with one bit that marks the last block, and two for the kind of block.
func (r *Reader) blockHeader() error {
	const stored, fixed, dynamic = 0, 1, 2
	if r.mayWait(longestHeader) {
		return errWouldWait
	}
	header := r.in.take(3)
	r.isFinal, r.symbols, r.next = header&1 == 1, 0, (*Reader).codedBlock
	switch kind := header >> 1; {
	case r.in.err != nil: // returned below
	case kind == stored:
		r.in.bits, r.in.count = 0, 0 // skip to the next byte boundary
		length, complement := r.in.take(16), r.in.take(16)
		r.stored, r.next = length, (*Reader).storedBlock
		r.in.require(length^complement == 0xFFFF)
	case kind == fixed:
		r.codes = fixedCodes()
	case kind == dynamic:
		r.codes = &r.dynamic
		r.dynamic.read(&r.in)
	default:
		return ErrCorrupt
	}
	return r.in.err
}

func (r *Reader) endBlock() error {
	if r.isFinal {
		return io.EOF
	}
	r.next = (*Reader).blockHeader
	return nil
}

func (r *Reader) storedBlock() error {
	if r.stored == 0 {
		return r.endBlock()
	}
	if r.mayWait(1) {
		return errWouldWait
	}
	if _, err := r.in.source.Peek(1); err != nil {
		return cutOff(err)
	}
	n, err := r.in.source.Read(r.window[r.written:min(r.written+r.stored, windowSize)])
	r.written, r.stored = r.written+n, r.stored-n
	return err
}

// codedBlock decodes more of a Huffman-coded block: as much as possible with the machine, or else one literal
// or match with the careful decoder.
func (r *Reader) codedBlock() error {
	if r.symbols >= symbolsBeforeTable && r.in.source.Buffered() > InputSlack {
		return r.runMachine()
	}
	if r.mayWait(longestSymbol) {
		return errWouldWait
	}
	r.symbols = min(r.symbols+1, symbolsBeforeTable)
	switch symbol := r.in.decode(&r.codes.literals); {
	case r.in.err != nil: // returned below
	case symbol < endOfBlock:
		r.window[r.written] = byte(symbol)
		r.written++
	case symbol == endOfBlock:
		return r.endBlock()
	default:
		length := r.in.value(rfc1951.Lengths[:], symbol-firstLength)
		distance := r.in.value(rfc1951.Distances[:], r.in.decode(&r.codes.distances))
		if r.in.require(distance <= r.written) {
			repeat(r.window, r.written, length, distance)
			r.written += length
		}
	}
	return r.in.err
}

// runMachine runs the machine on the buffered input, and copies its state back into r.
func (r *Reader) runMachine() error {
	input, _ := r.in.source.Peek(r.in.source.Buffered())
	m := Machine{Bits: r.in.bits, Count: uint64(r.in.count), Written: r.written, Promised: r.written, Width: MainWidth}
	m.run(r.codes.machineTable(), input, r.window)
	// The machine reads ahead, so leave the whole bytes that it has not used in the source.
	unused := min(int(m.Count/8), m.Read)
	r.in.count = uint(m.Count) - 8*uint(unused)
	r.in.bits = m.Bits & (1<<r.in.count - 1)
	_, _ = r.in.source.Discard(m.Read - unused)
	r.written = m.Written
	switch m.StoppedBy {
	case noAction:
		return nil
	case blockEnds:
		return r.endBlock()
	}
	return ErrCorrupt
}

// repeat writes length bytes at window[at], each equal to the one distance before it.
func repeat(window []byte, at, length, distance int) {
	for from, end := at-distance, at+length; at < end; {
		at += copy(window[at:end], window[from:at])
	}
}
