//go:build !purego

package kernel

// FirstGram samples text at the offsets at, at+b.Stride and so on. It returns the first offset whose gram
// may be in b, or -1 if there is none.
func FirstGram(b *Bloom, text []byte, at int) int { return firstGramPortable(b, text, at) }

// WordBytes classifies the 64 bytes from text[from] on, and returns two masks with a bit for each byte.
// inWord marks ASCII letters, digits and underscores, and beyondASCII marks the bytes that are not ASCII.
// from must be less than len(text). The bits beyond the end of text are 0.
func WordBytes(text []byte, from int) (inWord, beyondASCII uint64) {
	if Widest != NEON || len(text) < 16 {
		return wordBytesPortable(text, from)
	}
	return wordBytesNEON(text, from)
}

//go:noescape
func wordBytesNEON(text []byte, from int) (inWord, beyondASCII uint64)

// SiftKeys moves c past the next block of text in which a key may end. It returns a bit for each pair of
// that block that may be the last pair of a key, or 0 at the end of the text.
func SiftKeys(f *KeyPairs, text []byte, c *KeyCursor) (passed uint32) {
	if Widest != NEON || len(text) < KeyBlock {
		return siftKeysPortable(f, text, c)
	}
	return siftKeysNEON(f, text, c)
}

//go:noescape
func siftKeysNEON(f *KeyPairs, text []byte, c *KeyCursor) uint32

// FindFirst, FindCount and FindLast jump to the following kernels if the Finder has a Keep.

//go:noescape
func findFirstMasked(f *Finder, text []byte) (found, next int)

//go:noescape
func findCountMasked(f *Finder, text []byte) (found, next int)

//go:noescape
func findLastMasked(f *Finder, text []byte) (found, next int)
