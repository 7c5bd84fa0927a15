package inflate

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

const (
	longestCode             = 15
	endOfBlock, firstLength = rfc1951.EndOfBlock, rfc1951.FirstLength
	lengthSymbols           = 29
	distanceSymbols         = 30
	longestMatch            = rfc1951.LongestMatch
)

// code is a canonical Huffman code.
type code struct {
	// The symbols with codes of n bits are symbols[ends[n-1]:ends[n]], in the order of their codes. The two
	// extra elements are for symbols 286 and 287, which have codes in a fixed block but are invalid.
	symbols [firstLength + lengthSymbols + 2]uint16
	ends    [longestCode + 1]uint16
	longest uint // the length of the longest code, in bits
	// lookahead is the number of bits that must be buffered before a symbol is decoded. It is 0 except in the
	// literal/length code of a dynamic block: see codes.read.
	lookahead uint
}

func (c *code) withLength(n uint) []uint16 { return c.symbols[c.ends[n-1]:c.ends[n]] }

// build sets up the code from each symbol's code length, and reports whether the lengths are valid. As in
// zlib, the code must use all bit strings, unless it is empty or has a single symbol of one bit.
func (c *code) build(lengths []uint8) bool {
	var counts, next [longestCode + 1]uint16
	for _, n := range lengths {
		if n != 0 {
			counts[n&longestCode]++
		}
	}
	c.longest, c.lookahead = 0, 0
	unused := 1 // the strings of n bits that start with no code; negative if there are too many codes
	for n := uint(1); n <= longestCode; n++ {
		next[n], c.ends[n] = c.ends[n-1], c.ends[n-1]+counts[n]
		unused = 2*unused - int(counts[n])
		if counts[n] > 0 {
			c.longest = n
		}
	}
	for symbol, n := range lengths {
		if n != 0 {
			c.symbols[next[n&longestCode]] = uint16(symbol)
			next[n&longestCode]++
		}
	}
	return unused == 0 || c.longest <= 1 && unused > 0
}

// The method each calls visit with every symbol and its code, shortest codes first. The code's first bit is lowest, as
// it is in the stream.
func (c *code) each(visit func(symbol int, code uint16, length uint)) {
	next := uint16(0)
	for length := uint(1); length <= c.longest; length++ {
		next <<= 1
		for _, symbol := range c.withLength(length) {
			visit(int(symbol), bits.Reverse16(next)>>(16-length), length)
			next++
		}
	}
}

// codes holds the Huffman codes of one block.
type codes struct {
	literals, distances code
	builder             *builder
	hasTable            bool // builder.table is for the current codes
}

// machineTable returns the fast decoder's table (machine.go) for these codes, which it builds on first use.
func (c *codes) machineTable() *Table {
	if c.builder == nil {
		c.builder = newBuilder()
	}
	if !c.hasTable {
		c.builder.build(c)
		c.hasTable = true
	}
	return &c.builder.table
}

// fixedCodes returns the codes of a fixed block (RFC 1951, 3.2.6).
var fixedCodes = sync.OnceValue(func() *codes {
	lengths := func(n int, length uint8) []uint8 { return slices.Repeat([]uint8{length}, n) }
	c := new(codes)
	c.literals.build(slices.Concat(lengths(144, 8), lengths(112, 9), lengths(24, 7), lengths(8, 8)))
	c.distances.build(lengths(32, 5))
	c.machineTable() // build the table now, since concurrent readers share it
	return c
})

// read reads the header of a dynamic block, and builds the two codes from it. The header lists the code
// lengths, which are themselves Huffman-coded. An error is left in in.err.
func (c *codes) read(in *bitReader) {
	// These are HLIT, HDIST and HCLEN (RFC 1951, 3.2.7), of 5, 5 and 4 bits: the sizes of the three alphabets,
	// less 257, 1 and 4.
	sizes := in.take(14)
	literals, distances := firstLength+sizes&31, 1+sizes>>5&31
	if !in.require(literals <= firstLength+lengthSymbols && distances <= distanceSymbols) {
		return
	}
	var all [firstLength + lengthSymbols + distanceSymbols]uint8
	order := &rfc1951.CodeLengthOrder
	for _, symbol := range order[:4+sizes>>10] {
		all[symbol] = uint8(in.take(3))
	}
	// Until the lengths have been read, c.literals holds the code in which they are written.
	if !in.require(c.literals.build(all[:len(order)])) {
		return
	}
	lengths := all[:literals+distances]
	readLengths(in, &c.literals, lengths)
	in.require(in.err == nil && c.literals.build(lengths[:literals]) && c.distances.build(lengths[literals:]))
	// The end-of-block symbol is still to come, so looking ahead by its length never reads beyond the block.
	// compress/flate looks ahead as far, so both decoders return the same bytes from a truncated stream.
	c.literals.lookahead, c.hasTable = uint(lengths[endOfBlock]), false
}

// readLengths fills lengths with the run-length encoded code lengths of a header, which are written in the
// code c.
func readLengths(in *bitReader, c *code, lengths []uint8) {
	const repeatLast, fewZeros, manyZeros = 16, 17, 18
	for i := 0; i < len(lengths) && in.err == nil; {
		symbol := in.decode(c)
		length, times := uint8(0), 1
		switch symbol {
		case repeatLast:
			if in.require(i > 0) {
				length, times = lengths[i-1], 3+in.take(2)
			}
		case fewZeros:
			times = 3 + in.take(3)
		case manyZeros:
			times = 11 + in.take(7)
		default:
			length = uint8(symbol)
		}
		if !in.require(i+times <= len(lengths)) {
			return
		}
		for end := i + times; i < end; i++ {
			lengths[i] = length
		}
	}
}
