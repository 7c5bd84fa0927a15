package short

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// table leads from a key of the text to the patterns that may have it.
type table struct {
	filter kernel.Bloom
	// Two slots share a row. The entries of the filter's slot i are in entries[rows[i/2]:rows[i/2+1]].
	rows    []uint32
	entries []entry
	// lastKey is the highest keyAt of an entry.
	lastKey int
}

// entry is a pattern under one of its keys.
type entry struct {
	// checked is up to eight bytes of the pattern, from checkedAt on. Most candidates fail on those, so the pattern is seldom loaded.
	checked          uint64
	id               uint32
	length           uint16
	keyAt, checkedAt uint8
}

// The bounds that the fields of an entry set.
const (
	longestPattern = math.MaxUint16
	lastPosition   = math.MaxUint8
)

// keyed is an entry while its table is built.
type keyed struct {
	key   uint64
	id    uint32
	keyAt uint8
}

// fill takes all the keys.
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

// newEntry checks the end of the pattern that is further from the key, since the key's own bytes are known to agree.
func newEntry(pattern []byte, k keyed) entry {
	e := entry{id: k.id, length: uint16(len(pattern)), keyAt: k.keyAt}
	if last := len(pattern) - 8; 2*int(k.keyAt) <= last {
		e.checkedAt = uint8(min(last, lastPosition))
	}
	e.checked = kernel.Load64(pattern[e.checkedAt:][:8])
	return e
}

// row returns the entries of a key, among a few others.
func (t *table) row(key uint64) []entry {
	row := t.filter.Slot(key) / 2
	return t.entries[t.rows[row]:t.rows[row+1]]
}

// crowding is the length of the row that an entry is in, on average.
func (t *table) crowding() float64 {
	sum := 0.0
	for i := range len(t.rows) - 1 {
		length := float64(t.rows[i+1] - t.rows[i])
		sum += length * length
	}
	return sum / float64(len(t.entries))
}
