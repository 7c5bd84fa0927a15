package seqrun

import (
	"runtime/debug"
	"sync/atomic"
)

// roomAhead is the memory that long records may take, in all the files whose turn has not come.
// It holds a few bacterial genomes.
const roomAhead = 32 << 20

// longRecords keeps files that are searched at once from each holding a chromosome.
type longRecords struct{ claimed atomic.Int64 }

// claim is one file's part of the room.
type claim struct {
	*longRecords
	turn    <-chan struct{}
	size    int64 // taken from the room
	largest int   // of the file's buffers
}

func (l *longRecords) newClaim(turn <-chan struct{}) *claim {
	return &claim{longRecords: l, turn: turn}
}

// grow returns once the file may make a buffer of this size.
func (c *claim) grow(size int) {
	c.largest = max(c.largest, size)
	c.size += int64(size)
	if c.claimed.Add(int64(size)) > roomAhead {
		<-c.turn
	}
}

// release is for the end of the file. Left to itself, the collector would let the next file's
// buffers come on top of this one's.
func (c *claim) release() {
	if c.largest > roomAhead/16 {
		debug.FreeOSMemory()
	}
	c.claimed.Add(-c.size)
}
