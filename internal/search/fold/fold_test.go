package fold_test

import (
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/fold"
)

func lowestCase(r rune) rune {
	lowest := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		if utf8.RuneLen(other) == utf8.RuneLen(r) {
			lowest = min(lowest, other)
		}
	}
	return lowest
}

func foldedByLoop(text []byte) (folded []byte) {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError {
			folded = append(folded, text[:size]...)
		} else {
			folded = utf8.AppendRune(folded, lowestCase(r))
		}
		text = text[size:]
	}
	return folded
}

func TestEveryCharacterFoldsToItsLowestCase(t *testing.T) {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) || unicode.IsDigit(r) }
	const block = 64
	for first := rune(0); first < 0x20000; first += block { // no later plane has cases
		var text, want []byte
		for r := first; r < first+block; r++ {
			lowest := lowestCase(r)
			text, want = utf8.AppendRune(text, r), utf8.AppendRune(want, lowest)
			if lowest != r {
				require.Equal(t, inWord(r), inWord(lowest), "whole words are judged on folded text: %U", r)
				require.Equal(t, r >= utf8.RuneSelf, fold.Needed([]byte(string(r))), "%U", r)
			}
		}
		require.Equal(t, string(want), string(fold.Append(nil, text)), "from %U", first)
	}
}

func TestAllWaysToFoldAgreeOnBrokenText(t *testing.T) {
	scraps := []string{
		"a", "Z", " ", "я", "р", "ß", "ÿ", "ς", "ა", "ⓐ", "語", "𐐨", "\ufffd",
		"\xd1", "\x8f", "\xc1\xa1", "\xe1\x83", "\xf0\x90\x90", "\xff",
	}
	random := searchtest.NewRandom(1)
	for range searchtest.Scaled(3000) {
		var text []byte
		for range 1 + random.IntN(24) {
			text = append(text, scraps[random.IntN(len(scraps))]...)
		}
		want, shared := foldedByLoop(text), fold.SharedBits(text)
		require.Equal(t, "kept"+string(want), string(fold.Append([]byte("kept"), text)), "%q", text)
		require.True(t, fold.Equal(text, want), "%q", text)
		for i := range text {
			if fold.ByteAt(text, i) != want[i] || (text[i]^want[i])&shared[i] != 0 {
				t.Fatalf("byte %d of %q", i, text)
			}
		}
		want[random.IntN(len(want))] ^= 1 << random.IntN(8)
		require.False(t, fold.Equal(text, want), "%q and %q", text, want)
	}
}

func TestNoFoldingIsNeededWithoutALetterBeyondASCII(t *testing.T) {
	for _, pattern := range []string{"", "Kiss", "語 — ß", "\u212a\u017f", "\xd0", "\ufffd"} {
		require.False(t, fold.Needed([]byte(pattern)), pattern)
	}
}
