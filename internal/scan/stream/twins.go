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

// twin buffers one of two pipes that are read in step. One program may be writing both, and may be
// stuck on one while we wait for the other. So while one is waited for, the other is read further ahead.
type twin struct {
	changed *sync.Cond // shared with the other; its lock guards both
	other   *twin

	unread  spool.Queue
	err     error // what follows it
	awaited bool
	// behind is how much has been read of the other since this one was last read.
	behind int64
	// lead is how much it may hold while the other is awaited.
	lead int64
	// full is why the queue takes no more, or nil.
	full error
	warn func(problem string)
}

// A twin holds usualLead bytes, or its lead while the other is awaited. To that comes what it is behind,
// so that a record of any length gets through. What exceeds the first lead waits in a temporary file.
const usualLead, firstLead = 512 << 10, 16 << 20

// patience is how long both pipes stand still before a lead is doubled. A writer that is merely slow should not fill the disk.
const patience = time.Second

// readAsTwins gives each input a goroutine that reads ahead. After stop, each ends as soon as its read returns.
func readAsTwins(inputs *[2]Input) (stop func()) {
	changed := sync.NewCond(new(sync.Mutex))
	var twins [2]twin
	for i := range inputs {
		warn := func(problem string) { inputs[i].WarnOfFile(problem, scan.NoOption) }
		twins[i] = twin{changed: changed, other: &twins[1-i], unread: spool.Queue{Memory: firstLead + usualLead}, lead: firstLead, warn: warn}
	}
	for i := range inputs {
		go twins[i].fill(inputs[i].Reader)
		inputs[i].Reader, inputs[i].ready = &twins[i], twins[i].ready
	}
	return func() {
		changed.L.Lock()
		defer changed.L.Unlock()
		for i := range twins {
			twins[i].unread.Close()
			twins[i].err = errStopped
		}
		changed.Broadcast()
	}
}

func (t *twin) fill(source io.Reader) {
	buffer := make([]byte, 128<<10)
	for more := true; more; {
		n, err := input.ReadSome(source, buffer)
		more = t.add(buffer[:n], err)
	}
}

// add takes the result of a read. It returns once there is room for more, and reports whether more is wanted.
func (t *twin) add(data []byte, end error) bool {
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

func (t *twin) mustWait() bool {
	held := t.unread.Len()
	return held >= usualLead && (!t.other.awaited || held >= t.lead+t.behind || t.full != nil)
}

// await waits for any change. If none comes, the writer may be stuck on the other pipe.
func (t *twin) await() {
	start, alarm := time.Now(), time.AfterFunc(patience, func() {
		t.changed.L.Lock()
		defer t.changed.L.Unlock()
		t.changed.Broadcast()
	})
	t.changed.Wait()
	alarm.Stop()
	switch other := t.other; {
	case time.Since(start) < patience || t.unread.Len() > 0 || other.err != nil || !other.mustWait():
	case other.full == nil:
		other.lead *= 2
		t.changed.Broadcast()
	case other.warn != nil:
		other.warn(fmt.Sprintf("it is %d MiB ahead of its mates, and no temporary file can hold more (%v). If one program writes both, it is stuck: set %s to a folder with room",
			other.unread.Len()>>20, other.full, spool.FolderVariable()))
		other.warn = nil
	}
}

// ready reports whether Read would return at once.
func (t *twin) ready() bool {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	return t.unread.Len() > 0 || t.err != nil
}

func (t *twin) Read(p []byte) (int, error) {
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
