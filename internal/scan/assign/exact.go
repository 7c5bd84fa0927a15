package assign

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/strlist"
)

// exactTable finds the patterns that lie, without a difference, at known places. Most of a screen's reads have one. A search would
// try every place, and Go's map would miss the cache several times in turn for each read.
type exactTable struct {
	patterns   *strlist.List // in upper case if ignoreCase is set
	ignoreCase bool
	lengths    []int // that the patterns have
	seed       maphash.Seed
	// slots is a hash table with linear probing. A free slot is 0. Any other has the low half
	// of a pattern's hash in its top half, and the pattern's index plus one in its low half.
	slots []uint64
}

func newExactTable(patterns *strlist.List, ignoreCase bool) *exactTable {
	const sparseness = 3
	if ignoreCase {
		patterns = patterns.Converted(ascii.AppendUpper)
	}
	t := &exactTable{patterns: patterns, ignoreCase: ignoreCase, seed: maphash.MakeSeed(), slots: make([]uint64, sparseness*patterns.Len())}
	for i := range patterns.Len() {
		pattern := patterns.At(i)
		if !slices.Contains(t.lengths, len(pattern)) {
			t.lengths = append(t.lengths, len(pattern))
		}
		hash := maphash.Bytes(t.seed, pattern)
		slot := t.slotOf(hash)
		for t.slots[slot] != 0 {
			slot = t.after(slot)
		}
		t.slots[slot] = hash<<32 | uint64(i+1)
	}
	return t
}

func (t *exactTable) slotOf(hash uint64) int {
	slot, _ := bits.Mul64(hash, uint64(len(t.slots)))
	return int(slot)
}

func (t *exactTable) after(slot int) int {
	if slot+1 == len(t.slots) {
		return 0
	}
	return slot + 1
}

// lookup is a stretch of a window on its way through the table.
type lookup struct {
	window, start, end int // counted in the batch's text
	hash               uint64
	// first is the pattern in the stretch's own slot. touched keeps the load that fetches it into the cache.
	first   uint32
	touched byte
}

// eachHit calls visit with the hits that start within reach of a window's start, or if atEnd, that end within reach of its end.
// It may put the windows in upper case.
func (t *exactTable) eachHit(windows *stream.Batch, atEnd bool, reach int, visit func(window int, h *scan.Hit)) {
	if t.ignoreCase {
		ascii.AppendUpper(windows.Text[:0], windows.Text)
	}
	var lookups [256]lookup
	n := 0
	for window := range windows.Segments {
		in := &windows.Segments[window]
		for _, length := range t.lengths {
			first, last := in.Start, min(in.Start+reach, in.End-length)
			if atEnd {
				first, last = max(in.End-length-reach, in.Start), in.End-length
			}
			for start := first; start <= last; start++ {
				l := &lookups[n]
				l.window, l.start, l.end, l.hash = window, start, start+length, maphash.Bytes(t.seed, windows.Text[start:start+length])
				if n++; n == len(lookups) {
					t.resolve(lookups[:], windows, visit)
					n = 0
				}
			}
		}
	}
	t.resolve(lookups[:n], windows, visit)
}

// resolve takes each step for all the lookups before the next, so that their cache misses overlap.
func (t *exactTable) resolve(lookups []lookup, windows *stream.Batch, visit func(window int, h *scan.Hit)) {
	for i := range lookups {
		lookups[i].first = max(uint32(t.slots[t.slotOf(lookups[i].hash)]), 1) - 1
	}
	for i := range lookups {
		lookups[i].touched = t.patterns.At(int(lookups[i].first))[0]
	}
	var hit scan.Hit
	for i := range lookups {
		l := &lookups[i]
		for slot := t.slotOf(l.hash); t.slots[slot] != 0; slot = t.after(slot) {
			pattern := int(uint32(t.slots[slot])) - 1
			if uint32(t.slots[slot]>>32) == uint32(l.hash) && bytes.Equal(t.patterns.At(pattern), windows.Text[l.start:l.end]) {
				origin := windows.Segments[l.window].Start
				hit.Pattern, hit.Strand, hit.Start, hit.End, hit.Distance = pattern, scan.Plus, int64(l.start-origin), int64(l.end-origin), 0
				visit(l.window, &hit)
			}
		}
	}
}
