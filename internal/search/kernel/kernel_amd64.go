//go:build !purego

package kernel

// filterBlocks is Filter for whole masks: it tests 64 windows for each element of masks. text starts at
// p.Origin. The AVX-512 kernel also handles a partial mask, so Filter calls that one directly.
func filterBlocks(w Width, p *Probes, text []byte, masks []uint64) int {
	if w == AVX2 && w.Native() {
		return filterAVX2(p, text, masks)
	}
	return filterPortable(p, text, masks)
}

// sample is Sample without the bounds check. AVX-512 takes as many whole masks as it can load safely, and
// the scalar BMI2 kernel takes the rest.
func sample(g *Grams, text []byte, stride, n int, masks []uint64) int {
	// Eight samples must lie within the 128 bytes that are loaded for them.
	const gathered, widestStride = 128, 16
	if Widest < AVX2 {
		return samplePortable(g, text, stride, n, masks)
	}
	whole, passed := 0, 0
	if Widest == AVX512 && stride <= widestStride && len(text) > gathered {
		whole = min(n, (len(text)-gathered)/stride) / MaskBits
	}
	if whole > 0 {
		passed = sampleAVX512(g, text, stride, masks[:whole])
	}
	if done := whole * MaskBits; done < n {
		passed += sampleBMI2(g, text[done*stride:], stride, n-done, masks[whole:])
	}
	return passed
}

// classifyBlocks is Classify for whole masks. ClassSpan bytes of text must follow the last mask's windows.
func classifyBlocks(c *Classes, text []byte, masks []uint64) int {
	switch Widest {
	case AVX512:
		return classifyAVX512(c, text, masks)
	case AVX2:
		return classifyAVX2(c, text, masks)
	}
	return classifyBlocksPortable(c, text, masks)
}

func words(w Width, s *WordSet, text []byte, masks []uint64) int {
	switch {
	case w == AVX512 && w.Native():
		return wordsAVX512(s, text, masks)
	case w == AVX2 && w.Native():
		return wordsAVX2(s, text, masks)
	}
	return wordsPortable(w, s, text, masks)
}

// siftBlocks is Sift for whole masks. state comes from Pairs.start, and text starts after the pairs that
// state covers.
func siftBlocks(p *Pairs, state uint64, text, rejected []byte, masks []uint64) int {
	if Widest >= AVX2 {
		return siftAVX2(p, state, text, rejected, masks)
	}
	return siftPortable(p, state, text, rejected, masks)
}

// occupied returns a word in which bit i is set if masks[i] is not zero, for the first 64 masks.
func occupied(masks []uint64) uint64 {
	switch {
	case len(masks) < MaskBits || Widest < AVX2:
		return occupiedPortable(masks)
	case Widest == AVX512:
		return occupiedAVX512(masks)
	}
	return occupiedAVX2(masks)
}

// expandGroup is Expand for up to 64 masks, with busy = occupied(masks). It returns the number of
// elements that it has written to dst.
func expandGroup(dst []int, masks []uint64, busy uint64, base int) int {
	if Widest == AVX512 {
		return expandAVX512(dst, masks, busy, base)
	}
	return expandPortable(dst, masks, busy, base)
}

// packBlocks packs text into dst at two bits a base. len(text) is a positive multiple of 64.
func packBlocks(dst, text []byte) {
	if Widest == AVX512 {
		packAVX512(dst, text)
	} else {
		packAVX2(dst, text)
	}
}

//go:noescape
func packAVX512(dst, text []byte)

//go:noescape
func packAVX2(dst, text []byte)

//go:noescape
func filterAVX512(p *Probes, text []byte, n int, masks []uint64) int

//go:noescape
func filterAVX2(p *Probes, text []byte, masks []uint64) int

//go:noescape
func sampleBMI2(grams *Grams, text []byte, stride, n int, masks []uint64) int

//go:noescape
func wordsAVX512(s *WordSet, text []byte, masks []uint64) int

//go:noescape
func wordsAVX2(s *WordSet, text []byte, masks []uint64) int

//go:noescape
func occupiedAVX512(masks []uint64) uint64

//go:noescape
func occupiedAVX2(masks []uint64) uint64

//go:noescape
func expandAVX512(dst []int, masks []uint64, busy uint64, base int) int

//go:noescape
func sampleAVX512(grams *Grams, text []byte, stride int, masks []uint64) int

//go:noescape
func classifyAVX512(c *Classes, text []byte, masks []uint64) int

//go:noescape
func classifyAVX2(c *Classes, text []byte, masks []uint64) int

//go:noescape
func siftAVX2(p *Pairs, state uint64, text, rejected []byte, masks []uint64) int

//go:noescape
func prefetch(table []uint64, indexes []uint32)
