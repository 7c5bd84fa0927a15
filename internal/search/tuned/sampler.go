package tuned

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// sampler is the stage that looks up one gram of the text, a sample, every stride bytes. In each window,
// exactly one sample starts within the first stride positions. A window therefore only needs verifying if the
// pattern has the same gram as that sample at that position.
type sampler struct {
	stride int
	grams  kernel.Grams // the grams that start at the pattern's first stride positions
	// If inVectors is set, a SIMD kernel looks the samples up in wordSet, and the field grams is only used to
	// hash the samples that pass.
	wordSet   kernel.WordSet
	inVectors bool
	handOver  handOver

	// heads and earlier form a chained hash table. A chain lists, in descending order, the positions of the
	// pattern's grams that may equal a sample. A link is a position plus one, or 0 at the end of a chain. The
	// first link is heads[hash>>headShift], and the link that follows link is earlier[link-1]. A link is at
	// most stride, which SampleGrams limits to a few thousand, so it fits in a uint16.
	heads, earlier []uint16
	headShift      uint
}

// newSampler returns a sampler for t that takes a gram of q bytes every stride bytes. Its bit set of the
// pattern's grams has at least slots bits. If t ignores case, grams are hashed without the case bit of each
// byte, which is the bit that search.Needle.GramKeep leaves out.
func newSampler(t *Pattern, q, stride, slots int) *sampler {
	n := &t.Needle
	headBits := bits.Len(uint(max(stride, 32)))
	chains := make([]uint16, 1<<headBits+stride)
	s := &sampler{
		stride: stride, grams: kernel.NewGrams(q, n.GramKeep(), slots),
		heads: chains[stride:], earlier: chains[:stride], headShift: uint(64 - headBits),
	}
	if hasFewSymbols(n) {
		s.handOver = handOverToMasks(t.width, stride, len(n.Bytes)) // to the masks stage, which is in masks.go
	} else {
		s.handOver = handOverToFilter(stride, len(n.Bytes))
	}
	s.grams.AddEach(n.Bytes, s.heads, s.earlier)
	return s
}

// maxSamples is the most samples in one kernel call. It bounds the time of a call, in which each sample may
// miss the cache if the stride is long.
const maxSamples = 4096

// sample runs the sampler stage, which decides the windows from s.next up to end. It may leave the last few
// windows to the filter. Whenever the sampler exceeds its budget, a fallback stage searches one segment, and
// the sampler then resumes. The type budget explains budgets, debts and tariffs, which are all measured in windows.
func (s *scan) sample(end int, r *search.Run) {
	h := &s.sampler.handOver
	// If the sampler exceeds its budget again soon after a segment, it is probably still in the same repeat,
	// so the next segment is four times as long. Otherwise the length is reset.
	for segment := h.segment; ; segment = saturatedProduct(4, segment) {
		from := s.next
		if s.sampleWithinBudget(end, r) {
			return
		}
		if s.next-from > segment {
			segment = h.segment
		}
		// Neither stage inherits the other's debt.
		s.budget.forgive()
		s.decide(h.fallback, s.segmentEnd(segment, end), r)
		s.budget.forgive()
	}
}

// sampleWithinBudget takes samples and verifies their candidates until the search is done, the samples run
// out, or the budget is exceeded. It returns false only in the last case.
func (s *scan) sampleWithinBudget(end int, r *search.Run) bool {
	stride := s.sampler.stride
	for samples := kernel.MaskBits; s.next < end && !r.Done(); samples = min(4*samples, maxSamples) {
		first, n, passed := s.takeSamples(samples, end, r)
		if n == 0 {
			break
		}
		if passed > 0 && !s.verifySamples(s.masks[:kernel.MasksFor(n)], first, end, r) {
			return r.Done()
		}
		s.next = max(s.next, first+(n-1)*stride+1)
	}
	return true
}

// takeSamples looks up at most limit samples for the windows from s.next up to end, and sets a bit in the
// buffer s.masks for each sample that passes. It returns the offset of the first sample in the text, the number
// of samples taken, and the number that passed.
func (s *scan) takeSamples(limit, end int, r *search.Run) (first, n, passed int) {
	p := s.sampler
	first = s.next + p.stride - 1
	// last is the greatest offset at which a sample may start. It is far enough to cover the last window,
	// unless the kernel would then read beyond the text.
	last := min(end+p.stride-2, len(s.text)-p.grams.Reach())
	if last < first {
		return first, 0, 0
	}
	if p.inVectors {
		return s.takeWords(first, last, limit, r)
	}
	n = min((last-first)/p.stride+1, limit)
	passed = kernel.Sample(&p.grams, s.text[first:], p.stride, n, s.masks)
	if r.Tally != nil {
		r.Tally.Vectors(s.masks, n, 1, 1) // counted as one sample in each step, and one comparison for each sample
	}
	return first, n, passed
}

// verifySamples verifies the candidates before end for each sample whose bit is set in masks. Bit 0 stands for
// the sample at the offset first. It returns false if it stops early, because the search is done or the budget
// is exceeded.
func (s *scan) verifySamples(masks []uint64, first, end int, r *search.Run) bool {
	p, tariff := s.sampler, s.sampler.handOver.tariff
	for i := range kernel.Marked(masks) {
		sample := first + i*p.stride
		if sample < s.next {
			continue
		}
		s.budget.chargeSample(tariff, sample)
		link := p.heads[p.grams.Hash(s.text[sample:])>>(p.headShift&63)]
		// The chain's positions descend, so its windows ascend, up to the sample's own offset. In a run of
		// one byte a chain may have thousands of windows. One verification may decide them all, so the loop
		// ends as soon as s.next has passed the last.
		for last := min(sample, end-1); link != 0 && s.next <= last; link = p.earlier[link-1] {
			at := sample - int(link-1)
			if at > last {
				break
			}
			if at >= s.next {
				s.verify(at, tariff, r)
				if r.Done() || s.budget.overspent(tariff, s.next, len(s.Bytes)) {
					return false
				}
			}
		}
	}
	return true
}
