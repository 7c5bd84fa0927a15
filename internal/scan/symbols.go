package scan

import (
	"strings"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

func symbolsOf[T string | []byte](texts ...T) (s kernel.ByteSet) {
	var seen [256]bool
	for _, text := range texts {
		for i := range len(text) {
			seen[text[i]] = true
		}
	}
	for b, isSeen := range seen[:utf8.RuneSelf] {
		if isSeen {
			s.Add(byte(b))
		}
	}
	return s
}

func inEitherCase(letters string) kernel.ByteSet { return symbolsOf(letters, strings.ToLower(letters)) }

const alphabetLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

var uracils = kernel.ByteSet{'U' % 16: 1<<('U'/16) | 1<<('u'/16)}

func codesOf(alphabet Alphabet) kernel.ByteSet {
	if alphabet == Protein {
		return inEitherCase("BJXZ.")
	}
	return inEitherCase("RYSWKMBDHVNI.")
}
