package exact

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// paired searches for hundreds of short patterns in one pass. The patterns are divided among eight buckets,
// and a Shift-Or filter tests which buckets allow the pairs of bytes at the start of a window. Each length
// has its own buckets, so that short patterns do not weaken the filter for long ones.
type paired struct {
	pairs  *kernel.Pairs
	tables [engine.Buckets]gramTable // for each bucket, its patterns by their first bytes
}

// Paired offers one pass of the pair filter for a literal group that has short patterns. It is an [engine.Kind].
func Paired(g *engine.Group, bound float64) engine.Offer {
	if !g.Literal || g.Shortest > kernel.PairPositions || g.Longest >= longPattern || g.Costs.Sift >= bound {
		return engine.Offer{}
	}
	_, mixed, agreeing := g.Alphabet.ShareBuckets(&g.ByLength)
	pl, cost := g.Planning, g.Costs.Sift+mixed*g.Costs.Drop+(agreeing+g.TandemHits)*g.Costs.Verify
	if cost >= bound {
		return engine.Offer{}
	}
	return engine.Offer{Cost: cost, Build: func(ids []uint32) []engine.Pass {
		return []engine.Pass{pl.NewPass("paired", "", newPaired(pl, ids), ids, cost)}
	}}
}

func newPaired(pl *engine.Planning, ids []uint32) *paired {
	p := pl.Patterns
	var byLength [len(engine.LengthCounts{})][]uint32
	var counts engine.LengthCounts
	for _, id := range ids {
		length := min(len(p.At(id)), kernel.PairPositions)
		byLength[length] = append(byLength[length], id)
		counts[length]++
	}
	e := new(paired)
	var allowed [][][]byte
	shares, _, _ := pl.Alphabet.ShareBuckets(&counts)
	for length, same := range byLength {
		// Sorting puts similar patterns into the same bucket, which then allows fewer pairs.
		slices.SortFunc(same, func(a, b uint32) int { return bytes.Compare(p.At(a), p.At(b)) })
		for i := range shares[length] {
			bucket := same[i*len(same)/shares[length] : (i+1)*len(same)/shares[length]]
			slices.Sort(bucket)
			e.tables[len(allowed)] = newGramTable(p, bucket, length, 1, slotsPerGram*len(bucket), nil)
			members := make([][]byte, len(bucket))
			for j, id := range bucket {
				members[j] = p.At(id)
			}
			allowed = append(allowed, members)
		}
	}
	e.pairs = kernel.NewPairs(allowed)
	return e
}

func (e *paired) Search(in engine.Segment, out *engine.Sink) {
	text := in.Text()
	windows := min(in.Windows, len(text))
	for from := 0; from < windows; from += len(out.Rejected) {
		// Bit b of rejected[i] is set if bucket b rules out the window from+i.
		rejected := out.Rejected[:min(windows-from, len(out.Rejected))]
		masks := out.Masks[:kernel.MasksFor(len(rejected))]
		passed := kernel.Sift(e.pairs, text[from:], rejected, masks)
		if passed == 0 {
			continue
		}
		out.Offsets = slices.Grow(out.Offsets[:0], passed)[:passed]
		kernel.Expand(out.Offsets, masks, 0)
		out.Charge(engine.EntrySteps * passed)
		for _, i := range e.dropFalsePositives(out.Offsets, text[from:], rejected) {
			for passing := ^rejected[i]; passing != 0; passing &= passing - 1 {
				e.tables[bits.TrailingZeros8(passing)].verify(text, from+i, windows, out)
			}
			if out.HasFirst() || out.Overspent() {
				return
			}
		}
	}
}

// dropFalsePositives filters candidates in place, and returns those that are left. It drops a candidate that
// has passed just one bucket if that bucket's table lacks the candidate's gram, that is, its first bytes. It
// takes no branch on the outcome, which the CPU could not predict.
func (e *paired) dropFalsePositives(candidates []int, text, rejected []byte) []int {
	kept := 0
	for _, at := range candidates {
		candidates[kept] = at
		if at+kernel.MaxGram > len(text) {
			kept++
			continue
		}
		passing := ^rejected[at]
		grams := &e.tables[bits.TrailingZeros8(passing)%engine.Buckets].grams
		// The second operand of the OR is 1 if more than one bucket has passed.
		kept += int(grams.Bit(grams.HashOf((*[kernel.MaxGram]byte)(text[at:]))) | (uint64(passing&(passing-1))+0xFF)>>8)
	}
	return candidates[:kept]
}
