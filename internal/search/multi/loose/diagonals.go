package loose

import (
	"fmt"
	"math"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// diagonals is a Proposer that aligns on the symbol masks, in a whole SIMD vector of windows at once. Its time
// grows with the number of edits allowed, so each pattern is cut into parts that allow few edits each. Where a
// part aligns, the bit vectors check the whole pattern. symbolRows describes the masks. A diagonal is a
// position in the text minus the position in the pattern that it is aligned with.
type diagonals struct {
	*bitVectors
	rows *symbolRows
	cut
	steps [][]kernel.Step // for each pattern, the steps of all its parts in order; a step tests one position
}

// cut divides a prefix of a pattern into Parts parts, each of the given length.
type cut struct {
	Shares
	length int
}

// directOnDiagonals returns the direct search by diagonals, with the cut that is estimated to cost least. The
// cost is infinite if no cut fits the kernel's limits.
func directOnDiagonals(g *engine.Group) DirectSearch {
	const shortestPart = 4 // shorter ones align almost anywhere
	pl := g.Planning
	best, each := cut{}, math.Inf(1)
	// A check reads 3·Indels bytes besides the pattern's length: the start may move either way, and the hit may
	// be longer.
	checkCost := pl.Costs.Verify + float64(g.Longest+3*g.Indels)*bitsCost(pl, g.Longest)
	var sample []uint32
	if g.Alphabet.AnyWild {
		sample, _ = g.Sample()
	}
	for parts := 1; parts <= min(g.Mismatches+1, kernel.StripeSpan/shortestPart); parts++ {
		s := Shares{parts, g.Mismatches}
		// s.Of(0) is the most edits that any part is allowed.
		longest := min(g.Shortest, kernel.StripeSpan-2*s.Of(0)) / parts
		for length := longest; length > s.Of(0) && s.Of(0) <= kernel.MostEdits; length -= length/8 + 1 {
			cost := 0.0
			for part := range parts {
				passing := chanceOfPart(g, sample, part*length, length, s.Of(part))
				cost += (float64(length)*(float64(s.Of(part))+0.5)+2)*pl.Costs.Level + passing*checkCost
			}
			if cost < each {
				best, each = cut{s, length}, cost
			}
		}
	}
	return DirectSearch{each, func(ids []uint32) []engine.Pass {
		detail := fmt.Sprintf("%d × %d positions", best.Parts, best.length)
		e := &Proposed{pl.Patterns, newDiagonals(pl, ids, best)}
		pass := pl.NewRecordPass("diagonals", detail, e, ids, float64(len(ids))*each)
		pass.Blockwise = true
		return []engine.Pass{pass}
	}}
}

// chanceOfPart returns the probability that a pattern's part, of the given start and length, aligns at a window
// within the given edits. An N matches any base, so a part that lies in a UMI aligns everywhere. sample has
// the ids of the patterns in which to count them, and may be empty.
func chanceOfPart(g *engine.Group, sample []uint32, start, length, edits int) (chance float64) {
	// On the masks, every edit may be an indel.
	near := func(positions int) float64 { return engine.Near(g.Alphabet.Agreement(), positions, edits, edits) }
	if len(sample) == 0 {
		return near(length)
	}
	for _, id := range sample {
		positions := length
		for _, want := range g.At(id)[start:][:length] {
			if g.Alphabet.Codes[want] == engine.AnyCode {
				positions--
			}
		}
		chance += near(positions) / float64(len(sample))
	}
	return chance
}

func newDiagonals(pl *engine.Planning, ids []uint32, c cut) *diagonals {
	e := &diagonals{bitVectors: newBitVectors(pl, ids), rows: newSymbolRows(pl), cut: c}
	for _, id := range ids {
		steps := make([]kernel.Step, c.Parts*c.length)
		for position, want := range pl.At(id)[:len(steps)] {
			steps[position] = kernel.Always()
			if row := e.rows.rowOf[want]; row != kernel.EmptyRow {
				steps[position] = kernel.NewStep(row, position)
			}
		}
		e.steps = append(e.steps, steps)
	}
	return e
}

func (e *diagonals) Propose(in engine.Segment, to *Candidates, out *engine.Sink) {
	s := spareScratch.Get()
	defer spareScratch.Put(s)
	// A part ends within Indels of the diagonal on which its hit starts.
	first, end := in.Start-e.Indels-e.Of(0), min(in.Start+in.Windows+e.Indels, len(in.Whole))
	// If only a few windows would be left over for the last unit of a block, the bit vectors take them instead.
	if few := (end - first) % engine.BlockWindows; few <= kernel.MaskBits {
		end -= few
		for i := range e.ids {
			e.proposeStarts(i, in, end-in.Start-e.Indels, in.Windows, s, to)
		}
	}
	for from := range e.rows.blocks(s, in.Whole, first, end, e.Parts*e.length+2*e.Of(0)) {
		for i, steps := range e.steps {
			for part := range e.Parts {
				masks := out.Masks[:kernel.Stripes*s.block.Stripe/kernel.MaskBits]
				if s.block.Align(steps[part*e.length:][:e.length], e.Of(part), masks) > 0 {
					e.check(i, in, masks, from+e.Of(part)-in.Start, s, to)
				}
			}
			if to.IsFull() {
				return
			}
		}
	}
}

// check runs the bit vectors of the engine's pattern i around the diagonals that are marked in masks. origin
// is the diagonal of the first bit, counted from the segment's start. Diagonals that lie close together are
// checked in one run, so that no text is read more than a few times.
func (e *diagonals) check(i int, in engine.Segment, masks []uint64, origin int, s *scratch, to *Candidates) {
	reach := len(e.At(e.ids[i])) + 3*e.Indels
	first, last, isOpen := 0, 0, false
	for window := range kernel.Marked(masks) {
		if isOpen && origin+window > last+reach {
			e.proposeStarts(i, in, first-e.Indels, last+e.Indels+1, s, to)
			isOpen = false
		}
		if last = origin + window; !isOpen {
			first, isOpen = last, true
		}
	}
	if isOpen {
		e.proposeStarts(i, in, first-e.Indels, last+e.Indels+1, s, to)
	}
}
