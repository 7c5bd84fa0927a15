// Package ascii folds the case of ASCII letters, and leaves all other bytes alone.
package ascii

import (
	"encoding/binary"
	"slices"
)

// WithoutCase is a bit mask that clears bit 5, the only bit in which a letter's two cases differ.
const WithoutCase = 0xDF

// IsLetter reports whether b is an ASCII letter.
func IsLetter(b byte) bool { return b&WithoutCase-'A' < 26 }

// Keep returns the mask of the bits to compare in b when case is ignored: WithoutCase for a letter, and all
// bits for any other byte.
func Keep(b byte) byte {
	if IsLetter(b) {
		return WithoutCase
	}
	return 0xFF
}

// Upper returns b in upper case.
func Upper(b byte) byte { return b & Keep(b) }

// UpperWord applies Upper to each of the eight bytes of word.
func UpperWord(word uint64) uint64 {
	const each = 0x0101010101010101
	low7 := word & (0x7F * each)
	// lower has the top bit set in each byte that is ASCII, at least 'a' and at most 'z'. Shifting it right
	// by two moves that bit onto the case bit.
	lower := (low7 + (0x80-'a')*each) &^ (low7 + (0x7F-'z')*each) &^ word & (0x80 * each)
	return word ^ lower>>2
}

// AppendUpper appends src to dst in upper case.
func AppendUpper(dst, src []byte) []byte {
	dst = slices.Grow(dst, len(src))
	for ; len(src) >= 8; src = src[8:] {
		dst = binary.LittleEndian.AppendUint64(dst, UpperWord(binary.LittleEndian.Uint64(src)))
	}
	for _, b := range src {
		dst = append(dst, Upper(b))
	}
	return dst
}
