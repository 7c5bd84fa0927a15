package tuned

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// sampler is the stage that looks up one gram of the text, a sample, at every stride. In
// each window, exactly one sample starts within the first stride positions. So a window
// only needs verifying if the pattern has that sample's gram at that position.
type sampler struct {
	stride int
	grams  kernel.Grams // those at the pattern's first stride positions
	// If inVectors, samples are looked up in words, and grams only serves to hash them.
	words     kernel.WordSet
	inVectors bool
	handOver  handOver

	// Chains lead from a sample's hash to the positions of the pattern's grams that may equal it,
	// last to first. A link is a position plus one, or 0 at the end of a chain. The first link
	// is heads[hash>>headShift], and the one after a link is earlier[link-1].
	heads, earlier []uint16
	headShift      uint
}

// newSampler takes grams of q bytes, and keeps them in a set of at least slots bits.
func newSampler(t *Pattern, q, stride, slots int) *sampler {
	n := &t.Needle
	headBits := bits.Len(uint(max(stride, 32)))
	chains := make([]uint16, 1<<headBits+stride)
	s := &sampler{
		stride: stride, grams: kernel.NewGrams(q, n.GramKeep(), slots),
		heads: chains[stride:], earlier: chains[:stride], headShift: uint(64 - headBits),
	}
	if hasFewSymbols(n) {
		s.handOver = handOverToMasks(t.width, stride, len(n.Bytes))
	} else {
		s.handOver = handOverToFilter(stride, len(n.Bytes))
	}
	s.grams.AddEach(n.Bytes, s.heads, s.earlier)
	return s
}

// maxSamples bounds the time of a kernel call, in which samples that lie far apart each miss the cache.
const maxSamples = 4096

// sample decides the windows before end, but for the last few, which it may leave to the filter.
func (s *scan) sample(end int, r *search.Run) {
	h := &s.sampler.handOver
	// While the sampler overspends again soon after each segment, it is probably still in the
	// same repeat, and the segments grow.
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
		s.decide(h.next, s.segmentEnd(segment, end), r)
		s.budget.forgive()
	}
}

// sampleWithinBudget samples until the search is done, the samples run out, or the budget is
// overspent. It returns false in the last case.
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

// takeSamples looks up at most limit samples for the windows from s.next on, and marks those
// that pass in s.masks. It returns the first sample's offset in the text, how many it has
// taken, and how many have passed.
func (s *scan) takeSamples(limit, end int, r *search.Run) (first, n, passed int) {
	p := s.sampler
	first = s.next + p.stride - 1
	// The last sample covers the last window, if the text is long enough to read it.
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
		r.Tally.Vectors(s.masks, n, 1, 1)
	}
	return first, n, passed
}

// verifySamples verifies the windows before end that the marked samples point to. It returns
// false if it stops early, because the search is done or the budget is overspent.
func (s *scan) verifySamples(masks []uint64, first, end int, r *search.Run) bool {
	p, tariff := s.sampler, s.sampler.handOver.tariff
	for i := range kernel.Marked(masks) {
		sample := first + i*p.stride
		if sample < s.next {
			continue
		}
		s.budget.chargeSample(tariff, sample)
		link := p.heads[p.grams.Hash(s.text[sample:])>>(p.headShift&63)]
		// A chain's windows ascend, up to the sample. In a run it has thousands, which one verification may all decide.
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
