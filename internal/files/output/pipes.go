package output

import (
	"cmp"
	"os"
	"slices"
	"sync"
	"time"
)

// pipeGroup writes several pipes that one program may be reading in step. That program waits
// on one pipe while another is full, so each has a queue and a goroutine to open and write it.
type pipeGroup struct {
	chains  []*chain
	unpaced bool
	writers sync.WaitGroup

	mutex   sync.Mutex // guards err and the queues
	changed *sync.Cond
	err     error
}

// queue holds what a pipe has not yet taken.
type queue struct {
	group   *pipeGroup
	backlog backlog
	// allowance is the size of backlog at which the work waits for the reader.
	allowance int64
	lastTaken time.Time
	// hungry says that the pipe has taken all there is.
	hungry, ended bool
}

// openPipes opens a sole pipe at once, and gives it no queue.
func openPipes(chains []*chain) (*pipeGroup, error) {
	g := &pipeGroup{}
	g.changed = sync.NewCond(&g.mutex)
	pipes := slices.DeleteFunc(slices.Clone(chains), func(c *chain) bool { return !c.file.isPipe })
	if len(pipes) == 1 {
		return g, pipes[0].file.openPipe()
	}
	g.chains = pipes
	for _, c := range pipes {
		c.queue = &queue{group: g, backlog: backlog{path: c.file.path}, allowance: backlogInMemory / 2}
		g.writers.Go(func() { c.queue.drainInto(c.file) })
	}
	return g, nil
}

// Write never waits for the reader: that is left to pace.
func (q *queue) Write(p []byte) (int, error) {
	g := q.group
	g.mutex.Lock()
	defer g.mutex.Unlock()
	defer g.changed.Broadcast()
	q.hungry = false
	if err := q.backlog.add(p); err != nil {
		return 0, err
	}
	return len(p), g.err
}

func (q *queue) drainInto(f *file) {
	err := f.openPipe()
	for part := []byte(nil); err == nil; {
		if part, err = q.take(part); len(part) == 0 {
			break
		}
		_, err = f.Write(part)
	}
	// The reader may want the end of this pipe before the rest of another.
	if f.target != nil && f.target != os.Stderr {
		_ = f.target.Close()
	}
	g := q.group
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.err = cmp.Or(g.err, err)
	g.changed.Broadcast()
}

// take waits for the next part, which is empty at the end. It takes the last one back for reuse.
func (q *queue) take(last []byte) ([]byte, error) {
	g := q.group
	g.mutex.Lock()
	defer g.mutex.Unlock()
	defer g.changed.Broadcast()
	for q.backlog.size == 0 && !q.ended {
		q.hungry = true
		g.changed.Wait()
	}
	q.lastTaken = time.Now()
	return q.backlog.take(last)
}

// pace holds the work back while the reader of c is far behind.
func (g *pipeGroup) pace(c *chain) error {
	g.mutex.Lock()
	crowded := c.queue.backlog.size > c.queue.allowance
	g.mutex.Unlock()
	if !crowded || g.unpaced {
		return nil
	}
	g.unpaced = true // as the flushes come back here
	defer func() { g.unpaced = false }()
	// The reader may be waiting for mates that are still in the other pipes' buffers.
	for _, other := range g.chains {
		if other != c {
			if err := other.flush(); err != nil {
				return err
			}
		}
	}
	return g.awaitRoom(c.queue)
}

// awaitRoom gives way if q stands still while another pipe is hungry. The reader may then need more
// of that one before it goes on, as gzip does, which fills its buffer before it writes a byte.
func (g *pipeGroup) awaitRoom(q *queue) error {
	const patience = 250 * time.Millisecond
	g.mutex.Lock()
	defer g.mutex.Unlock()
	q.lastTaken = time.Now()
	for g.err == nil && q.backlog.size > q.allowance/2 {
		anotherIsHungry := slices.ContainsFunc(g.chains, func(c *chain) bool { return c.queue.hungry })
		if anotherIsHungry && time.Since(q.lastTaken) >= patience {
			q.allowance *= 2
			break
		}
		alarm := time.AfterFunc(patience, g.wake)
		g.changed.Wait()
		alarm.Stop()
	}
	return g.err
}

func (g *pipeGroup) stopPacing() { g.unpaced = true }

func (g *pipeGroup) wake() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.changed.Broadcast()
}

// close returns once every pipe has taken all of its queue, or failed.
func (g *pipeGroup) close() error {
	g.mutex.Lock()
	for _, c := range g.chains {
		c.queue.ended = true
	}
	g.changed.Broadcast()
	g.mutex.Unlock()
	g.writers.Wait()
	for _, c := range g.chains {
		c.queue.backlog.overflow.release()
	}
	return g.err
}
