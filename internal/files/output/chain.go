package output

import (
	"bufio"
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/files/compress"
	"github.com/entromatch/entromatch/internal/files/pipes"
)

const bufferSize = 128 << 10 // bytes

// chain is the sequence of writers that leads to one file: a buffer, a compressor if the file is compressed,
// and a queue if the file is one of several pipes. A stage that is absent is nil.
type chain struct {
	buffer     *bufio.Writer
	compressor *compress.Writer
	queue      *pipes.Queue
	file       *file
	immediate  bool // each flush of the buffer also flushes the compressor
}

func newChain(f *file, format *compress.Format, s Settings) *chain {
	// Nobody reads a temporary file (f.draft) while it is written, so small blocks would only make it larger.
	c := &chain{file: f, immediate: s.Immediate && f.draft == nil}
	c.buffer = bufio.NewWriterSize(writerFunc(c.takeBuffered), bufferSize)
	if format != nil {
		c.compressor = format.NewWriter(writerFunc(c.deliver), s.Level, s.Threads)
	}
	return c
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(p []byte) (int, error) { return w(p) }

// takeBuffered receives the bytes that leave the buffer, and passes them down the chain.
func (c *chain) takeBuffered(p []byte) (written int, err error) {
	if c.queue == nil {
		return c.compress(p)
	}
	// Pace after each part, so that a long record waits for the reader and is not copied whole into the
	// queue.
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

// deliver writes finished bytes to the queue if there is one, and otherwise to the file.
func (c *chain) deliver(p []byte) (int, error) {
	if c.queue != nil {
		return c.queue.Write(p)
	}
	return c.file.Write(p)
}

// flush passes on everything that is in the buffer and the compressor.
func (c *chain) flush() error {
	err := c.buffer.Flush()
	if c.compressor != nil {
		err = cmp.Or(err, c.compressor.Flush())
	}
	return err
}

// end flushes the chain, and ends the compressed stream. If the parameter whole is false, the content is
// incomplete. The format's end marker is then left out, but what has been written can still be decompressed.
func (c *chain) end(whole bool) error {
	if err := c.flush(); err != nil || c.compressor == nil {
		return err
	} else if !whole {
		return c.compressor.EndMember()
	}
	return c.compressor.Finish()
}
