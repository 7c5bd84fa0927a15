//go:build !purego

package kernel

// FirstGram returns the first sample of text, from at on, whose gram may be in b. It returns -1 if there is none.
func FirstGram(b *Bloom, text []byte, at int) int { return firstGramPortable(b, text, at) }

// WordBytes has a bit for each of the 64 bytes from text[from] on: in the first mask if that is an ASCII letter, a digit
// or an underscore, and in the second if it is not ASCII. from is less than len(text). Beyond the end, the bits are 0.
func WordBytes(text []byte, from int) (inWord, beyondASCII uint64) {
	if Widest != NEON || len(text) < 16 {
		return wordBytesPortable(text, from)
	}
	return wordBytesNEON(text, from)
}

//go:noescape
func wordBytesNEON(text []byte, from int) (inWord, beyondASCII uint64)

// SiftKeys moves c past the next block of text in which a key may end, and returns a bit for each pair that it may end with.
// It returns 0 at the end of the text.
func SiftKeys(f *KeyPairs, text []byte, c *KeyCursor) (passed uint32) {
	if Widest != NEON || len(text) < KeyBlock {
		return siftKeysPortable(f, text, c)
	}
	return siftKeysNEON(f, text, c)
}

//go:noescape
func siftKeysNEON(f *KeyPairs, text []byte, c *KeyCursor) uint32

// FindFirst, FindCount and FindLast jump to these for a Finder that has a Keep.

//go:noescape
func findFirstMasked(f *Finder, text []byte) (found, next int)

//go:noescape
func findCountMasked(f *Finder, text []byte) (found, next int)

//go:noescape
func findLastMasked(f *Finder, text []byte) (found, next int)
