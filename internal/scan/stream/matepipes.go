package stream

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/entromatch/entromatch/internal/files/input"
	"github.com/entromatch/entromatch/internal/files/spool"
	"github.com/entromatch/entromatch/internal/scan"
)

// matePipe buffers one of two pipes whose records are read in step. One program may be writing both. If it
// blocks on a full pipe while the reader waits for the other pipe, that is a deadlock. So while the reader
// waits for one pipe, the other is read further ahead.
type matePipe struct {
	changed *sync.Cond // shared with t.other; its lock guards the fields of both
	other   *matePipe

	unread  spool.Queue // bytes that have come from the pipe, and that Read has not returned yet
	err     error       // what Read returns once t.unread is empty
	awaited bool        // Read is blocked, waiting for this pipe
	// The field behind is the number of bytes that the other pipe's Read has returned since this pipe's last.
	behind int64
	// The field lead is how many bytes t.unread may hold while the reader waits for the other pipe.
	lead int64
	// The field full is the reason why t.unread can take no more bytes, or nil.
	full error
	warn func(problem string) // nil once it has been called
}

// A matePipe normally buffers up to usualLead bytes. While the reader waits for the other pipe, it buffers up
// to its lead, which starts at firstLead. It may then also buffer as much as was read from the other pipe
// since its own last read, so that a record of any length gets through. Bytes beyond firstLead + usualLead go
// to a temporary file.
const usualLead, firstLead = 512 << 10, 16 << 20

// stallTimeout is how long both pipes must stand still before a lead is doubled. The wait keeps a writer that
// is merely slow from filling the disk.
const stallTimeout = time.Second

// readPipesAhead replaces the Reader of each input with a matePipe, and starts a goroutine that fills it.
// After stop has been called, each goroutine ends as soon as its pending read returns.
func readPipesAhead(inputs *[2]Input) (stop func()) {
	changed := sync.NewCond(new(sync.Mutex))
	var pipes [2]matePipe
	for i := range inputs {
		warn := func(problem string) { inputs[i].WarnOfFile(problem, scan.NoOption) }
		pipes[i] = matePipe{
			changed: changed, other: &pipes[1-i],
			unread: spool.Queue{Memory: firstLead + usualLead}, lead: firstLead, warn: warn,
		}
	}
	for i := range inputs {
		go pipes[i].fill(inputs[i].Reader)
		inputs[i].Reader, inputs[i].ready = &pipes[i], pipes[i].ready
	}
	return func() {
		changed.L.Lock()
		defer changed.L.Unlock()
		for i := range pipes {
			pipes[i].unread.Close()
			pipes[i].err = errStopped
		}
		changed.Broadcast()
	}
}

// fill copies source into the buffer, until source ends or the reading is stopped.
func (t *matePipe) fill(source io.Reader) {
	buffer := make([]byte, 128<<10)
	for more := true; more; {
		n, err := input.ReadSome(source, buffer)
		more = t.add(buffer[:n], err)
	}
}

// add buffers the data of one read, and records the error that the read has returned. It blocks until there
// is room for more, and reports whether fill should read again.
func (t *matePipe) add(data []byte, end error) bool {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	for t.err == nil {
		var n int
		n, t.full = t.unread.Write(data)
		if data = data[n:]; t.full == nil {
			t.err = end
		}
		t.changed.Broadcast()
		for t.err == nil && t.mustWait() {
			t.changed.Wait()
		}
		if t.full == nil {
			break
		}
	}
	return t.err == nil
}

// mustWait reports whether the buffer has reached its current limit. The lock must be held.
func (t *matePipe) mustWait() bool {
	held := t.unread.Len()
	return held >= usualLead && (!t.other.awaited || held >= t.lead+t.behind || t.full != nil)
}

// await waits for a change in either pipe, for at most stallTimeout. If nothing arrives and the other pipe's
// buffer is at its limit, the writer may be blocked on that pipe. await then doubles the other pipe's lead,
// or warns once if its buffer cannot grow. The lock must be held.
func (t *matePipe) await() {
	start, alarm := time.Now(), time.AfterFunc(stallTimeout, func() {
		t.changed.L.Lock()
		defer t.changed.L.Unlock()
		t.changed.Broadcast()
	})
	t.changed.Wait()
	alarm.Stop()
	switch other := t.other; {
	case time.Since(start) < stallTimeout || t.unread.Len() > 0 || other.err != nil || !other.mustWait():
		// The writer is not stuck on the other pipe, as far as this wait shows.
	case other.full == nil:
		other.lead *= 2
		t.changed.Broadcast()
	case other.warn != nil:
		other.warn(fmt.Sprintf("it is %d MiB ahead of its mates, and no temporary file can hold more (%v). "+
			"If one program writes both, it is stuck: set %s to a folder with room",
			other.unread.Len()>>20, other.full, spool.FolderVariable()))
		other.warn = nil
	}
}

// ready reports whether Read would return without blocking.
func (t *matePipe) ready() bool {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	return t.unread.Len() > 0 || t.err != nil
}

// Read returns buffered bytes, and blocks if there are none yet.
func (t *matePipe) Read(p []byte) (int, error) {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	if t.awaited = t.unread.Len() == 0; t.awaited {
		t.changed.Broadcast()
	}
	for t.unread.Len() == 0 && t.err == nil {
		t.await()
	}
	t.awaited = false
	if t.unread.Len() == 0 {
		return 0, t.err
	}
	n, err := t.unread.Read(p)
	t.behind, t.other.behind = 0, t.other.behind+int64(n)
	t.changed.Broadcast()
	return n, err
}
