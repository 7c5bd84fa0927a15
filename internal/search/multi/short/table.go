package short

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// table is a hash table from a key in the text to the patterns that may have that key. A Bloom filter rejects
// most other keys first.
type table struct {
	filter kernel.Bloom
	// A slot is a word of the filter, chosen by a key's hash. The entries of two neighbouring slots form a row.
	// The entries for slot i are in entries[rows[i/2]:rows[i/2+1]].
	rows    []uint32
	entries []entry
	// lastKey is the highest keyAt of an entry.
	lastKey int
}

// entry is a pattern under one of its keys. keyAt is the key's position in the pattern.
type entry struct {
	// e.checked is up to eight bytes of the pattern, from checkedAt on. Most candidates fail on those bytes,
	// so the pattern itself is seldom loaded.
	checked          uint64
	id               uint32
	length           uint16
	keyAt, checkedAt uint8
}

// These limits follow from the sizes of an entry's fields: the length of a pattern, and a position in it.
const (
	longestPattern = math.MaxUint16
	lastPosition   = math.MaxUint8
)

// keyed is a key of the pattern id, at the position keyAt. It becomes an entry when the table is filled.
type keyed struct {
	key   uint64
	id    uint32
	keyAt uint8
}

// fill builds the filter and the rows from all the keys.
func (t *table) fill(p *engine.Patterns, all []keyed) {
	// A small filter can afford more slots for each key.
	const fewestSlots, smallSlots = 16, 1024
	t.filter.Init(max(min(2*len(all), smallSlots), len(all)+len(all)/4, fewestSlots))
	t.rows, t.entries = make([]uint32, len(t.filter.Words)/2+1), make([]entry, len(all))
	for _, k := range all {
		t.filter.Add(k.key)
		t.rows[t.filter.Slot(k.key)/2]++
		t.lastKey = max(t.lastKey, int(k.keyAt))
	}
	// A counting sort, which turns each row's end into its start.
	for i := range len(t.rows) - 1 {
		t.rows[i+1] += t.rows[i]
	}
	for _, k := range slices.Backward(all) {
		start := &t.rows[t.filter.Slot(k.key)/2]
		*start--
		t.entries[*start] = newEntry(p.At(k.id), k)
	}
}

// newEntry returns the entry for a key of pattern. Its checked bytes come from the end of the pattern that is
// further from the key, since the key's own bytes are expected to match.
func newEntry(pattern []byte, k keyed) entry {
	e := entry{id: k.id, length: uint16(len(pattern)), keyAt: k.keyAt}
	if last := len(pattern) - 8; 2*int(k.keyAt) <= last {
		e.checkedAt = uint8(min(last, lastPosition))
	}
	e.checked = kernel.Load64(pattern[e.checkedAt:][:8])
	return e
}

// row returns the entries that have the key, mixed with a few that do not.
func (t *table) row(key uint64) []entry {
	row := t.filter.Slot(key) / 2
	return t.entries[t.rows[row]:t.rows[row+1]]
}

// meanRowLength returns the length of the row that an entry is in, averaged over the entries.
func (t *table) meanRowLength() float64 {
	sum := 0.0
	for i := range len(t.rows) - 1 {
		length := float64(t.rows[i+1] - t.rows[i])
		sum += length * length
	}
	return sum / float64(len(t.entries))
}
