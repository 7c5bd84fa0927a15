package tuned

import "github.com/entromatch/entromatch/internal/search/kernel"

// SampleGrams is q-gram sampling: one gram every m-q+1 bytes, looked up in a bit
// set of the pattern's grams. Unlike a shift, the stride does not depend on the
// text, so loads do not wait for each other. Patterns too short for it use the filter.
//
// Cost: O(m) preprocessing, at most 48 KiB; n/(m-q+1) lookups; O(n) at worst.
func SampleGrams(t *Pattern) {
	const (
		shortest = 8
		// A longer stride would save less on samples than its larger set takes to build.
		longestStride = 4093
		// With this many bits for each gram, few samples pass by chance.
		slotsPerGram, fewestSlots = 64, 1 << 15
	)
	m := len(t.Bytes)
	if m < shortest {
		return
	}
	q := gramLength(m)
	stride := min(m-q+1, longestStride)
	t.first = samplerStage
	t.sampler = newSampler(t, q, stride, max(fewestSlots, stride*slotsPerGram))
}

// WordFilterBeatsGrams reports whether FilterOnly is faster than SampleGrams on a CPU without
// vectors. It is for short DNA: there the stride is short, and the grams are too, so that about
// one sample in 200 passes by chance.
func WordFilterBeatsGrams(pattern []byte) bool {
	return gramLength(len(pattern)) <= 5 && looksLikeNucleotides(pattern)
}

// SampleGramsOrFaster is SampleGrams, unless another stage is faster for DNA with AVX2 or NEON. Those have no
// instruction to gather samples, so a short stride costs more than reading every byte in vectors.
func SampleGramsOrFaster(t *Pattern) {
	// The masks take as long as samples at a stride of masksStride, and SampleWords as those at wordsStride.
	const masksStride, wordsStride = 24, 48
	m := len(t.Bytes)
	switch stride := m - gramLength(m) + 1; {
	case t.width != kernel.AVX2 && t.width != kernel.NEON || stride >= wordsStride || !looksLikeNucleotides(t.Bytes) || !hasFewSymbols(&t.Needle):
		SampleGrams(t)
	case stride < masksStride:
		MaskSymbols(t)
	default:
		if SampleWords(t); t.sampler == nil { // the grams do not fit its table
			SampleGrams(t)
		}
	}
}

// gramLength returns q for a pattern of m bytes. Longer grams shorten the stride, but let fewer
// samples pass. The more grams a pattern has, the longer they must be, or ordinary DNA and
// common phrases would often equal one of them.
func gramLength(m int) int {
	switch {
	case m < 12:
		return 5
	case m < 16:
		return 6
	case m < 24:
		return 7
	case m < 128:
		return 8
	default:
		return 16
	}
}
