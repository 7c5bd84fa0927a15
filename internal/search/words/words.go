// Package words decides whether a hit is a whole word or only part of a longer word. A word character is an
// underscore, or a Unicode letter, mark or decimal digit in UTF-8.
//
// words.go classifies the characters of a text. A [Rule] uses that classification to keep or drop a hit (rule.go).
package words

import (
	"math/bits"
	"unicode"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// CanStart reports whether a whole word can start at the offset at, because no word character precedes it.
func CanStart(text []byte, at int) bool { return at == 0 || !InWord(text, at-1) }

// CanEnd reports whether a whole word can end just before the offset end, because no word character follows.
func CanEnd(text []byte, end int) bool { return end == len(text) || !InWord(text, end) }

// InWord reports whether text[i] is one of the bytes of a word character. A true result stays true if more
// bytes are added at either end of text. A false result may change, if the added bytes complete a character.
func InWord(text []byte, i int) bool {
	if text[i] < utf8.RuneSelf {
		return kinds[text[i]] == wordByte
	}
	isWord, _ := characterAt(text, i)
	return isWord
}

// End returns the first offset in [at, len(text)) whose byte is not part of a word character. It returns
// len(text) if there is none.
func End(text []byte, at int) int {
	for at < len(text) && InWord(text, at) {
		at++
	}
	return at
}

// Mask classifies up to 64 bytes at once: bit i of the result is set if InWord(text, from+i). from must be
// less than len(text). The bits for offsets beyond the end of text are 0.
func Mask(text []byte, from int) uint64 {
	mask, beyondASCII := kernel.WordBytes(text, from)
	for beyondASCII != 0 {
		i := bits.TrailingZeros64(beyondASCII)
		isWord, size := characterAt(text, from+i)
		character := uint64(1<<size-1) << i
		if beyondASCII &^= character; isWord {
			mask |= character
		}
	}
	return mask
}

// characterAt reports whether text[i], which is not ASCII, belongs to a word character. rest is the number of
// bytes from i to the end of that character, or 1 if text[i] is not part of a valid character.
func characterAt(text []byte, i int) (isWord bool, rest int) {
	start := fold.CharacterStart(text, i)
	r, size := utf8.DecodeRune(text[start:])
	if start+size <= i {
		return false, 1
	}
	return unicode.IsLetter(r) || unicode.IsMark(r) || unicode.IsDigit(r), start + size - i
}

// The kinds of byte. The values are chosen so that QuickCount can OR the kinds of the bytes before and after
// a hit: the result is otherByte if the hit is a whole word, wordByte if it is not, and needsDecode or more
// if a neighbour must be decoded first.
const (
	otherByte   = 0 // ASCII, and not a word character
	wordByte    = 1 // an ASCII word character
	needsDecode = 2 // not ASCII
)

// kinds has the kind of each byte value.
var kinds = func() (kinds [256]uint8) {
	for b := range kinds {
		switch {
		case b >= utf8.RuneSelf:
			kinds[b] = needsDecode
		case ascii.IsLetter(byte(b)) || '0' <= b && b <= '9' || b == '_':
			kinds[b] = wordByte
		default:
			kinds[b] = otherByte
		}
	}
	return kinds
}()
