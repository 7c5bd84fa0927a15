package tuned

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// SampleWords makes t's search start with q-gram sampling in SIMD vectors. With grams of 8 bytes and a stride
// of 8, the samples are simply the 64-bit words of a vector. They are all looked up at once in a table of the
// pattern's first eight grams. The table is held in registers, so the search runs at the speed of memory. The
// filter is used instead if the pattern is too short, or if its grams do not fit in the table.
//
// Cost: constant preprocessing; n/w lookups for vectors of w bytes; O(n) at worst.
func SampleWords(t *Pattern) {
	var words kernel.WordSet
	if len(t.Bytes) >= kernel.WordSetSpan && words.Fill(t.Bytes, t.GramKeep()) {
		t.first = samplerStage
		t.sampler = newSampler(t, 8, 8, 0) // no slots are asked for, as no sample is looked up in the bit set
		t.sampler.wordSet, t.sampler.inVectors = words, true
	}
}

// takeWords is takeSamples for SampleWords, and returns the same results. It takes samples at offsets from
// first up to last, but may start a little before first. The kernel handles 64 samples at a time, so up to 63
// are left over.
func (s *scan) takeWords(first, last, limit int, r *search.Run) (start, n, passed int) {
	// Starting at the beginning of the cache line aligns the loads. The extra samples only cover windows that
	// are already decided.
	if early := s.misalignment(first, r); early <= first {
		first -= early
	}
	masks := s.masks[:min((last-first)/8+1, limit)/kernel.MaskBits]
	n = len(masks) * kernel.MaskBits
	if n > 0 {
		passed = kernel.Words(s.width, &s.sampler.wordSet, s.text[first:], masks)
	}
	if r.Tally != nil {
		// Each step looks up one vector of 8-byte samples, and counts as one comparison.
		r.Tally.Vectors(masks, n, s.width.Bytes()/8, 1)
	}
	return first, n, passed
}
