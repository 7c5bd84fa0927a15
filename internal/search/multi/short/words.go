package short

import (
	"math/bits"
	"runtime"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/words"
)

// keyWord returns the bounds of the longest word in pattern that starts at or before lastPosition. The range
// is empty if there is no such word.
//
// A word is a maximal run of word characters. Under a rule for words, a hit that starts or ends with a word
// has no word character beside that end. So each word of the pattern is a whole word of the text too. That
// holds only for valid UTF-8, since the text decides whether a partial character belongs to a word.
func keyWord(pattern []byte) (start, end int) {
	if !utf8.Valid(pattern) {
		return 0, 0
	}
	for from := 0; from < len(pattern) && from <= lastPosition; from++ {
		to := words.End(pattern, from)
		if to-from > end-start {
			start, end = from, to
		}
		from = to
	}
	return start, end
}

// keyWords returns one key for each pattern, made from its keyWord.
func (t *tier) keyWords(p *engine.Patterns, ids []uint32) []keyed {
	t.filter.Ignored = ignoredBits(p, 8)
	all := make([]keyed, len(ids))
	for i, id := range ids {
		pattern := p.At(id)
		start, end := keyWord(pattern)
		key := t.keyOfWord(kernel.EightAt(pattern, start), end-start)
		if end-start > 8 {
			key = t.withEnding(key, pattern[:end])
		}
		all[i] = keyed{key, id, uint8(start)}
	}
	return all
}

// keyOfWord returns the key of a word of the given length. The parameter eight holds the eight bytes from
// the word's start on, of which those beyond the word are ignored.
func (t *tier) keyOfWord(eight uint64, length int) uint64 {
	return eight | t.filter.Ignored | ^uint64(0xFF)<<(8*(min(length, 8)-1)&63)
}

// withEnding mixes the last eight bytes of a word that is longer than eight into its key. The word ends where
// text does.
func (t *tier) withEnding(key uint64, text []byte) uint64 {
	return key + bits.RotateLeft64(kernel.Load64(text[len(text)-8:])|t.filter.Ignored, 29)
}

// searchWords looks up each word of the text. It returns false if verify has ended the search early.
func (t *tier) searchWords(p *engine.Patterns, s *Search) bool {
	// The text is taken 64 bytes at a time. lastBit is 1 if the previous 64 ended inside a word.
	text, lastBit := s.Text, uint64(0)
	for from := 0; from < len(text) && from < s.Windows+t.lastKey; from += kernel.MaskBits {
		inWord := words.Mask(text, from)
		for starts := inWord &^ (inWord<<1 | lastBit); starts != 0; starts &= starts - 1 {
			first := lowestSet(starts) & 63
			start, length := from+first, lowestSet(^(inWord >> first))
			if first+length == kernel.MaskBits {
				length = words.End(text, start+length) - start
			}
			key := t.keyOfWord(kernel.EightAt(text, start), length)
			if length > 8 {
				key = t.withEnding(key, text[:start+length])
			}
			if t.filter.MayHave(key) && !s.verify(p, t.row(key), start, length) {
				return false
			}
		}
		lastBit = inWord >> (kernel.MaskBits - 1)
	}
	return true
}

// lowestSet is [bits.TrailingZeros64]. On amd64 the compiler turns that function into BSF, which is so slow
// on AMD's CPUs up to Zen 3 that it would take a sixth of the time of searchWords.
func lowestSet(mask uint64) int {
	if runtime.GOARCH == "amd64" {
		return bits.OnesCount64((mask - 1) &^ mask)
	}
	return bits.TrailingZeros64(mask)
}
