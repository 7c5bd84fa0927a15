package stream

import "math/bits"

// byEnd is a queue that receives hits in the order of their starts, and gives them out in the order of their
// ends, in constant time for each hit. All the waiting hits end within the longest pattern's length of each
// other, so a ring with one slot for each of those ends is enough to sort them.
type byEnd struct {
	next  int // no waiting hit ends before this offset
	count int // the number of waiting hits
	// ring is indexed by an end offset modulo len(ring), which is a power of two. A slot holds i+1 if
	// lists[i] has the hits with that end, or 0 if there are none.
	ring []int32
	// Each element of lists has the pattern indexes of the hits with one end, in the order in which
	// they were added.
	lists [][]uint32
	free  []int32 // the indexes of the lists that are not in use
}

// add queues a hit of pattern that starts at b.next and ends at the offset end. longest is the length of the
// longest pattern, from which the first call sizes the ring.
func (b *byEnd) add(end int, pattern uint32, longest int) {
	if b.ring == nil {
		b.ring = make([]int32, 1<<bits.Len(uint(longest)))
	}
	slot := &b.ring[end&(len(b.ring)-1)]
	if *slot == 0 {
		*slot = b.newList() + 1
	}
	b.lists[*slot-1] = append(b.lists[*slot-1], pattern)
	b.count++
}

// newList returns the index of an empty list, reusing a free list if there is one.
func (b *byEnd) newList() int32 {
	last := len(b.free) - 1
	if last < 0 {
		b.lists = append(b.lists, nil)
		return int32(len(b.lists) - 1)
	}
	list := b.free[last]
	b.free, b.lists[list] = b.free[:last], b.lists[list][:0]
	return list
}

// take removes the hits that end at the offset end, and returns their pattern indexes. The result is valid
// until the next call of add.
func (b *byEnd) take(end int) []uint32 {
	slot := &b.ring[end&(len(b.ring)-1)]
	if *slot == 0 {
		return nil
	}
	list := *slot - 1
	*slot, b.free, b.count = 0, append(b.free, list), b.count-len(b.lists[list])
	return b.lists[list]
}
