package tuned

import "github.com/entromatch/entromatch/internal/search/kernel"

// SampleGrams makes t's search start with q-gram sampling. The sampler takes one gram of the text every m-q+1
// bytes, and looks it up in a bit set of the pattern's grams. Unlike the shift of a Boyer-Moore algorithm,
// this stride does not depend on the text, so the loads do not wait for each other. A pattern that is too
// short for sampling uses the filter instead.
//
// Cost: O(m) preprocessing, at most 48 KiB; n/(m-q+1) lookups; O(n) at worst.
func SampleGrams(t *Pattern) {
	const (
		shortest = 8 // the length of the shortest pattern that is sampled
		// With a stride above longestStride, building the larger bit set would take more time than the fewer
		// samples would save. It must fit in a uint16, which is the type of the sampler's links.
		longestStride = 4093
		// The bit set has slotsPerGram bits for each gram, and at least fewestSlots, so that few samples are
		// false positives.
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

// WordFilterBeatsGrams reports whether FilterOnly is faster than SampleGrams for pattern on a CPU without
// SIMD. That is the case for a short DNA pattern. Its stride is short, and its grams are so short that about
// one sample in 200 passes by chance.
func WordFilterBeatsGrams(pattern []byte) bool {
	return gramLength(len(pattern)) <= 5 && looksLikeNucleotides(pattern)
}

// SampleGramsOrFaster is SampleGrams, except that it picks MaskSymbols or SampleWords where they are faster,
// which is for short DNA patterns with AVX2 or NEON. Only the AVX-512 kernel gathers samples into a vector.
// The other kernels look them up one by one, so a short stride costs more than reading every byte with SIMD.
func SampleGramsOrFaster(t *Pattern) {
	// The masks stage takes as long as SampleGrams does at a stride of masksStride. SampleWords takes as long
	// as SampleGrams does at a stride of wordsStride.
	const masksStride, wordsStride = 24, 48
	m := len(t.Bytes)
	switch stride := m - gramLength(m) + 1; {
	case t.width != kernel.AVX2 && t.width != kernel.NEON || stride >= wordsStride ||
		!looksLikeNucleotides(t.Bytes) || !hasFewSymbols(&t.Needle):
		SampleGrams(t)
	case stride < masksStride:
		MaskSymbols(t)
	default:
		if SampleWords(t); t.sampler == nil { // the pattern's grams do not fit in a kernel.WordSet
			SampleGrams(t)
		}
	}
}

// gramLength returns q, the number of bytes in a gram, for a pattern of m bytes. Longer grams shorten the
// stride, but let fewer samples pass. The more grams a pattern has, the longer they must be, or ordinary DNA and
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
