//go:build !purego

package kernel

// FirstGram returns the first sample of text, from at on, whose gram may be in b. It returns -1 if there is none.
func FirstGram(b *Bloom, text []byte, at int) int {
	if Widest < AVX2 || len(text) < 8 {
		return firstGramPortable(b, text, at)
	}
	return firstGramBMI2(b, text, at)
}

//go:noescape
func firstGramBMI2(b *Bloom, text []byte, at int) int

// WordBytes has a bit for each of the 64 bytes from text[from] on: in the first mask if that is an ASCII letter, a digit
// or an underscore, and in the second if it is not ASCII. from is less than len(text). Beyond the end, the bits are 0.
func WordBytes(text []byte, from int) (inWord, beyondASCII uint64) {
	if Widest < AVX2 || len(text) < 32 {
		return wordBytesPortable(text, from)
	}
	return wordBytesAVX2(text, from)
}

//go:noescape
func wordBytesAVX2(text []byte, from int) (inWord, beyondASCII uint64)

// SiftKeys moves c past the next block of text in which a key may end, and returns a bit for each pair that it may end with.
// It returns 0 at the end of the text.
func SiftKeys(f *KeyPairs, text []byte, c *KeyCursor) (passed uint32) {
	if Widest < AVX2 || len(text) < KeyBlock {
		return siftKeysPortable(f, text, c)
	}
	return siftKeysAVX2(f, text, c)
}

//go:noescape
func siftKeysAVX2(f *KeyPairs, text []byte, c *KeyCursor) uint32
