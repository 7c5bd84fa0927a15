package fastx

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/ascii"
)

// IsResidue reports whether b is a position in a sequence: a letter, a stop, a gap
// or an unknown.
func IsResidue(b byte) bool {
	return ascii.IsLetter(b) || b == '*' || b == '-' || b == '.' || b == '?'
}

// CheckResidues names the first character of sequence that is no residue.
func CheckResidues(sequence []byte) error {
	for i, b := range sequence {
		if !IsResidue(b) {
			return fmt.Errorf("%s cannot be part of a sequence, in %.60q", describe(sequence[i:]), sequence)
		}
	}
	return nil
}

// describe shows the first character of text.
func describe(text []byte) string {
	if r, _ := utf8.DecodeRune(text); r != utf8.RuneError {
		return fmt.Sprintf("%q", r)
	}
	return fmt.Sprintf("byte 0x%02X", text[0])
}

const eachByte, topBits = 0x0101010101010101, 0x8080808080808080

// outside sets the top bit of the first byte of word that is not in [low, high],
// a range of ASCII, and of none before it.
func outside(word, low, high uint64) uint64 {
	return ((word - low*eachByte) | (word + (0x7F-high)*eachByte) | word) & topBits
}

// appendResidues consumes one residue, for which dst has room, and then letters
// and the line ends between them, a word at a time.
func (l *lines) appendResidues(dst []byte) []byte {
	from, to := l.unread, dst[:cap(dst)]
	read, written := 1, len(dst)+1
	to[len(dst)] = from[0]
	for read+9 <= len(from) && written+8 <= len(to) {
		word := binary.LittleEndian.Uint64(from[read : read+8])
		binary.LittleEndian.PutUint64(to[written:written+8], word)
		others := outside(word|0x20*eachByte, 'a', 'z')
		if others == 0 {
			read, written = read+8, written+8
			continue
		}
		letters := bits.TrailingZeros64(others) / 8
		read, written = read+letters, written+letters
		// The line end is only taken together with a letter, so atStart stays false.
		if from[read] != '\n' || !ascii.IsLetter(from[read+1]) || written == len(to) {
			break
		}
		to[written] = from[read+1]
		read, written = read+2, written+1
		l.number++
	}
	l.unread, l.atStart = from[read:], false
	return to[:written]
}
