package exact

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/pages"
)

// gramTable leads from a gram of the text to the patterns that have it at one of their first positions.
type gramTable struct {
	*engine.Patterns
	grams kernel.Grams
	// The entries whose hashes have the top bits h are entries[rows[h]:rows[h+1]],
	// in the order in which their hits sort.
	rows     []uint32
	entries  []entry
	rowShift uint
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

// newGramTable takes ids in ascending order, and gives grams a bit set of the given slots.
func newGramTable(p *engine.Patterns, ids []uint32, q, stride, slots int) gramTable {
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
		for position := stride - 1; position >= 0; position-- {
			for _, id := range ids {
				visit(id, position, t.grams.HashOf((*[kernel.MaxGram]byte)(p.At(id)[position:position+kernel.MaxGram])))
			}
		}
	}
	// A counting sort, in which rows[h+1] moves from the start of row h to its end.
	eachGram(func(_ uint32, _ int, hash uint64) {
		t.grams.Add(hash)
		t.rows[hash>>t.rowShift+2]++
	})
	for h := 1; h < len(t.rows); h++ {
		t.rows[h] += t.rows[h-1]
	}
	eachGram(func(id uint32, position int, hash uint64) {
		next := &t.rows[hash>>t.rowShift+1]
		t.entries[*next] = entry{id, uint16(position), tagOf(hash)}
		*next++
	})
	return t
}

// verify checks the windows that a sample points to, and returns what is left of the budget.
func (t *gramTable) verify(text []byte, sample, windows int, budget int64, out *engine.Sink) int64 {
	hash := t.grams.Hash(text[sample:])
	row, tag := hash>>(t.rowShift&63), tagOf(hash)
	for _, candidate := range t.entries[t.rows[row]:t.rows[row+1]] {
		budget--
		if budget < 0 {
			break
		}
		if at := sample - int(candidate.position); candidate.tag == tag && at < windows {
			pattern := t.At(candidate.id)
			agreed := t.Agreement(pattern, text[at:])
			budget -= int64(agreed / 8)
			if agreed == len(pattern) {
				out.Add(at, candidate.id)
				budget += WordsPerHit
			}
		}
	}
	return budget
}
