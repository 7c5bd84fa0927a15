package seqrun

import (
	"runtime/debug"
	"sync/atomic"
)

// longRecordBudget is the memory budget for long records, in bytes. Once the open files together have claimed
// more, a file must wait for its turn before it gets another buffer. Its turn comes when all earlier files
// are finished. The budget holds a few bacterial genomes.
const longRecordBudget = 32 << 20

// longRecords counts the bytes that the open files have claimed for long records. It keeps files that are
// searched at once from each holding a whole chromosome.
type longRecords struct{ claimed atomic.Int64 }

// claim is one file's share of the budget.
type claim struct {
	*longRecords
	turn    <-chan struct{} // closed when the file's turn comes
	size    int64           // the bytes that this file has added to longRecords.claimed
	largest int             // the size of the file's largest buffer
}

func (l *longRecords) newClaim(turn <-chan struct{}) *claim {
	return &claim{longRecords: l, turn: turn}
}

// grow claims size bytes for a new buffer. If that exceeds the budget, it blocks until the file's turn.
func (c *claim) grow(size int) {
	c.largest = max(c.largest, size)
	c.size += int64(size)
	if c.claimed.Add(int64(size)) > longRecordBudget {
		<-c.turn
	}
}

// release gives the claim back at the end of the file. After a large buffer it forces a garbage collection,
// since otherwise the next file's buffers would be allocated before this file's are freed.
func (c *claim) release() {
	if c.largest > longRecordBudget/16 {
		debug.FreeOSMemory()
	}
	c.claimed.Add(-c.size)
}
