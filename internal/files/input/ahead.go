package input

import (
	"errors"
	"io"
	"sync"

	"github.com/entromatch/entromatch/internal/group"
)

// ahead is a reader that decompresses on a goroutine of its own, ahead of the caller. That goroutine never
// reads the source, so it can be stopped even while the source blocks. Instead, Read fetches raw bytes for it
// whenever no decoded bytes are waiting.
type ahead struct {
	source       io.Reader // nil once it has ended
	raw, decoded queue     // compressed bytes for the decoder, and its output
	quit         chan struct{}
	decoder      sync.WaitGroup
}

// queue circulates a few buffers between a writing and a reading goroutine.
type queue struct {
	size    int         // of a buffer
	free    chan []byte // a nil buffer is allocated when it is first needed
	full    chan chunk
	current chunk  // the chunk that the reader holds
	unread  []byte // the rest of current.data
}

type chunk struct {
	data []byte
	err  error // the error that comes after data, if any
}

func newQueue(size int) queue {
	const buffers = 4
	q := queue{size: size, free: make(chan []byte, buffers), full: make(chan chunk, buffers)}
	for range buffers {
		q.free <- nil
	}
	return q
}

// orNew returns buffer, or a new buffer if it is nil.
func (q *queue) orNew(buffer []byte) []byte {
	if buffer == nil {
		return make([]byte, q.size)
	}
	return buffer
}

// read copies bytes from the current chunk to p. When that chunk is used up, read frees its buffer and calls
// the function next for another.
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

// decodeAhead starts the goroutine that decompresses source. The caller must call stop on the result.
func decodeAhead(source io.Reader, warn func(string)) *ahead {
	// The chunks are large, so that waking the other goroutine costs little compared with decoding a chunk.
	a := &ahead{source: source, raw: newQueue(128 << 10), decoded: newQueue(256 << 10), quit: make(chan struct{})}
	group.Go(&a.decoder, func() { a.decode(warn) })
	return a
}

var errStopped = errors.New("stopped")

type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// decode runs on the decoder's goroutine. It turns raw chunks into decoded ones until the content ends, an
// error occurs, or stop is called.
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
			filled, buffer := 0, a.decoded.orNew(buffer)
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

// nextDecoded returns the next decoded chunk. While it waits, it reads the source into any raw buffer that is
// free.
func (a *ahead) nextDecoded() chunk {
	for a.source != nil && len(a.decoded.full) == 0 {
		select {
		case c := <-a.decoded.full:
			return c
		case buffer := <-a.raw.free:
			buffer = a.raw.orNew(buffer)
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

// fill reads from r until buffer is full or an error occurs. Unlike io.ReadFull, it returns the reader's
// error unchanged, even if the buffer is full.
func fill(r io.Reader, buffer []byte) (filled int, err error) {
	for filled < len(buffer) && err == nil {
		var n int
		n, err = r.Read(buffer[filled:])
		filled += n
	}
	return filled, err
}
