// Package packed stores DNA at two bits a base.
//
// [Append] and [Whole] pack any bytes, and lose the difference between bytes that have the same [Code]. A
// [Text] is lossless: it also keeps the bytes that packing cannot represent.
package packed

import (
	"encoding/binary"
	"slices"
	"sort"
)

// BasesPerByte is how many bases pack into one byte.
const BasesPerByte = 4

// Text is a text packed at two bits a base. Bytes other than upper-case A, C, G and T are also stored
// unpacked, and so are the last bytes of the text if they do not fill a packed byte.
type Text struct {
	length int          // in bytes of the original text
	bases  []byte       // the result of the function Whole for the original text
	others []otherBytes // sorted by start, and not overlapping
}

// otherBytes is a stretch of the text that is stored unpacked. It may include ordinary bases that lie between
// the bytes which need it.
type otherBytes struct {
	start int
	bytes []byte
}

// basesByCode lists the bases in the order of their codes. Bits 1 and 2 of the ASCII letters A, C, T and G
// happen to count from 0 to 3. Every other byte gets the code of some base, so a match of codes is only a
// candidate, which must be verified.
const basesByCode = "ACTG"

// Code returns the 2-bit code of a base. It ignores case, and gives U the code of T.
func Code(b byte) byte { return b >> 1 & 3 }

// IsBase reports whether b is A, C, G, T or U, in either case.
func IsBase(b byte) bool { return isBase[b] }

var isBase = [256]bool{
	'A': true, 'C': true, 'G': true, 'T': true, 'U': true,
	'a': true, 'c': true, 'g': true, 't': true, 'u': true,
}

// Whole returns text packed at four bases a byte. It leaves out the last len(text)%4 bases, which
// would not fill a byte.
func Whole(text []byte) []byte { return Append(nil, text[:len(text)-len(text)%BasesPerByte]) }

// Append packs text and appends the result to dst. The first base of each byte is in its lowest bits, and an
// incomplete last byte is padded with zero bits.
func Append(dst, text []byte) []byte {
	const codes, pairs, gather = 0x0303030303030303, 0x000F000F000F000F, 1<<48 | 1<<36 | 1<<24 | 1<<12
	// packWord packs the eight bytes of a word into 16 bits. It first joins adjacent codes into four groups of four
	// bits. The multiplication by gather then moves these groups next to each other at the top of the word.
	packWord := func(word uint64) uint64 {
		word = word >> 1 & codes
		return (word | word>>6) & pairs * gather >> 48
	}
	dst = slices.Grow(dst, len(text)/BasesPerByte+1)
	for ; len(text) >= 16; text = text[16:] {
		low, high := binary.LittleEndian.Uint64(text), binary.LittleEndian.Uint64(text[8:16])
		dst = binary.LittleEndian.AppendUint32(dst, uint32(packWord(low)|packWord(high)<<16))
	}
	for i, b := range text {
		if i%BasesPerByte == 0 {
			dst = append(dst, 0)
		}
		dst[len(dst)-1] |= Code(b) << (i % BasesPerByte * 2)
	}
	return dst
}

// New returns a packed copy of text. If text is DNA, the copy takes about a quarter of the memory.
func New(text []byte) *Text {
	// An otherBytes struct itself takes about this many bytes. Across a shorter gap, extending the previous
	// stretch therefore takes less memory than starting a new stretch.
	const maxGap = 32
	p := &Text{length: len(text), bases: Whole(text)}
	end := -maxGap // the offset after the previous stretch; at first so low that a new stretch is started
	for i, b := range text {
		if basesByCode[Code(b)] == b && i < len(p.bases)*BasesPerByte {
			continue
		}
		if i-end >= maxGap {
			p.others = append(p.others, otherBytes{start: i})
			end = i
		}
		stretch := &p.others[len(p.others)-1]
		stretch.bytes = append(stretch.bytes, text[end:i+1]...)
		end = i + 1
	}
	return p
}

// Len returns the length of the text.
func (p *Text) Len() int { return p.length }

// HasAt reports whether the original text has exactly the bytes of pattern at offset at. The caller must
// ensure that at+len(pattern) is at most p.Len().
func (p *Text) HasAt(at int, pattern []byte) bool {
	others := p.others[sort.Search(len(p.others), func(i int) bool {
		return p.others[i].start+len(p.others[i].bytes) > at
	}):]
	for _, want := range pattern {
		var b byte
		if len(others) > 0 && at >= others[0].start {
			b = others[0].bytes[at-others[0].start]
			if at+1 == others[0].start+len(others[0].bytes) {
				others = others[1:]
			}
		} else {
			b = basesByCode[p.bases[at/BasesPerByte]>>(at%BasesPerByte*2)&3]
		}
		if b != want {
			return false
		}
		at++
	}
	return true
}

// Bases returns the packed bytes, as [Whole] gives them for the original text. A byte that is not a base has
// the code of some base there, so a match on the packed bytes must be verified with HasAt.
func (p *Text) Bases() []byte { return p.bases }
