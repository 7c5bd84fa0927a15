//go:build (!amd64 && !arm64) || purego

package kernel

// CanFind reports whether FirstAllowed and the kernels whose names start with Find run on this CPU.
func CanFind() bool { return true }

// FindFirst returns the first hit and Finished, or else -1 and the first window that it has not decided.
func FindFirst(f *Finder, text []byte) (at, next int) { return findFirstPortable(f, text) }

// FindCount returns the number of hits before next, the first window that it has not decided.
func FindCount(f *Finder, text []byte) (count, next int) { return findCountPortable(f, text) }

// FindLast returns the last hit and Finished, or else -1 and how many of the first windows it has not decided.
func FindLast(f *Finder, text []byte) (at, left int) { return findLastPortable(f, text) }

// FindOnce is FindFirst for a pattern that has not been prepared, and is not empty.
func FindOnce(text, pattern []byte) (at, next int) { return FindOncePortable(text, pattern) }

// FirstAllowed is Classify for a short text: it needs no setup, and returns the first of n windows that may pass, or -1.
// It does not check that there are at least FewestWindows, that their probes lie within text, or that c has 1 to MostQuickProbes.
func FirstAllowed(c *Classes, text []byte, n int) int { return firstAllowedPortable(c, text, n) }

// FirstGram returns the first sample of text, from at on, whose gram may be in b. It returns -1 if there is none.
func FirstGram(b *Bloom, text []byte, at int) int { return firstGramPortable(b, text, at) }

// WordBytes has a bit for each of the 64 bytes from text[from] on: in the first mask if that is an ASCII letter, a digit
// or an underscore, and in the second if it is not ASCII. from is less than len(text). Beyond the end, the bits are 0.
func WordBytes(text []byte, from int) (inWord, beyondASCII uint64) {
	return wordBytesPortable(text, from)
}

// SiftKeys moves c past the next block of text in which a key may end, and returns a bit for each pair that it may end with.
// It returns 0 at the end of the text.
func SiftKeys(f *KeyPairs, text []byte, c *KeyCursor) (passed uint32) {
	return siftKeysPortable(f, text, c)
}
