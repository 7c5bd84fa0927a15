package input

import (
	"errors"
	"io"
	"sync"

	"github.com/entromatch/entromatch/internal/group"
)

// ahead decodes on a goroutine of its own. That never touches the source, and so can
// always be stopped: Read fetches the raw bytes for it, whenever no decoded ones are waiting.
type ahead struct {
	source       io.Reader // nil once it has ended
	raw, decoded queue
	quit         chan struct{}
	decoder      sync.WaitGroup
}

// queue passes a few buffers round between a writer and a reader.
type queue struct {
	size    int         // of a buffer
	free    chan []byte // a nil one is made when it is first filled
	full    chan chunk
	current chunk // the reader's
	unread  []byte
}

type chunk struct {
	data []byte
	err  error // what follows it
}

func newQueue(size int) queue {
	const buffers = 4
	q := queue{size: size, free: make(chan []byte, buffers), full: make(chan chunk, buffers)}
	for range buffers {
		q.free <- nil
	}
	return q
}

func (q *queue) made(buffer []byte) []byte {
	if buffer == nil {
		return make([]byte, q.size)
	}
	return buffer
}

// read takes another chunk from next when it needs one.
func (q *queue) read(p []byte, next func() chunk) (int, error) {
	for len(q.unread) == 0 {
		if q.current.err != nil {
			return 0, q.current.err
		}
		if used := q.current.data; used != nil {
			q.free <- used[:cap(used)]
		}
		q.current = next()
		q.unread = q.current.data
	}
	n := copy(p, q.unread)
	q.unread = q.unread[n:]
	return n, nil
}

func decodeAhead(source io.Reader, warn func(string)) *ahead {
	// Waking the other side for a chunk must cost little beside decoding it.
	a := &ahead{source: source, raw: newQueue(128 << 10), decoded: newQueue(256 << 10), quit: make(chan struct{})}
	group.Go(&a.decoder, func() { a.decode(warn) })
	return a
}

var errStopped = errors.New("stopped")

type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func (a *ahead) decode(warn func(string)) {
	nextRaw := func() chunk {
		select {
		case c := <-a.raw.full:
			return c
		case <-a.quit:
			return chunk{err: errStopped}
		}
	}
	content, err := Decompress(readerFunc(func(p []byte) (int, error) { return a.raw.read(p, nextRaw) }), warn)
	for ended := false; !ended; ended = err != nil {
		select {
		case buffer := <-a.decoded.free:
			filled, buffer := 0, a.decoded.made(buffer)
			if err == nil {
				filled, err = fill(content, buffer)
			}
			a.decoded.full <- chunk{buffer[:filled], err}
		case <-a.quit:
			return
		}
	}
}

func (a *ahead) Read(p []byte) (int, error) { return a.decoded.read(p, a.nextDecoded) }

func (a *ahead) nextDecoded() chunk {
	for a.source != nil && len(a.decoded.full) == 0 {
		select {
		case c := <-a.decoded.full:
			return c
		case buffer := <-a.raw.free:
			buffer = a.raw.made(buffer)
			n, err := ReadSome(a.source, buffer)
			a.raw.full <- chunk{buffer[:n], err}
			if err != nil {
				a.source = nil
			}
		}
	}
	return <-a.decoded.full
}

func (a *ahead) stop() {
	close(a.quit)
	a.decoder.Wait()
}

// fill is io.ReadFull that returns the reader's own error, also when the buffer is full.
func fill(r io.Reader, buffer []byte) (filled int, err error) {
	for filled < len(buffer) && err == nil {
		var n int
		n, err = r.Read(buffer[filled:])
		filled += n
	}
	return filled, err
}
