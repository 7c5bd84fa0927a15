package compress

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/crc32"

	"github.com/klauspost/compress/flate"

	"github.com/entromatch/entromatch/internal/files/deflate"
)

const (
	// gzipHeader starts a member, which is a header, a DEFLATE stream and a trailer. This header has no file name
	// and no time, and comes from an unknown system.
	gzipHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"
	// finalBlock is an empty DEFLATE block that ends its stream.
	finalBlock = "\x03\x00"
	// bgzfEnd is the empty member that ends a BGZF file. Readers look for it byte for byte (SAM specification, 4.1.2).
	bgzfEnd = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00\x1b\x00" +
		"\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"
)

// newDeflate returns an encoder of raw DEFLATE. If isFinal is set, each block becomes a complete stream.
// Otherwise the output ends at a byte boundary, and the stream continues with the next block. At level 0,
// FASTQ is compressed by package deflate, and any other text by klauspost/compress at usualLevel.
func newDeflate(level int, isFinal bool) encoder {
	const usualLevel = 5
	var own *deflate.Encoder
	var library *flate.Writer
	return func(dst *bytes.Buffer, block []byte) (err error) {
		if level == 0 && deflate.Suits(block) {
			if own == nil {
				own = new(deflate.Encoder)
			}
			*dst = *bytes.NewBuffer(own.Append(dst.Bytes(), block, isFinal))
			return nil
		}
		if library == nil {
			if library, err = flate.NewWriter(nil, cmp.Or(level, usualLevel)); err != nil {
				return err
			}
		}
		library.Reset(dst)
		if _, err = library.Write(block); isFinal {
			return cmp.Or(err, library.Close())
		}
		return cmp.Or(err, library.Flush())
	}
}

func newGzip(level int) (encoder, error) { return newDeflate(level, false), nil }

// newBGZF returns an encoder that makes each block a gzip member whose header holds the member's size less
// one.
func newBGZF(level int) (encoder, error) {
	const sizeOffset = 16 // the size takes two bytes, which end the header
	encode := newDeflate(level, true)
	return func(dst *bytes.Buffer, block []byte) error {
		// All blocks have the same header as the end marker, apart from the size, which is filled in below.
		dst.WriteString(bgzfEnd[:sizeOffset+2])
		err := encode(dst, block)
		dst.Write(trailerOf(block).appendTo(dst.AvailableBuffer()))
		binary.LittleEndian.PutUint16(dst.Bytes()[sizeOffset:], uint16(dst.Len()-1))
		return err
	}, nil
}

// trailer ends a gzip member. It has the CRC-32 of the text, and the text's size modulo 2³².
type trailer struct{ crc, size uint32 }

func trailerOf(text []byte) trailer { return trailer{crc32.ChecksumIEEE(text), uint32(len(text))} }

func (t trailer) appendTo(dst []byte) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, t.crc), t.size)
}

// followedBy returns the trailer of t's text followed by next's text. This lets each worker compute the CRC
// of its own block. A CRC is a polynomial over GF(2), and appending n bytes multiplies it by x to the power
// 8n.
func (t trailer) followedBy(next trailer) trailer {
	const xToThe8 = 1 << (31 - 8) // bit 31 is the constant term
	for n, power := next.size, uint32(xToThe8); n > 0; n, power = n/2, multiply(power, power) {
		if n%2 == 1 {
			t.crc = multiply(t.crc, power)
		}
	}
	return trailer{t.crc ^ next.crc, t.size + next.size}
}

// multiply returns the product of two polynomials modulo the CRC-32 polynomial. The highest bit of each value
// is its constant term.
func multiply(a, b uint32) (product uint32) {
	for ; a != 0; a <<= 1 {
		product ^= b * (a >> 31)
		b = b>>1 ^ crc32.IEEE*(b&1)
	}
	return product
}
