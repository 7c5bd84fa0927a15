package output

import (
	"bytes"
	"cmp"
	"io"
	"sync"
)

// compressor encodes blocks on several goroutines, and writes them in order.
type compressor struct {
	out    io.Writer
	format *format
	level  int
	ring   []block
	next   int  // counts the steps around the ring
	begun  bool // whether any block has been encoded
	err    error
}

type block struct {
	plain   []byte
	encoded bytes.Buffer
	encode  encoder
	err     error
	busy    sync.WaitGroup
}

func newCompressor(out io.Writer, f *format, s Settings) *compressor {
	// One block is being filled while the others are encoded.
	c := &compressor{out: out, format: f, level: s.Level, ring: make([]block, max(s.Threads, 1)+1)}
	if c.level <= 0 {
		c.level = f.usualLevel
	}
	return c
}

func (c *compressor) current() *block { return &c.ring[c.next%len(c.ring)] }

func (c *compressor) Write(p []byte) (written int, _ error) {
	for written < len(p) && c.err == nil {
		b := c.current()
		n := min(len(p)-written, c.format.blockSize-len(b.plain))
		b.plain = append(b.plain, p[written:written+n]...)
		written += n
		if len(b.plain) == c.format.blockSize {
			c.encode()
		}
	}
	return written, c.err
}

// encode starts on the current block, and frees the next.
func (c *compressor) encode() {
	b := c.current()
	c.begun = true
	b.busy.Go(func() {
		if b.encode == nil {
			b.encode, b.err = c.format.newEncoder(c.level)
		}
		if b.err == nil {
			b.err = b.encode(&b.encoded, b.plain)
		}
	})
	c.advance()
}

func (c *compressor) advance() {
	c.next++
	b := c.current()
	b.busy.Wait()
	c.err = cmp.Or(c.err, b.err)
	if c.err == nil {
		_, c.err = b.encoded.WriteTo(c.out)
	}
	b.plain = b.plain[:0]
}

// flush writes out all that has been given, in a form that can be decompressed as it is.
func (c *compressor) flush() error {
	if len(c.current().plain) > 0 {
		c.encode()
	}
	for range c.ring {
		c.advance()
	}
	return c.err
}

// finish also marks the end, where the format has a mark.
func (c *compressor) finish() error {
	if c.flush() == nil && (!c.begun || c.format.endsWithEmptyBlock) {
		c.encode()
	}
	return c.flush()
}
