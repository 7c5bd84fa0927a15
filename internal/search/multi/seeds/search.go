package seeds

import (
	"math/bits"
	"sync"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/loose"
)

// scratch is the working memory of one search.
type scratch struct {
	bases []byte // the packed text
	rows  rowBatch
}

var spareScratch pool.Pool[scratch]

// Search implements [engine.Engine], for hits without indels.
func (t *table) Search(in engine.Segment, out *engine.Sink) {
	s := spareScratch.Get()
	defer spareScratch.Put(s)
	text := in.Text()
	bases := s.pack(text, in.Windows+t.mostSkipped)
	end := min(in.Windows+t.mostSkipped+seedSpan, len(text)+1) - t.span()
	for batch := range t.lookUp(bases, t.stride, end, &s.rows, out) {
		if !t.checkRows(batch, bases, text, in.Windows, out) {
			break
		}
	}
}

// checkRows tests the flank of each seed in the batch's rows, verifies the patterns that pass, and adds the
// hits to out. It returns false if the [engine.Budget] is exceeded. See [seed] for flanks, and [index] for rows.
func (t *table) checkRows(b *rowBatch, bases, text []byte, windows int, out *engine.Sink) bool {
	for i, sample := range b.samples {
		row, around := t.row(b, i), t.surroundings.around(bases, uint(leadBases+sample))
		out.Charge(engine.LookupSteps + engine.EntrySteps*len(row))
		// Two variants of one key can share a slot. Their seeds are then neighbours, and only one is verified.
		for lastMember, lastOffset := -1, 0; len(row) > 0; row = row[1:] {
			if out.Overspent() {
				return false
			}
			if row = skipMismatched(row, &t.shapes, around); len(row) == 0 {
				break
			}
			member, offset := memberOf(row[0]), int(t.shapes.of(row[0]).offset)
			id := t.ids[member]
			at := sample - offset - t.stretches.Start(id)
			if at >= 0 && at < windows && (member != lastMember || offset != lastOffset) {
				lastMember, lastOffset = member, offset
				out.Charge(engine.CompareSteps(len(t.At(id))))
				if t.IsHit(id, text[at:]) && t.isFirstKey(member, offset, text[at:]) {
					out.Add(at, id)
				}
			}
		}
		// Only a pass of literal patterns is asked for its first hit, and in such a pass a later sample gives
		// a later hit.
		if b.isOnly && out.HasFirst() {
			break
		}
	}
	return true
}

// isFirstKey reports whether the member's key at offset is the first that leads to the hit at the start of
// window. A key leads to a hit if a sample falls on it, and its mismatches are within its part's share. Only
// the first such key reports the hit, so that no hit is reported twice.
func (t *table) isFirstKey(member, offset int, window []byte) bool {
	if t.Parts == 1 && t.layout.keys == t.stride { // the samples fall on only one key of a hit
		return true
	}
	id := t.ids[member]
	mismatches, length := t.Mismatched(id, t.stretches.Start(id), window), t.partLength()
	for part, first := 0, int(t.starts[member]); first <= offset; part, first = part+1, first+length {
		share := t.Of(part)
		for key := first + (offset-first)%t.stride; key < first+t.layout.keys && key <= offset; key += t.stride {
			if bits.OnesCount64(mismatches>>key&t.places) <= share {
				return key == offset
			}
		}
	}
	return false
}

// Propose implements [loose.Proposer], for hits with indels.
func (t *table) Propose(in engine.Segment, to *loose.Candidates, out *engine.Sink) {
	s := spareScratch.Get()
	defer spareScratch.Put(s)
	text, span := in.Text(), uint(t.span())
	bases := s.pack(text, in.Windows+t.mostSkipped)
	end := min(in.Windows+t.mostSkipped+seedSpan+t.Indels, len(text))
	for batch := range t.lookUp(bases, t.stride, end, &s.rows, out) {
		for i, sample := range batch.samples {
			position := uint(leadBases + sample)
			sides := [...]uint64{
				sideBefore: basesBefore(bases, position),
				sideAfter:  kernel.BasesAt(bases, position+span),
			}
			for row := t.row(batch, i); len(row) > 0; row = row[1:] {
				if row = skipUnaligned(row, &t.shapes, &sides); len(row) == 0 {
					break
				}
				id := t.ids[memberOf(row[0])]
				to.AddNear(id, sample-int(t.shapes.of(row[0]).offset)-t.stretches.Start(id))
			}
			if to.IsFull() {
				return
			}
		}
	}
}

// unlessStray wraps a table's pass, so that a segment with a byte of [engine.Alphabet.Stray] goes to leftover,
// the direct search, instead. Such a segment may have hits that no key leads to.
func unlessStray(seeded engine.Pass, pl *engine.Planning, leftover loose.DirectSearch) engine.Pass {
	e := &strayGuard{
		seeded: []engine.Pass{seeded}, stray: pl.Alphabet.Stray, reach: pl.LongestOf(seeded.IDs) + pl.Indels,
		direct: sync.OnceValue(func() []engine.Pass { return leftover.Passes(seeded.IDs) }),
	}
	guarded := seeded
	if guarded.Engine = e; seeded.SelectRecords != nil {
		guarded.SelectRecords = e.selectRecords
	}
	return guarded
}

// strayGuard is the engine of unlessStray. The direct search is built when a segment first needs it.
type strayGuard struct {
	seeded []engine.Pass
	direct func() []engine.Pass
	stray  kernel.ByteSet
	reach  int // the length of the longest hit
}

// passesFor returns the direct passes if a hit in the segment could contain a stray byte, and otherwise the
// seeded one.
func (e *strayGuard) passesFor(in engine.Segment) []engine.Pass {
	if e.stray.IsIn(engine.Through(in.Text(), in.Windows, e.reach)) {
		return e.direct()
	}
	return e.seeded
}

func (e *strayGuard) Search(in engine.Segment, out *engine.Sink) {
	for _, pass := range e.passesFor(in) {
		pass.Search(in, out)
	}
}

func (e *strayGuard) selectRecords(in engine.Segment, out *engine.Sink, found func(position int)) {
	for _, pass := range e.passesFor(in) {
		pass.SelectRecords(in, out, found)
	}
}
