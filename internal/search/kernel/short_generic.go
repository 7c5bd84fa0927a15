//go:build (!amd64 && !arm64) || purego

package kernel

// CanFind reports whether FirstAllowed and the kernels whose names start with Find run on this CPU.
func CanFind() bool { return true }

// FindFirst returns the offset of the first hit, and Finished. If it finds no hit, it returns -1 and the
// first window that it has not decided, which is Finished if it has searched the whole text.
func FindFirst(f *Finder, text []byte) (at, next int) { return findFirstPortable(f, text) }

// FindCount returns the number of hits before next. next is the first window that it has not decided, or
// Finished if it has searched the whole text.
func FindCount(f *Finder, text []byte) (count, next int) { return findCountPortable(f, text) }

// FindLast searches backwards, and returns the offset of the last hit, and Finished. If it finds no hit, it
// returns -1 and the number of windows at the start of text that it has not decided, or Finished if there
// are none.
func FindLast(f *Finder, text []byte) (at, left int) { return findLastPortable(f, text) }

// FindOnce is FindFirst for a pattern that has no Finder. The pattern must not be empty.
func FindOnce(text, pattern []byte) (at, next int) { return FindOncePortable(text, pattern) }

// FirstAllowed is Classify for a short text, and needs no setup. It returns the first of n windows that may
// pass, or -1. The caller must make sure that n is at least FewestWindows, that the probes of all n windows
// lie within text, and that c has from 1 to MostQuickProbes probes.
func FirstAllowed(c *Classes, text []byte, n int) int { return firstAllowedPortable(c, text, n) }

// FirstGram samples text at the offsets at, at+b.Stride and so on. It returns the first offset whose gram
// may be in b, or -1 if there is none.
func FirstGram(b *Bloom, text []byte, at int) int { return firstGramPortable(b, text, at) }

// WordBytes classifies the 64 bytes from text[from] on, and returns two masks with a bit for each byte.
// inWord marks ASCII letters, digits and underscores, and beyondASCII marks the bytes that are not ASCII.
// from must be less than len(text). The bits beyond the end of text are 0.
func WordBytes(text []byte, from int) (inWord, beyondASCII uint64) {
	return wordBytesPortable(text, from)
}

// SiftKeys moves c past the next block of text in which a key may end. It returns a bit for each pair of
// that block that may be the last pair of a key, or 0 at the end of the text.
func SiftKeys(f *KeyPairs, text []byte, c *KeyCursor) (passed uint32) {
	return siftKeysPortable(f, text, c)
}
