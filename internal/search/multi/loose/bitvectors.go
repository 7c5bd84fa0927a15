package loose

import (
	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// bitVectors is a Proposer that aligns each pattern to the whole text by Myers's algorithm. Its time hardly
// depends on the text, and grows by one word for every 32 differences allowed. So it suits long patterns that
// may differ in many places.
type bitVectors struct {
	*engine.Patterns
	ids     []uint32
	vectors []align.BitVector // one for each of ids
}

// bitsCost returns the cost of bitVectors, in about nanoseconds, for one pattern of the given length and one
// byte of text. With K differences allowed, only about 2K rows of the alignment table are within the limit away
// from hits, and the rest are skipped. A word holds 64 rows.
func bitsCost(pl *engine.Planning, length int) float64 {
	return pl.Costs.BitVector * float64(min(length-1, 2*pl.Mismatches)/64+1)
}

// directOnBits returns the direct search by bitVectors, for patterns of up to the given length.
func directOnBits(pl *engine.Planning, length int) DirectSearch {
	each := bitsCost(pl, length)
	return DirectSearch{each, func(ids []uint32) []engine.Pass {
		e := &Proposed{pl.Patterns, newBitVectors(pl, ids)}
		return []engine.Pass{pl.NewRecordPass("bit vectors", "", e, ids, float64(len(ids))*each)}
	}}
}

func newBitVectors(pl *engine.Planning, ids []uint32) *bitVectors {
	var used []byte
	for want, matched := range pl.Alphabet.Matched {
		if len(matched) > 0 {
			used = append(used, byte(want))
		}
	}
	e, letters := &bitVectors{Patterns: pl.Patterns, ids: ids}, align.NewLetters(pl.Rules(false).Matches, used)
	for _, id := range ids {
		e.vectors = append(e.vectors, letters.NewBitVector(pl.At(id)))
	}
	return e
}

func (e *bitVectors) Propose(in engine.Segment, to *Candidates, _ *engine.Sink) {
	s := spareScratch.Get()
	for i := 0; i < len(e.ids) && !to.IsFull(); i++ {
		e.proposeStarts(i, in, 0, in.Windows, s, to)
	}
	spareScratch.Put(s)
}

// proposeStarts proposes the alignments of the pattern e.ids[i] that start in the windows [first, end). Both
// bounds count from the segment's start.
func (e *bitVectors) proposeStarts(i int, in engine.Segment, first, end int, s *scratch, to *Candidates) {
	text, m := in.Text(), len(e.At(e.ids[i]))
	first, end = max(first, 0), min(min(end, in.Windows)-1+m+e.Indels, len(text))
	if first >= end {
		return
	}
	if to.selectsRecords {
		e.decideRecords(i, in, in.Start+first, in.Start+end, s, to)
		return
	}
	s.column = e.vectors[i].Ends(text[first:end], e.Mismatches, s.column, func(end int) bool {
		to.add(e.ids[i], first+end-m, first+end-m)
		return true
	})
}
