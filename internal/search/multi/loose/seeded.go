package loose

import (
	"math"
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/exact"
)

// Search finds hits without indels. A sample whose key is in the index leads to a row of
// seeds, a seed whose flank fits to its pattern, and that is then compared with the text.
func (t *seedTable) Search(in engine.Segment, out *engine.Sink) {
	t.Spend(in.Text(), in.Windows, math.MaxInt64/2, out)
}

// Spend implements [exact.Filter].
func (t *seedTable) Spend(text []byte, windows int, budget int64, out *engine.Sink) int64 {
	s := spareScratch.Get()
	defer spareScratch.Put(s)
	bases := s.pack(text, windows)
	for batch := range t.lookUp(bases, t.stride, min(windows+seedSpan, len(text)+1)-t.span(), &s.rows, out) {
		if budget = t.checkRows(batch, bases, text, windows, budget, out); budget < 0 {
			break
		}
	}
	return budget
}

func (t *seedTable) checkRows(b *rowBatch, bases, text []byte, windows int, budget int64, out *engine.Sink) int64 {
	for i, sample := range b.samples {
		row, around := t.row(b, i), t.surroundings.around(bases, uint(leadBases+sample))
		budget -= int64(len(row))
		// Two variants of one key can share a slot. Their seeds are then neighbours.
		for lastMember, lastOffset := -1, 0; len(row) > 0 && budget >= 0; row = row[1:] {
			if row = skipUnlike(row, &t.shapes, around); len(row) == 0 {
				break
			}
			member, offset := memberOf(row[0]), int(t.shapes.of(row[0]).offset)
			if at := sample - offset; at >= 0 && at < windows && (member != lastMember || offset != lastOffset) {
				lastMember, lastOffset = member, offset
				id := t.ids[member]
				budget -= int64(len(t.At(id)) / 8)
				if t.IsHit(id, text[at:]) && t.isFirstKey(member, offset, text[at:]) {
					out.Add(at, id)
					budget += exact.WordsPerHit
				}
			}
		}
		// Only exact sets are asked for their first hit, and a later sample's start later.
		if b.areAll && out.HasFirst() {
			break
		}
	}
	return budget
}

// isFirstKey reports whether a hit is this key's to report. Several may lead to it, so it is left
// to the first that is sampled and within its share, which is sure to.
func (t *seedTable) isFirstKey(member, offset int, window []byte) bool {
	if t.parts == 1 && t.seeding.keys == t.stride {
		return true
	}
	mismatches, length := t.Mismatched(t.ids[member], window), t.partLength()
	for part, first := 0, int(t.starts[member]); first <= offset; part, first = part+1, first+length {
		share := t.of(part)
		for key := first + (offset-first)%t.stride; key < first+t.seeding.keys && key <= offset; key += t.stride {
			if bits.OnesCount64(mismatches>>key&t.places) <= share {
				return key == offset
			}
		}
	}
	return false
}

func (t *seedTable) propose(in engine.Segment, to *candidates, out *engine.Sink) {
	s := spareScratch.Get()
	defer spareScratch.Put(s)
	text, span := in.Text(), uint(t.span())
	bases := s.pack(text, in.Windows)
	for batch := range t.lookUp(bases, t.stride, min(in.Windows+seedSpan+t.Indels, len(text)), &s.rows, out) {
		for i, sample := range batch.samples {
			position := uint(leadBases + sample)
			sides := [...]uint64{sideBefore: basesBefore(bases, position), sideAfter: kernel.BasesAt(bases, position+span)}
			for row := t.row(batch, i); len(row) > 0; row = row[1:] {
				if row = skipUnaligned(row, &t.shapes, &sides); len(row) == 0 {
					break
				}
				to.addNear(t.ids[memberOf(row[0])], sample-int(t.shapes.of(row[0]).offset))
			}
			if to.isFull() {
				return
			}
		}
	}
}

// unlessStray leaves a text with a stray byte to other passes, since it may have hits that no key leads to.
type unlessStray struct {
	engine.Engine
	stray     kernel.ByteSet
	reach     int // of a hit
	otherwise func() []engine.Pass
}

func (e *unlessStray) Search(in engine.Segment, out *engine.Sink) {
	if !e.stray.IsIn(engine.Through(in.Text(), in.Windows, e.reach)) {
		e.Engine.Search(in, out)
		return
	}
	for _, other := range e.otherwise() {
		other.Search(in, out)
	}
}
