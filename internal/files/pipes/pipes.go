// Package pipes writes several pipes that one program may be reading in step. That program waits
// on one pipe while another is full, so each has a queue, and a goroutine to open and write it.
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

// Pipe is where a queue goes.
type Pipe interface {
	Open() error // may wait for a reader
	io.WriteCloser
	Failure(cause error) error // names the pipe in an error of its queue
}

// Group is a set of queues, which one goroutine writes. The zero value has none.
type Group struct {
	queues  []*Queue
	unpaced bool
	writers sync.WaitGroup

	mutex   sync.Mutex // guards err and the queues' fields
	changed sync.Cond
	err     error
}

// Queue holds what a pipe has not yet taken.
type Queue struct {
	group     *Group
	pipe      Pipe
	flush     func() error
	backlog   spool.Queue
	allowance int64 // the size of backlog at which Pace waits for the reader
	lastTaken time.Time
	hungry    bool // the pipe has taken all there is
	ended     bool
}

// Add starts to write a pipe. flush must empty the caller's buffers for it into the queue.
func (g *Group) Add(pipe Pipe, flush func() error) *Queue {
	q := &Queue{group: g, pipe: pipe, flush: flush, allowance: spool.InMemory / 2}
	if g.queues = append(g.queues, q); len(g.queues) == 1 {
		g.changed.L = &g.mutex
	}
	group.Go(&g.writers, q.drain)
	return q
}

// update runs change under the lock, and wakes all who wait.
func (g *Group) update(change func()) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	change()
	g.changed.Broadcast()
}

// Write never waits for the reader: that is left to Pace.
func (q *Queue) Write(p []byte) (n int, err error) {
	q.group.update(func() {
		q.hungry = false
		n, err = q.backlog.Write(p)
		err = cmp.Or(q.spoolFailure(err), q.group.err)
	})
	return n, err
}

func (q *Queue) spoolFailure(err error) error {
	if err == nil {
		return nil
	}
	return q.pipe.Failure(fmt.Errorf("its reader is far behind, and no temporary file can hold the rest: %w", err))
}

func (q *Queue) drain() {
	err := q.pipe.Open()
	for part := make([]byte, 64<<10); err == nil; {
		var n int
		if n, err = q.take(part); n == 0 {
			break
		}
		_, err = q.pipe.Write(part[:n])
	}
	// The reader may want the end of this pipe before the rest of another.
	err = cmp.Or(err, q.pipe.Close())
	q.group.update(func() { q.group.err = cmp.Or(q.group.err, err) })
}

// take waits for the next bytes, and returns none at the end.
func (q *Queue) take(p []byte) (n int, err error) {
	q.group.update(func() {
		for q.backlog.Len() == 0 && !q.ended {
			q.hungry = true
			q.group.changed.Wait()
		}
		if q.lastTaken = time.Now(); q.backlog.Len() > 0 {
			n, err = q.backlog.Read(p)
		}
	})
	return n, q.spoolFailure(err)
}

// Pace holds the work back while the pipe's reader is far behind.
func (q *Queue) Pace() error {
	g := q.group
	g.mutex.Lock()
	crowded := q.backlog.Len() > q.allowance
	g.mutex.Unlock()
	if !crowded || g.unpaced {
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

// awaitRoom gives up if q stands still while another pipe is hungry. The reader may then need more
// of that one before it goes on, as gzip does, which fills its buffer before it writes a byte.
func (g *Group) awaitRoom(q *Queue) error {
	const patience = 250 * time.Millisecond
	g.mutex.Lock()
	defer g.mutex.Unlock()
	q.lastTaken = time.Now()
	for g.err == nil && q.backlog.Len() > q.allowance/2 {
		anotherIsHungry := slices.ContainsFunc(g.queues, func(other *Queue) bool { return other.hungry })
		if anotherIsHungry && time.Since(q.lastTaken) >= patience {
			q.allowance *= 2
			break
		}
		alarm := time.AfterFunc(patience, func() { g.update(func() {}) })
		g.changed.Wait()
		alarm.Stop()
	}
	return g.err
}

// StopPacing is for the last writes, as a reader may wait for the end of one pipe before it takes from another.
func (g *Group) StopPacing() { g.unpaced = true }

// Close returns once every pipe has taken all of its queue, or failed.
func (g *Group) Close() error {
	for _, q := range g.queues {
		g.update(func() { q.ended = true })
		defer q.backlog.Close()
	}
	g.writers.Wait()
	return g.err
}
