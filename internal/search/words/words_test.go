package words

import (
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/fold"
)

func TestMaskAgreesWithInWord(t *testing.T) {
	pieces := []string{"a", "Z9_", " ", "é", "я", "—", "中", "𝐀", "😀", "\u0301", "\xe4\xb8", "\xad", "\xff"}
	random := searchtest.NewRandom(1)
	for range 300 {
		var text []byte
		for range 1 + random.IntN(80) {
			text = append(text, pieces[random.IntN(len(pieces))]...)
		}
		for from := range text {
			var want uint64
			for i := 0; i < 64 && from+i < len(text); i++ {
				if InWord(text, from+i) {
					want |= 1 << i
				}
			}
			require.True(t, want == Mask(text, from), "from %d in %q", from, text)
		}
	}
}

// A set with FoldCase splits the folded text into words, so folding must not change what is a word character.
func TestFoldingKeepsWordsAsTheyAre(t *testing.T) {
	for r := range unicode.MaxRune + 1 {
		if unicode.SimpleFold(r) != r {
			character := utf8.AppendRune(nil, r)
			require.Equal(t, InWord(character, 0), InWord(fold.Unicode.Append(nil, character), 0), "%U", r)
		}
	}
}
