package output

import (
	"bufio"
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/files/compress"
	"github.com/entromatch/entromatch/internal/files/pipes"
)

const bufferSize = 128 << 10

// chain is the way to one file: a buffer, perhaps a compressor, and perhaps a queue.
type chain struct {
	buffer     *bufio.Writer
	compressor *compress.Writer
	queue      *pipes.Queue
	file       *file
	immediate  bool
}

func newChain(f *file, format *compress.Format, s Settings) *chain {
	// Nobody reads a draft, so small blocks would only make it larger.
	c := &chain{file: f, immediate: s.Immediate && f.draft == nil}
	c.buffer = bufio.NewWriterSize(writerFunc(c.takeBuffered), bufferSize)
	if format != nil {
		c.compressor = format.NewWriter(writerFunc(c.deliver), s.Level, s.Threads)
	}
	return c
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(p []byte) (int, error) { return w(p) }

func (c *chain) takeBuffered(p []byte) (written int, err error) {
	if c.queue == nil {
		return c.compress(p)
	}
	// In parts, so that a long record waits for its reader and is not copied whole.
	for part := range slices.Chunk(p, bufferSize) {
		n, err := c.compress(part)
		written += n
		if err == nil {
			err = c.queue.Pace()
		}
		if err != nil {
			return written, err
		}
	}
	return written, nil
}

func (c *chain) compress(p []byte) (int, error) {
	if c.compressor == nil {
		return c.deliver(p)
	}
	n, err := c.compressor.Write(p)
	if c.immediate {
		err = c.compressor.EndMember()
	}
	return n, err
}

func (c *chain) deliver(p []byte) (int, error) {
	if c.queue != nil {
		return c.queue.Write(p)
	}
	return c.file.Write(p)
}

// flush leaves nothing in the buffer or the compressor.
func (c *chain) flush() error {
	err := c.buffer.Flush()
	if c.compressor != nil {
		err = cmp.Or(err, c.compressor.Flush())
	}
	return err
}

// end marks the end of compressed content only if that is whole. Otherwise it leaves what has been written readable.
func (c *chain) end(whole bool) error {
	if err := c.flush(); err != nil || c.compressor == nil {
		return err
	} else if !whole {
		return c.compressor.EndMember()
	}
	return c.compressor.Finish()
}
