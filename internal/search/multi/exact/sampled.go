package exact

import (
	"math"
	"strconv"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// sampled searches for any number of patterns with one table. A gram is a substring of q bytes, and a sample
// is the gram of the text at every stride-th position. The table has the grams at each pattern's first stride
// positions. So wherever a hit starts, exactly one sample falls on one of those positions.
type sampled struct {
	gramTable
	q, stride int
	// lastPosition is the highest position in a pattern at which a gram of the table starts. It is stride-1,
	// except for [Families], whose grams may lie anywhere.
	lastPosition int
}

const (
	// A table of up to nearGrams grams stays in the cache. One of up to quickGrams is built in a few
	// milliseconds.
	nearGrams, quickGrams = 1 << 16, 1 << 18
	// The stride is limited so that a table has at most mostGrams grams, or else one gram for each pattern.
	mostGrams = 1 << 22
)

// Sampled offers one pass for a literal group of two or more patterns, with the gram length that costs least.
// It is an [engine.Kind].
func Sampled(g *engine.Group, bound float64) engine.Offer {
	if !g.Literal || g.Count == 1 { // the search for one pattern samples too, and passes over repeats faster
		return engine.Offer{}
	}
	cost, q, stride := bound, 0, 0
	for length := 1; length <= min(g.Shortest, kernel.MaxGram); length++ {
		apart := max(1, min(min(g.Shortest, longPattern)-length+1, mostGrams/g.Count))
		if c := sampleCost(g.Costs, length)/float64(apart) + g.Agreeing(length)*g.Costs.Verify; c < cost {
			cost, q, stride = c, length, apart
		}
	}
	if q == 0 {
		return engine.Offer{}
	}
	building := float64(max(g.Count*stride-quickGrams, 0)) * g.Costs.BuildGram / g.Horizon()
	if cost += farCost(g.Costs, g.Count*stride)/float64(stride) + building; cost >= bound {
		return engine.Offer{}
	}
	pl := g.Planning
	return engine.Offer{Cost: cost, Building: building, Build: func(ids []uint32) []engine.Pass {
		detail := "grams of " + strconv.Itoa(q) + ", stride " + strconv.Itoa(stride)
		pass := pl.NewPass("sampled", detail, newSampled(pl.Patterns, ids, q, stride), ids, cost)
		pass.Building = building
		return []engine.Pass{pass}
	}}
}

// sampleCost returns the cost, in about nanoseconds, of looking up one gram of q bytes in a table that fits the
// cache.
func sampleCost(costs *engine.Costs, q int) float64 {
	if q > 8 {
		return costs.LongSample
	}
	return costs.Sample
}

// farCost returns what cache misses add to sampleCost in a table with the given number of grams.
func farCost(costs *engine.Costs, grams int) float64 {
	return costs.FarSample * math.Log2(max(float64(grams)/nearGrams, 1))
}

// slotsFor returns the size in bits of the bitmap that filters the samples for a table of so many grams.
func slotsFor(grams int) int {
	// Beyond mostSlots, the table would be too large for any cache.
	const fewestSlots, mostSlots = 1 << 18, 1 << 27
	return max(fewestSlots, min(grams, mostSlots/slotsPerGram)*slotsPerGram)
}

// newSampled builds an engine that keys each pattern at its first stride positions. The ids must ascend.
func newSampled(p *engine.Patterns, ids []uint32, q, stride int) *sampled {
	return &sampled{newGramTable(p, ids, q, stride, slotsFor(len(ids)*stride), nil), q, stride, stride - 1}
}

func (e *sampled) Search(in engine.Segment, out *engine.Sink) {
	text, windows := in.Text(), in.Windows
	// Every sample starts at an offset < end. The kernel loads whole words, so it can only take those at an
	// offset < readable.
	end := min(windows+e.lastPosition, len(text)-e.q+1)
	readable := len(text) - e.grams.Reach() + 1
	// The function try verifies one sample, and reports whether to go on. The search cannot stop at the first
	// hit found, because a later sample may lead to an earlier hit.
	try := func(sample int) bool {
		if sample >= end {
			return false
		}
		e.verify(text, sample, windows, out)
		if out.HasFirst() {
			end = min(end, sample+e.lastPosition+1)
		}
		return !out.Overspent()
	}
	first := e.stride - 1
	for first < min(end, readable) {
		n := min((min(end, readable)-first-1)/e.stride+1, engine.MaskedWindows)
		if kernel.Sample(&e.grams, text[first:], e.stride, n, out.Masks[:]) > 0 {
			for i := range kernel.Marked(out.Masks[:kernel.MasksFor(n)]) {
				if !try(first + i*e.stride) {
					return
				}
			}
		}
		first += n * e.stride
	}
	// The last samples are too close to the end of the text for the kernel.
	for try(first) {
		first += e.stride
	}
}
