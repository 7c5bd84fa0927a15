package exact

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/pages"
)

// gramTable leads from a gram of the text to the patterns that have it at one of their keyed positions.
type gramTable struct {
	*engine.Patterns
	grams kernel.Grams
	// The entries whose hashes have the top bits h are entries[rows[h]:rows[h+1]].
	rows     []uint32
	entries  []entry
	rowShift uint
	// The crowded row that starts at entries[i] has the fork firstFork[i/crowd].
	forks     []fork
	firstFork []uint32
}

type entry struct {
	id       uint32
	position uint16 // of the gram in the pattern
	tag      uint16 // more bits of its hash
}

func tagOf(hash uint64) uint16 { return uint16(hash>>24) ^ uint16(hash>>40) }

// A table with more entries than this gets fewer and longer rows. Out of cache, a row costs one miss either way.
const largeTable = 1 << 20

// With this many bits for each gram, few samples pass by chance.
const slotsPerGram = 128

// newGramTable takes ids in ascending order, and gives grams a bit set of the given slots. Each pattern is keyed at
// one position for each remainder of the stride: at positions[remainder*len(ids)+i], or if that is nil at the remainder itself.
func newGramTable(p *engine.Patterns, ids []uint32, q, stride, slots int, positions []uint16) gramTable {
	n := len(ids) * stride
	rowBits := bits.Len(uint(n))
	if n > largeTable {
		rowBits -= 2
	}
	t := gramTable{
		Patterns: p, grams: kernel.NewGrams(q, p.Keep(), slots),
		rows: pages.Make[uint32](1<<rowBits + 2), entries: make([]entry, n), rowShift: uint(64 - rowBits),
	}
	eachGram := func(visit func(id uint32, position int, hash uint64)) {
		for remainder := stride - 1; remainder >= 0; remainder-- { // so that a row's hits come in order
			for i, id := range ids {
				position := remainder
				if positions != nil {
					position = int(positions[remainder*len(ids)+i])
				}
				visit(id, position, t.grams.HashOf((*[kernel.MaxGram]byte)(p.At(id)[position:position+kernel.MaxGram])))
			}
		}
	}
	// A counting sort, in which rows[h+1] moves from the start of row h to its end.
	eachGram(func(_ uint32, _ int, hash uint64) {
		t.grams.Add(hash)
		t.rows[hash>>t.rowShift+2]++
	})
	var crowded []int
	total, counts := uint32(0), t.rows[2:]
	for h, count := range counts {
		if count > crowd {
			crowded = append(crowded, h)
		}
		total += count
		counts[h] = total
	}
	eachGram(func(id uint32, position int, hash uint64) {
		next := &t.rows[hash>>t.rowShift+1]
		t.entries[*next] = entry{id, uint16(position), tagOf(hash)}
		*next++
	})
	for _, h := range crowded {
		t.forkRow(t.rows[h], t.rows[h+1])
	}
	return t
}

// sighting is a sample of a text that may be a gram of the table.
type sighting struct {
	text            []byte
	sample, windows int
	tag             uint16
}

// verify checks the windows that a sample points to.
func (t *gramTable) verify(text []byte, sample, windows int, out *engine.Sink) {
	out.Charge(engine.LookupSteps)
	var hash uint64
	switch last := len(text) - 8; {
	case sample+kernel.MaxGram <= len(text):
		hash = t.grams.HashOf((*[kernel.MaxGram]byte)(text[sample:]))
	case last >= 0 && t.grams.Reach() == 8: // much of a line is its end, and a padded copy would stall the load
		at := min(sample, last)
		hash = kernel.Load64(text[at:]) >> (8 * uint(sample-at)) & t.grams.Keep[0] * t.grams.Multiplier[0]
	default:
		hash = t.grams.Hash(text[sample:])
	}
	row := hash >> (t.rowShift & 63)
	from, to := t.rows[row], t.rows[row+1]
	tag := tagOf(hash)
	if from == to || from+1 == to && t.entries[from].tag != tag {
		return
	}
	s := sighting{text, sample, windows, tag}
	if to-from > crowd {
		t.descend(t.firstFork[from/crowd], t.entries[from:to], &s, out)
	} else {
		t.compare(t.entries[from:to], &s, out)
	}
}

// compare compares the pattern of each entry with the window that it would have, until the budget is spent.
func (t *gramTable) compare(entries []entry, s *sighting, out *engine.Sink) {
	for i := 0; i < len(entries) && !out.Overspent(); i++ {
		out.Charge(engine.EntrySteps)
		if candidate, at := entries[i], s.sample-int(entries[i].position); candidate.tag == s.tag && uint(at) < uint(s.windows) {
			pattern := t.At(candidate.id)
			agreed := t.Agreement(pattern, s.text[at:])
			if out.Charge(engine.CompareSteps(agreed)); agreed == len(pattern) {
				out.Add(at, candidate.id)
			}
		}
	}
}
