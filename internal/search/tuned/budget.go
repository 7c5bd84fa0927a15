package tuned

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// budget tells when a stage verifies so much that the next stage would be faster.
//
// Its currency is the window. A stage earns one for each window that it decides, and pays
// for its verifying at the prices of its tariff. A fee of 64 thus says that the stage can
// afford to verify one window in 64. Earnings are not saved up, or a long easy text would
// pay for a slow search of the repeat after it. A stage whose debt passes its limit has
// overspent: it hands a segment of the text to the next stage, and the debt is forgiven.
//
// This is why a search of n windows for a pattern of m bytes takes O(n + m) time:
//
//  1. The kernels take constant time for a window. Each call is of bounded length and
//     decides at least one window, so results that are dropped cost a constant too.
//  2. Every other comparison is charged here, unless it passes over a tandem repeat, and so
//     decides about one window for each byte.
//  3. The debt is checked after each window that is verified, so it never exceeds O(m).
//     All other charges have been earned, and come to n at most.
//  4. Debt is only forgiven along with a segment of at least 2m windows, or the last
//     windows that the stage was given. So O(n + m) is forgiven in all.
//  5. The last stage is Two-Way, which needs no budget: it takes O(k + m) time for a
//     segment of k windows.
type budget struct {
	// paidUntil is the window by which the charges so far will have been earned. The debt
	// is how far that lies ahead of the search.
	paidUntil int64
}

// tariff holds a stage's costs and its limit of debt. All are measured in windows.
type tariff struct {
	windowFee int // the cost of verifying a window, apart from the bytes compared
	sampleFee int // the cost of finding the windows for a sample that has passed
	grace     int // the debt that is allowed, in addition to one window for each byte of the pattern
}

// bytesPerWindow is how many compared bytes cost one window. As the limit of debt includes
// the pattern's length, it is also how many whole patterns a stage may compare on credit.
const bytesPerWindow = 4

// chargeWindow charges for verifying the window at the offset at. The parameter agreed is the number of its
// leading bytes that matched the pattern.
func (b *budget) chargeWindow(t tariff, at, agreed int) {
	b.charge(at, t.windowFee+agreed/bytesPerWindow)
}

// chargeSample charges for a sample at the offset at that has passed the lookup.
func (b *budget) chargeSample(t tariff, at int) { b.charge(at, t.sampleFee) }

// chargeBytes charges for comparing n more bytes at the window that was charged last.
func (b *budget) chargeBytes(n int) { b.paidUntil += int64(n / bytesPerWindow) }

// charge adds cost, in windows, to the debt. It first discards any unspent earnings from before the offset at.
func (b *budget) charge(at, cost int) { b.paidUntil = max(b.paidUntil, int64(at)) + int64(cost) }

// overspent reports whether the debt exceeds its limit. The search has decided the windows before the
// offset next, and the pattern has m bytes.
func (b *budget) overspent(t tariff, next, m int) bool {
	return b.paidUntil-int64(next) > int64(t.grace)+int64(m)
}

// forgive cancels the debt.
func (b *budget) forgive() { b.paidUntil = 0 }

// filterTariff is the tariff of the filter and of the masks stage. Their next stage is Two-Way, which is
// itself slow, so they may verify up to every other window.
var filterTariff = tariff{windowFee: 2, grace: 512}

// twoWaySegment returns how many windows Two-Way searches at a time, for a pattern of m bytes.
func twoWaySegment(m int) int { return max(2048, saturatedProduct(2, m)) }

// handOver says when a sampler exceeds its budget, and which stage then takes over.
type handOver struct {
	tariff   tariff // the sampler's tariff
	fallback stage  // the stage that takes over
	segment  int    // the fewest windows that the fallback searches before the sampler resumes
}

const (
	// samplerGrace is the least grace, in windows, that a sampler has.
	samplerGrace = 4096
	// In a short repeat, every window of a few samples is a candidate, but handing over would gain nothing.
	// So the grace also covers verifying the windows of graceSamples samples, up to mostGraceWindows windows.
	graceSamples, mostGraceWindows = 4, 2048
)

// handOverToFilter returns the handOver for a sampler that falls back on the filter. The sampler has the
// given stride, and the pattern has m bytes.
func handOverToFilter(stride, m int) handOver {
	// A sampler that verifies more than one window in 64 is slower than the filter. Samples have no fee.
	return newHandOver(filterStage, 64, 0, stride, m)
}

// handOverToMasks returns the handOver for a sampler that falls back on the masks stage, as it does for a
// pattern of few symbols. The masks stage does not slow down on repeats, so each fee is simply the number of
// windows that the masks stage could search in the same time.
func handOverToMasks(width kernel.Width, stride, m int) handOver {
	slower := masksSlowdown(width)
	h := newHandOver(masksStage, 256/slower, 768/slower, stride, m)
	// The masks stage gets at least as many windows as it could have searched during the grace.
	h.segment = max(h.segment, h.tariff.grace)
	return h
}

// newHandOver returns a handOver with the given fees, and works out its grace and its segment length.
func newHandOver(fallback stage, windowFee, sampleFee, stride, m int) handOver {
	const graceSampleFees = 32 // the grace covers this many samples, as several in a row may pass by chance
	grace := samplerGrace + graceSampleFees*sampleFee + min(graceSamples*stride, mostGraceWindows)*windowFee
	return handOver{
		tariff:   tariff{windowFee: windowFee, sampleFee: sampleFee, grace: grace},
		fallback: fallback,
		segment:  max(2*samplerGrace, saturatedProduct(4, m)),
	}
}

// masksSlowdown returns roughly how many times slower the masks stage is at width than with AVX2 or AVX-512.
func masksSlowdown(width kernel.Width) int {
	switch width {
	case kernel.Word:
		return 16
	case kernel.NEON:
		return 4
	}
	return 1
}

// saturatedProduct returns factor times n, or nearly the largest int if the product would overflow.
func saturatedProduct(factor, n int) int { return factor * min(n, math.MaxInt/factor) }
