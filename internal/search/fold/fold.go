// Package fold applies Unicode's simple case folding to UTF-8 text. A character is only folded to a case
// whose encoding has the same length, so offsets in the folded text are also offsets in the original. Bytes
// that are not valid UTF-8 are left unchanged.
//
// A window of the text is a hit if the window and the pattern fold to the same bytes. Each is folded in
// isolation, without the bytes around it.
//
// fold.go folds and compares text, using the tables that cases.go builds. A [Form] selects between no
// folding, ASCII folding and Unicode folding (form.go). [Edges] handles a pattern that starts or ends in the
// middle of a character (edges.go).
package fold

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/ascii"
)

const (
	topBits  = 0x8080808080808080 // the top bit of each byte of a word
	eachLane = 0x0001000100010001 // the lowest bit of each of a word's four 16-bit lanes
)

// Append appends text to dst with each letter in its canonical case, which for ASCII is upper case. An
// incomplete character at either end of text is left unchanged. dst and text must not overlap.
func Append(dst, text []byte) []byte {
	start := len(dst)
	dst = slices.Grow(dst, len(text))[:start+len(text)]
	if t := loadTables(); t.foldShort(dst[start:], text) {
		t.foldLong(dst[start:], text)
	}
	return dst
}

// foldShort copies text to dst, folding the characters of one and two bytes. It reports whether text may also
// have longer characters, which it copies unchanged. The main loop handles eight bytes at a time, and does
// not branch on where characters start, because the CPU could not predict such a branch.
func (t *tables) foldShort(dst, text []byte) (hasLong bool) {
	// The variable long becomes non-zero at the first byte that may start a longer character. When a two-byte
	// character straddles two words, the variable carried holds the bits to flip in its second byte.
	var long, carried uint64
	i := 0
	for ; i+9 <= len(text); i += 8 {
		nine := text[i : i+9 : i+9]
		word := binary.LittleEndian.Uint64(nine)
		folded := ascii.UpperWord(word) ^ carried
		carried = 0
		if word&topBits != 0 {
			next := binary.LittleEndian.Uint64(nine[1:])
			long |= longLeads(word)
			// A two-byte character is a byte 110xxxxx followed by a byte 10xxxxxx. The mask starts has the top
			// bit set in the first byte of each. At most one character starts in each 16-bit lane. The masks
			// even and odd select the lanes in which it starts at the first byte and at the second.
			starts := word & (word << 1) &^ (word << 2) & next &^ (next << 1)
			even, odd := (starts>>7&eachLane)*0xFFFF, (starts>>15&eachLane)*0xFFFF
			pairs := word&even | next&odd
			runes := pairs&(0x1F*eachLane)<<6 | pairs>>8&(0x3F*eachLane)
			flips := uint64(t.flips[runes%shortRunes]) | uint64(t.flips[runes>>16%shortRunes])<<16 |
				uint64(t.flips[runes>>32%shortRunes])<<32 | uint64(t.flips[runes>>48%shortRunes])<<48
			folded ^= flips&even | flips&odd<<8
			carried = flips & odd >> 56
		}
		binary.LittleEndian.PutUint64(dst[i:i+8:i+8], folded)
	}
	for ; i < len(text); i++ {
		flip := t.flipAt(text, i)
		dst[i], carried = ascii.Upper(text[i])^byte(flip)^byte(carried), uint64(flip>>8)
		long |= longLeads(uint64(text[i]))
	}
	return long != 0
}

// flipAt returns the entry of t.flips for the two-byte character that starts at text[i], or 0 if no such
// character starts there.
func (t *tables) flipAt(text []byte, i int) uint16 {
	if text[i]&0xE0 != 0xC0 || i+1 == len(text) || utf8.RuneStart(text[i+1]) {
		return 0
	}
	return t.flips[uint(text[i]&0x1F)<<6|uint(text[i+1]&0x3F)]
}

// longLeads returns a word with the top bit set in each byte that has the form 111xxxxx, and so may start a
// character of three or four bytes.
func longLeads(word uint64) uint64 { return word & (word << 1) & (word << 2) & topBits }

// foldLong folds the characters of three and four bytes in text, and writes them to the same offsets in dst.
// foldShort must have filled dst already, because foldLong writes only the characters that change.
func (t *tables) foldLong(dst, text []byte) {
	for i := 0; i < len(text); {
		if i+8 <= len(text) {
			leads := longLeads(binary.LittleEndian.Uint64(text[i:]))
			if leads == 0 {
				i += 8
				continue
			}
			i += bits.TrailingZeros64(leads) / 8
		}
		if !t.startsLongLetter[text[i]] {
			i++
			continue
		}
		r, size := utf8.DecodeRune(text[i:])
		if folded := t.canonical(r); folded != r {
			utf8.EncodeRune(dst[i:], folded)
		}
		i += size
	}
}

// Equal reports whether folding window gives the bytes in folded. The two must have the same length.
func Equal(window, folded []byte) bool {
	t := loadTables()
	for i := 0; i < len(window); {
		if b := window[i]; b < utf8.RuneSelf {
			if ascii.Upper(b) != folded[i] {
				return false
			}
			i++
			continue
		}
		r, size := utf8.DecodeRune(window[i:])
		want, wantSize := utf8.DecodeRune(folded[i:])
		if size != wantSize || t.canonical(r) != want || size == 1 && window[i] != folded[i] {
			return false
		}
		i += size
	}
	return true
}

// ByteAt returns byte i of the folded form of text, by folding only the character that contains text[i].
func ByteAt(text []byte, i int) byte {
	start := CharacterStart(text, i)
	r, size := utf8.DecodeRune(text[start:])
	if size == 1 || start+size <= i {
		return ascii.Upper(text[i])
	}
	var folded [utf8.UTFMax]byte
	utf8.EncodeRune(folded[:], loadTables().canonical(r))
	return folded[i-start]
}

// CharacterStart returns the offset at which the character containing text[i] starts. If text[i] is not part
// of a valid character, the result is i or up to three bytes before it. The result is never in the middle of
// a valid character.
func CharacterStart(text []byte, i int) int {
	for start := i; start >= max(i-(utf8.UTFMax-1), 0); start-- {
		if utf8.RuneStart(text[start]) {
			return start
		}
	}
	return i
}
