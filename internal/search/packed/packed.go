// Package packed holds DNA at two bits a base.
package packed

import (
	"encoding/binary"
	"slices"
	"sort"
)

// BasesPerByte is how many bases pack into one byte.
const BasesPerByte = 4

// Text is a text at two bits a base. Bytes other than A, C, G and T are kept beside the bases
// as they were, and so are the last few, which do not fill a packed byte.
type Text struct {
	length int
	bases  []byte
	others []otherBytes // ascending
}

// otherBytes is a stretch of the text that is kept unpacked. It may include some bases.
type otherBytes struct {
	start int
	bytes []byte
}

// The second and third bits of A, C, T and G happen to count from 0 to 3. Other
// bytes get some base's code, so equal codes are only a filter.
const basesByCode = "ACTG"

// Code returns the two bits of a base, in either case, and with U as T.
func Code(b byte) byte { return b >> 1 & 3 }

// Whole packs each full group of four bytes into one, and leaves out the rest.
func Whole(text []byte) []byte { return Append(nil, text[:len(text)-len(text)%BasesPerByte]) }

// Append packs text onto dst, with the first base in the lowest bits.
func Append(dst, text []byte) []byte {
	const codes, pairs, gather = 0x0303030303030303, 0x000F000F000F000F, 1<<48 | 1<<36 | 1<<24 | 1<<12
	// eight packs the eight bytes of a word into 16 bits.
	eight := func(word uint64) uint64 {
		word = word >> 1 & codes
		return (word | word>>6) & pairs * gather >> 48
	}
	dst = slices.Grow(dst, len(text)/BasesPerByte+1)
	for ; len(text) >= 16; text = text[16:] {
		low, high := binary.LittleEndian.Uint64(text), binary.LittleEndian.Uint64(text[8:16])
		dst = binary.LittleEndian.AppendUint32(dst, uint32(eight(low)|eight(high)<<16))
	}
	for i, b := range text {
		if i%BasesPerByte == 0 {
			dst = append(dst, 0)
		}
		dst[len(dst)-1] |= Code(b) << (i % BasesPerByte * 2)
	}
	return dst
}

// New returns a copy of text that takes a quarter of the room if it is DNA.
func New(text []byte) *Text {
	// An otherBytes itself takes about this many bytes. So across a shorter gap, it takes
	// less room to lengthen the last one than to start another.
	const bridged = 32
	p := &Text{length: len(text), bases: Whole(text)}
	end := -bridged
	for i, b := range text {
		if basesByCode[Code(b)] == b && i < len(p.bases)*BasesPerByte {
			continue
		}
		if i-end >= bridged {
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

// HasAt reports whether the text holds pattern at offset at.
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

// Bases returns Whole of the text. A byte that is no base has some base's code there, so a
// match on these must be confirmed with HasAt.
func (p *Text) Bases() []byte { return p.bases }
