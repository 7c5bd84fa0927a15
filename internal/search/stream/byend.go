package stream

import "math/bits"

// byEnd sorts hits by their end, in constant time for each. The hits come by offset, so all that wait
// end within the longest pattern's length of each other. A ring has a slot for each of those ends.
type byEnd struct {
	next  int // no waiting hit ends before this offset
	count int // of the waiting hits
	// ring has, at an end modulo its size, one more than the index of that end's list, or 0.
	ring []int32
	// A list has the patterns of the hits with one end, in the order in which they came. free has the lists not in use.
	lists [][]uint32
	free  []int32
}

// add takes a hit that starts at the offset next, and is at most longest bytes long.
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

// take removes the hits with an end, and returns their patterns. Those are valid until the next add.
func (b *byEnd) take(end int) []uint32 {
	slot := &b.ring[end&(len(b.ring)-1)]
	if *slot == 0 {
		return nil
	}
	list := *slot - 1
	*slot, b.free, b.count = 0, append(b.free, list), b.count-len(b.lists[list])
	return b.lists[list]
}
