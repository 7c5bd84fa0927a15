// Package words decides whether a hit is a word of its own, or part of a longer one (rule.go).
// A word character is a Unicode letter, mark or decimal digit in UTF-8, or an underscore.
package words

import (
	"math/bits"
	"unicode"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// CanStart reports whether a whole word can start at an offset.
func CanStart(text []byte, at int) bool { return at == 0 || !InWord(text, at-1) }

// CanEnd reports whether a whole word can end just before an offset.
func CanEnd(text []byte, end int) bool { return end == len(text) || !InWord(text, end) }

// InWord reports whether text[i] is one of the bytes of a word character. If that is true,
// it is also true for the same byte in any longer text that contains this one.
func InWord(text []byte, i int) bool {
	if text[i] < utf8.RuneSelf {
		return kinds[text[i]] == wordByte
	}
	isWord, _ := characterAt(text, i)
	return isWord
}

// End returns the first offset from at on that is not in a word.
func End(text []byte, at int) int {
	for at < len(text) && InWord(text, at) {
		at++
	}
	return at
}

// Mask has bit i set if InWord(text, from+i). from is less than len(text), and beyond the end the bits are 0.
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

// characterAt reports whether text[i] belongs to a word character, and how many bytes of its character start there.
func characterAt(text []byte, i int) (isWord bool, rest int) {
	start := fold.CharacterStart(text, i)
	r, size := utf8.DecodeRune(text[start:])
	if start+size <= i {
		return false, 1
	}
	return unicode.IsLetter(r) || unicode.IsMark(r) || unicode.IsDigit(r), start + size - i
}

// The kinds of byte. The OR of the kinds of a hit's two neighbours is the kind that decides about the hit.
const (
	otherByte   = 0
	wordByte    = 1
	needsDecode = 2
)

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
