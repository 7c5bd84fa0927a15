package tuned

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// SampleWords is q-gram sampling in vectors. With grams of 8 bytes and a stride of 8, the
// samples are simply the words of a vector. They are looked up all at once, in a table of the
// pattern's first eight grams that is held in registers, at the speed of memory.
// Patterns too short for it use the filter.
//
// Cost: constant preprocessing; n/w lookups for w bytes; O(n) at worst.
func SampleWords(t *Pattern) {
	var words kernel.WordSet
	if len(t.Bytes) >= kernel.WordSetSpan && words.Fill(t.Bytes, t.GramKeep()) {
		t.first = samplerStage
		t.sampler = newSampler(t, 8, 8, 0)
		t.sampler.words, t.sampler.inVectors = words, true
	}
}

// takeWords is takeSamples for SampleWords, with samples at offsets from first to last. Its
// kernel takes 64 at a time, so up to 63 are left over.
func (s *scan) takeWords(first, last, limit int, r *search.Run) (start, n, passed int) {
	// Starting early aligns the loads, and only repeats windows that are decided.
	if early := s.misalignment(first, r); early <= first {
		first -= early
	}
	masks := s.masks[:min((last-first)/8+1, limit)/kernel.MaskBits]
	n = len(masks) * kernel.MaskBits
	if n > 0 {
		passed = kernel.Words(s.width, &s.sampler.words, s.text[first:], masks)
	}
	if r.Tally != nil {
		r.Tally.Vectors(masks, n, s.width.Bytes()/8, 1)
	}
	return first, n, passed
}
