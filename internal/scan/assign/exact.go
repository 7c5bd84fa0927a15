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

// exactTable is a hash table that finds the patterns that lie, without a difference, at known places. Most
// reads of a CRISPR screen have such a hit. An ordinary search would try every position, and Go's map would
// have several dependent cache misses for each read.
type exactTable struct {
	patterns   *strlist.List // in upper case if ignoreCase is set
	ignoreCase bool
	lengths    []int // the distinct lengths of the patterns
	seed       maphash.Seed
	// slots is the table, with linear probing. A free slot is 0. Any other slot has the low 32 bits of a
	// pattern's hash in its high half, and the pattern's index plus one in its low half.
	slots []uint64
}

func newExactTable(patterns *strlist.List, ignoreCase bool) *exactTable {
	const sparseness = 3 // slots for each pattern
	if ignoreCase {
		patterns = patterns.Converted(ascii.AppendUpper)
	}
	t := &exactTable{
		patterns: patterns, ignoreCase: ignoreCase,
		seed: maphash.MakeSeed(), slots: make([]uint64, sparseness*patterns.Len()),
	}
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

// slotOf returns the first slot to probe for a hash. It depends mainly on the high bits, so the low bits
// that a slot stores still tell colliding patterns apart.
func (t *exactTable) slotOf(hash uint64) int {
	slot, _ := bits.Mul64(hash, uint64(len(t.slots)))
	return int(slot)
}

// after returns the next slot to probe.
func (t *exactTable) after(slot int) int {
	if slot+1 == len(t.slots) {
		return 0
	}
	return slot + 1
}

// lookup is a stretch of a window that is waiting to be looked up in the table. A window is the text beside
// a hit of a flank, where a pattern can lie (see flankSearch).
type lookup struct {
	window, start, end int // the window's index, and the stretch's bounds in the batch's text
	hash               uint64
	// first is the index of the pattern in the first slot to probe, or 0 if that slot is free. The field
	// touched is that pattern's first byte. It is stored only so that the compiler keeps the load, which acts
	// as a prefetch.
	first   uint32
	touched byte
}

// eachHit calls visit with each exact hit that starts near its window's start, or with atEnd that ends near
// the window's end. The parameter reach says how near, in residues. If t ignores case, the windows' text is
// changed to upper case.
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
				l.window, l.start, l.end = window, start, start+length
				l.hash = maphash.Bytes(t.seed, windows.Text[start:start+length])
				if n++; n == len(lookups) {
					t.resolve(lookups[:], windows, visit)
					n = 0
				}
			}
		}
	}
	t.resolve(lookups[:n], windows, visit)
}

// resolve completes the lookups, and calls visit with each hit. It loads the slots of all lookups, then
// their patterns, and only then compares, so that the cache misses of different lookups overlap.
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
			if uint32(t.slots[slot]>>32) == uint32(l.hash) &&
				bytes.Equal(t.patterns.At(pattern), windows.Text[l.start:l.end]) {
				origin := windows.Segments[l.window].Start
				hit.Pattern, hit.Strand = pattern, scan.Plus
				hit.Start, hit.End, hit.Distance = int64(l.start-origin), int64(l.end-origin), 0
				visit(l.window, &hit)
			}
		}
	}
}
