// Package pipes writes to several pipes that one program may be reading in step, such as the two mate files
// of paired reads. Direct writes could deadlock, with the reader waiting on one pipe while the writer is
// blocked on another that is full. So each pipe in a [Group] has a [Queue], and a goroutine that opens the
// pipe and copies the queue into it.
//
// Writing to a queue never waits for the reader. [Queue.Pace] supplies the back-pressure instead.
package pipes

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/entromatch/entromatch/internal/files/spool"
	"github.com/entromatch/entromatch/internal/group"
)

// Pipe is the destination of a queue.
type Pipe interface {
	Open() error // may wait for a reader
	io.WriteCloser
	Failure(cause error) error // adds the pipe's name to an error of its queue
}

// Group is a set of queues, all of which are written by one goroutine. The zero value is an empty group.
type Group struct {
	queues  []*Queue
	unpaced bool // Pace returns without waiting
	writers sync.WaitGroup

	mutex   sync.Mutex // guards err and the queues' fields
	changed sync.Cond
	err     error
}

// Queue holds the bytes that have not yet been written to a pipe.
type Queue struct {
	group     *Group
	pipe      Pipe
	flush     func() error // see Group.Add
	backlog   spool.Queue  // spills into a temporary file when it is large
	allowance int64        // the bytes of backlog above which Pace waits for the reader
	lastTaken time.Time    // when bytes last left backlog, or when Pace began to wait
	drained   bool         // the pipe has taken the whole backlog, and is waiting for more
	ended     bool         // nothing more will be written
}

// Add returns a new queue for pipe, and starts the goroutine that writes the pipe. The function flush must move
// everything that the caller has buffered for this pipe into the queue.
func (g *Group) Add(pipe Pipe, flush func() error) *Queue {
	q := &Queue{group: g, pipe: pipe, flush: flush, allowance: spool.InMemory / 2}
	if g.queues = append(g.queues, q); len(g.queues) == 1 {
		g.changed.L = &g.mutex
	}
	group.Go(&g.writers, q.drain)
	return q
}

// update calls the function change under the lock, and wakes every goroutine that waits on g.changed.
func (g *Group) update(change func()) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	change()
	g.changed.Broadcast()
}

// Write appends p to the queue. It never waits for the reader; Pace does that. It also returns the first
// failure of any pipe in the group.
func (q *Queue) Write(p []byte) (n int, err error) {
	q.group.update(func() {
		q.drained = false
		n, err = q.backlog.Write(p)
		err = cmp.Or(q.spoolFailure(err), q.group.err)
	})
	return n, err
}

// spoolFailure explains an error from the backlog's temporary file. It returns nil if err is nil.
func (q *Queue) spoolFailure(err error) error {
	if err == nil {
		return nil
	}
	return q.pipe.Failure(fmt.Errorf("its reader is far behind, and no temporary file can hold the rest: %w", err))
}

// drain runs on the queue's goroutine. It opens the pipe, and copies the backlog into it until the queue ends
// or an error occurs.
func (q *Queue) drain() {
	err := q.pipe.Open()
	for part := make([]byte, 64<<10); err == nil; {
		var n int
		if n, err = q.take(part); n == 0 {
			break
		}
		_, err = q.pipe.Write(part[:n])
	}
	// Close the pipe now, since the reader may want its end before reading the rest of another pipe.
	err = cmp.Or(err, q.pipe.Close())
	q.group.update(func() { q.group.err = cmp.Or(q.group.err, err) })
}

// take waits until the backlog has bytes, and moves some into p. It returns 0 once the queue has ended and is
// empty.
func (q *Queue) take(p []byte) (n int, err error) {
	q.group.update(func() {
		for q.backlog.Len() == 0 && !q.ended {
			q.drained = true
			q.group.changed.Wait()
		}
		if q.lastTaken = time.Now(); q.backlog.Len() > 0 {
			n, err = q.backlog.Read(p)
		}
	})
	return n, q.spoolFailure(err)
}

// Pace blocks the caller if the backlog exceeds its allowance, until the pipe's reader has caught up. Before
// it waits, it flushes the caller's buffers for the other pipes.
func (q *Queue) Pace() error {
	g := q.group
	g.mutex.Lock()
	overAllowance := q.backlog.Len() > q.allowance
	g.mutex.Unlock()
	if !overAllowance || g.unpaced {
		return nil
	}
	g.unpaced = true // the flushes below call Pace again
	defer func() { g.unpaced = false }()
	// The reader may be waiting for mates that are still in the other pipes' buffers.
	for _, other := range g.queues {
		if other != q {
			if err := other.flush(); err != nil {
				return err
			}
		}
	}
	return g.awaitRoom(q)
}

// awaitRoom waits until the backlog of q is down to half its allowance. If q makes no progress for
// stallTimeout while another queue is drained, awaitRoom doubles the allowance and returns instead. The
// reader may need more from that other pipe before it continues, as when the data passes through gzip, which
// fills its buffer before it writes a byte.
func (g *Group) awaitRoom(q *Queue) error {
	const stallTimeout = 250 * time.Millisecond
	g.mutex.Lock()
	defer g.mutex.Unlock()
	q.lastTaken = time.Now()
	for g.err == nil && q.backlog.Len() > q.allowance/2 {
		anotherIsDrained := slices.ContainsFunc(g.queues, func(other *Queue) bool { return other.drained })
		if anotherIsDrained && time.Since(q.lastTaken) >= stallTimeout {
			q.allowance *= 2
			break
		}
		alarm := time.AfterFunc(stallTimeout, func() { g.update(func() {}) })
		g.changed.Wait()
		alarm.Stop()
	}
	return g.err
}

// StopPacing makes Pace return without waiting from now on. Call it before the last writes, because a reader
// may wait for the end of one pipe before it reads from another.
func (g *Group) StopPacing() { g.unpaced = true }

// Close ends all queues, and waits until every pipe has taken its whole backlog or has failed. It returns the
// first error.
func (g *Group) Close() error {
	for _, q := range g.queues {
		g.update(func() { q.ended = true })
		defer q.backlog.Close()
	}
	g.writers.Wait()
	return g.err
}
