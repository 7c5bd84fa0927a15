package inflate

import (
	"bufio"
	"io"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// bitReader reads bits from source, lowest first. It keeps its first error in err, and returns zeros from
// then on.
type bitReader struct {
	source *bufio.Reader
	bits   uint64 // read from source and not yet consumed
	count  uint   // how many unconsumed bits there are
	err    error
}

// cutOff turns io.EOF into io.ErrUnexpectedEOF, and returns any other error unchanged.
func cutOff(err error) error {
	if err == io.EOF { //nolint:errorlint // a wrapped one is a failure
		return io.ErrUnexpectedEOF
	}
	return err
}

// need reads from the source until n bits are buffered, and reports whether there has been no error.
func (b *bitReader) need(n uint) bool {
	for b.count < n && b.err == nil {
		next, err := b.source.ReadByte()
		b.bits, b.count, b.err = b.bits|uint64(next)<<b.count, b.count+8, cutOff(err)
	}
	return b.err == nil
}

// take consumes n bits and returns them as a number.
func (b *bitReader) take(n uint) int {
	if !b.need(n) {
		return 0
	}
	taken := b.bits & (1<<n - 1)
	b.bits, b.count = b.bits>>n, b.count-n
	return int(taken)
}

// require records ErrCorrupt if the parameter valid is false and there is no earlier error. It reports
// whether the reader is still free of errors.
func (b *bitReader) require(valid bool) bool {
	if !valid && b.err == nil {
		b.err = ErrCorrupt
	}
	return b.err == nil
}

// decode reads one symbol of c, a bit at a time. It needs no lookup table, because the codes of each length
// are consecutive numbers.
func (b *bitReader) decode(c *code) int {
	if b.count < c.lookahead && !b.need(c.lookahead) {
		return 0
	}
	// rank is the index of the bits read so far among the codes of that length.
	rank := 0
	for length := uint(1); length <= c.longest; length++ {
		if b.count < length && !b.need(length) {
			return 0
		}
		rank = rank<<1 | int(b.bits>>(length-1)&1)
		symbols := c.withLength(length)
		if rank < len(symbols) {
			b.bits, b.count = b.bits>>length, b.count-length
			return int(symbols[rank])
		}
		rank -= len(symbols)
	}
	b.require(false)
	return 0
}

// value reads the extra bits of a length or distance symbol, and returns the length or distance.
func (b *bitReader) value(ranges []rfc1951.Range, symbol int) int {
	if !b.require(symbol < len(ranges)) {
		return 0
	}
	return int(ranges[symbol].Base) + b.take(uint(ranges[symbol].ExtraBits))
}
