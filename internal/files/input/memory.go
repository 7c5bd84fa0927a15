package input

import (
	"bufio"
	"io"

	"github.com/entromatch/entromatch/internal/pool"
)

// memory holds the buffers and decoders of one file. They are pooled for the next file, since allocating them
// takes many times as long as reading a small file.
type memory struct {
	readers   reused[bufio.Reader]
	inflaters reused[inflater]
}

var spareMemory pool.Pool[memory]

// reused is a list of values that are handed out in order, each in the state in which its last use left it.
type reused[T any] struct {
	all   []*T
	taken int // all[:taken] are in use
}

func (r *reused[T]) take() *T {
	if r.taken == len(r.all) {
		r.all = append(r.all, new(T))
	}
	r.taken++
	return r.all[r.taken-1]
}

// buffered returns a buffered reader of source, which is valid until m is released.
func (m *memory) buffered(source io.Reader) *bufio.Reader {
	r := m.readers.take()
	if r.Size() == 0 { // a new reader has no buffer yet
		*r = *bufio.NewReaderSize(nil, bufferSize)
	}
	r.Reset(source)
	return r
}

// release returns m to the pool. Nothing that was taken from it may be used afterwards.
func (m *memory) release() {
	for _, r := range m.readers.all {
		r.Reset(nil)
	}
	m.readers.taken, m.inflaters.taken = 0, 0
	spareMemory.Put(m)
}
