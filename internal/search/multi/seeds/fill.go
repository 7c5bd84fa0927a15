package seeds

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/pages"
)

// seedSource calls visit with the bitmap slots of all seeds, in batches, and with the seeds themselves too if
// wantsSeeds is set. The order must be the same on each call. The seeds of a row stay in that order.
// See [index] for slots and rows.
type seedSource func(wantsSeeds bool, visit func(slots []uint32, seeds []seed))

// fill puts the seeds into an empty index. Sorting them all by slot at once would miss the cache for each
// seed. So this is a radix sort: the seeds are first distributed into ranges of slots, and then each range is
// sorted in cache.
func (x *index) fill(source seedSource) {
	// A range covers at least a word of the bitmap, which is 1<<6 slots, and its low bits must fit a uint16.
	const usualRanges, mostLowBits = 256, 16
	slots := len(x.keys.Bits) * kernel.MaskBits
	r := ranges{lowBits: min(max(bits.Len(uint((slots-1)/usualRanges)), 6), mostLowBits)}
	r.distribute(source, slots)
	x.seeds = r.seeds

	for n := range len(r.starts) - 1 {
		for _, slot := range r.slotsOf(n) {
			x.keys.Bits[slot/kernel.MaskBits] |= 1 << (slot % kernel.MaskBits)
		}
	}
	x.usedBefore = pages.Make[uint32](len(x.keys.Bits))
	rows := 0
	for i, word := range x.keys.Bits {
		x.usedBefore[i] = uint32(rows)
		rows += bits.OnesCount64(word)
	}

	x.rows = pages.Make[uint32](rows + 1)
	var unsorted []seed
	for n, start := range r.starts[:len(r.starts)-1] {
		unsorted = append(unsorted[:0], x.seeds[start:r.starts[n+1]]...)
		x.sortRange(x.numbered(r.slotsOf(n)), unsorted, start)
	}
}

// sortRange sorts the seeds of one range by row, into x.seeds from start on. rowOfEach has the row of each
// seed in unsorted. It is a counting sort, in which rows[n+1] holds the size of row n, then its start, and at
// last its end.
func (x *index) sortRange(rowOfEach []uint32, unsorted []seed, start uint32) {
	if len(unsorted) == 0 {
		return
	}
	for _, row := range rowOfEach {
		x.rows[row+1]++
	}
	for row, last := slices.Min(rowOfEach), slices.Max(rowOfEach); row <= last; row++ {
		x.rows[row+1], start = start, start+x.rows[row+1]
	}
	for i, row := range rowOfEach {
		x.seeds[x.rows[row+1]] = unsorted[i]
		x.rows[row+1]++
	}
}

// ranges groups seeds by the high bits of their slots. The seeds of range n are seeds[starts[n]:starts[n+1]].
type ranges struct {
	lowBits int // a range covers 1<<lowBits slots
	starts  []uint32
	seeds   []seed
	lows    []uint16 // the low bits of each seed's slot
	slots   []uint32 // the memory for the result of slotsOf
}

// distribute reads the seeds from source, and groups them by range. slots is the size of the bitmap.
func (r *ranges) distribute(source seedSource, slots int) {
	// A counting sort, in which next[n+1] moves from the start of range n to its end.
	lowBits, next := r.lowBits, make([]uint32, slots>>r.lowBits+2)
	source(false, func(slots []uint32, _ []seed) {
		for _, slot := range slots {
			next[slot>>lowBits+2]++
		}
	})
	for n := 1; n < len(next); n++ {
		next[n] += next[n-1]
	}
	total := int(next[len(next)-1])
	all, lows := pages.Make[seed](total), pages.Make[uint16](total)
	source(true, func(slots []uint32, seeds []seed) {
		for i, slot := range slots {
			place := next[slot>>lowBits+1]
			all[place], lows[place], next[slot>>lowBits+1] = seeds[i], uint16(slot&(1<<lowBits-1)), place+1
		}
	})
	r.starts, r.seeds, r.lows = next[:len(next)-1], all, lows
}

// slotsOf returns the slots of a range's seeds. They are valid until the next call.
func (r *ranges) slotsOf(n int) []uint32 {
	lows := r.lows[r.starts[n]:r.starts[n+1]]
	r.slots = slices.Grow(r.slots[:0], len(lows))[:len(lows)]
	for i, low := range lows {
		r.slots[i] = uint32(n<<r.lowBits) | uint32(low)
	}
	return r.slots
}
