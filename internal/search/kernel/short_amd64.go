//go:build !purego

package kernel

// FirstGram samples text at the offsets at, at+b.Stride and so on. It returns the first offset whose gram
// may be in b, or -1 if there is none.
func FirstGram(b *Bloom, text []byte, at int) int {
	if Widest < AVX2 || len(text) < 8 {
		return firstGramPortable(b, text, at)
	}
	return firstGramBMI2(b, text, at)
}

//go:noescape
func firstGramBMI2(b *Bloom, text []byte, at int) int

// WordBytes classifies the 64 bytes from text[from] on, and returns two masks with a bit for each byte.
// inWord marks ASCII letters, digits and underscores, and beyondASCII marks the bytes that are not ASCII.
// from must be less than len(text). The bits beyond the end of text are 0.
func WordBytes(text []byte, from int) (inWord, beyondASCII uint64) {
	if Widest < AVX2 || len(text) < 32 {
		return wordBytesPortable(text, from)
	}
	return wordBytesAVX2(text, from)
}

//go:noescape
func wordBytesAVX2(text []byte, from int) (inWord, beyondASCII uint64)

// SiftKeys moves c past the next block of text in which a key may end. It returns a bit for each pair of
// that block that may be the last pair of a key, or 0 at the end of the text.
func SiftKeys(f *KeyPairs, text []byte, c *KeyCursor) (passed uint32) {
	if Widest < AVX2 || len(text) < KeyBlock {
		return siftKeysPortable(f, text, c)
	}
	return siftKeysAVX2(f, text, c)
}

//go:noescape
func siftKeysAVX2(f *KeyPairs, text []byte, c *KeyCursor) uint32
