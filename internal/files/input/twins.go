package input

import (
	"io"
	"sync"
)

// Twin buffers one of two pipes that are read in step, such as those of first and second mates.
// One program may be writing both, and may be stuck on one while we wait for the other. So while
// one is waited for, the other is taken in further than usual.
type Twin struct {
	changed *sync.Cond // shared with the other; its lock guards both
	other   *Twin

	chunks, spare [][]byte
	used          int   // of chunks[0]
	size          int   // of all that is unread
	err           error // what follows it
	awaited       bool
	// behind is how much has been read of the other since this one was last read.
	behind int
}

const (
	twinChunk = 128 << 10
	// A twin holds usualLead bytes, or longestLead while the other is awaited. To that comes what it
	// is behind, so that a record of any length gets through.
	usualLead, longestLead = 4 * twinChunk, 16 << 20
)

// NewTwins returns two that are empty. Call Fill and then End for each, on a goroutine of its own.
func NewTwins() [2]*Twin {
	changed := sync.NewCond(new(sync.Mutex))
	a, b := &Twin{changed: changed}, &Twin{changed: changed}
	a.other, b.other = b, a
	return [2]*Twin{a, b}
}

// Fill takes in source, and returns the error that ends it.
func (t *Twin) Fill(source io.Reader) error {
	buffer := make([]byte, twinChunk)
	for {
		n, err := ReadSome(source, buffer)
		t.add(buffer[:n])
		if err != nil {
			return err
		}
	}
}

// add returns once there is room for more.
func (t *Twin) add(data []byte) {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	for t.size += len(data); len(data) > 0; {
		if len(t.chunks) == 0 || len(t.chunks[len(t.chunks)-1]) == twinChunk {
			t.chunks = append(t.chunks, t.emptyChunk())
		}
		last := &t.chunks[len(t.chunks)-1]
		n := min(len(data), twinChunk-len(*last))
		*last, data = append(*last, data[:n]...), data[n:]
	}
	t.changed.Broadcast()
	for t.size >= usualLead && (!t.other.awaited || t.size >= longestLead+t.behind) {
		t.changed.Wait()
	}
}

func (t *Twin) emptyChunk() []byte {
	if len(t.spare) == 0 {
		return make([]byte, 0, twinChunk)
	}
	chunk := t.spare[len(t.spare)-1]
	t.spare = t.spare[:len(t.spare)-1]
	return chunk[:0]
}

// End has Read return err after the last byte.
func (t *Twin) End(err error) {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	t.err = err
	t.changed.Broadcast()
}

// Ready reports whether Read would return at once.
func (t *Twin) Ready() bool {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	return t.size > 0 || t.err != nil
}

func (t *Twin) Read(p []byte) (int, error) {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	for t.size == 0 && t.err == nil {
		t.awaited = true
		t.changed.Broadcast()
		t.changed.Wait()
	}
	t.awaited = false
	if t.size == 0 {
		return 0, t.err
	}
	n := copy(p, t.chunks[0][t.used:])
	if t.used += n; t.used == twinChunk {
		t.spare, t.chunks, t.used = append(t.spare, t.chunks[0]), t.chunks[1:], 0
	}
	t.size, t.behind, t.other.behind = t.size-n, 0, t.other.behind+n
	t.changed.Broadcast()
	return n, nil
}
