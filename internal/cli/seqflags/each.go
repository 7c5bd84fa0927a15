package seqflags

import (
	"bufio"
	"bytes"
	"slices"

	"github.com/entromatch/entromatch/internal/cli"
)

// mostAtOnce bounds the files that are open together, each with its buffers.
const mostAtOnce = 16

// Each calls work on every sequence file, on several at once if they are regular files.
// What work writes reaches outs in the order of the files, up to the first error.
func (f *Files) Each(outs []*bufio.Writer, work func(in Input, outs []*bufio.Writer) error) error {
	atOnce := min(f.Threads, len(f.Paths), mostAtOnce)
	mustWait := func(path string) bool { return path == cli.StandardStream || !isRegular(path) }
	if f.Immediate || slices.ContainsFunc(f.Paths, mustWait) {
		atOnce = 1
	}
	var room longRecords
	read := func(path string, turn <-chan struct{}, outs []*bufio.Writer) error {
		claim := room.newClaim(turn)
		defer claim.release()
		return f.Read(path, func(in Input) error {
			in.How.Workers, in.How.BeforeGrowing = max(f.Threads/atOnce, min(f.Threads, 2)), claim.grow
			return work(in, outs)
		})
	}
	if atOnce == 1 {
		now := make(chan struct{})
		close(now)
		for _, path := range f.Paths {
			if err := read(path, now, outs); err != nil {
				return err
			}
		}
		return nil
	}

	// After an error the process ends, so the files that are under way are left.
	var underWay []*relay
	for next := 0; next < len(f.Paths) || len(underWay) > 0; underWay = underWay[1:] {
		for ; next < len(f.Paths) && len(underWay) < atOnce; next++ {
			r, path := newRelay(len(outs)), f.Paths[next]
			underWay = append(underWay, r)
			go r.run(func() error { return read(path, r.turn, r.outs) })
		}
		if err := underWay[0].passOn(outs); err != nil {
			return err
		}
	}
	return nil
}

// relay holds the output of one file until its turn has come. Its writer waits when it is full.
type relay struct {
	outs   []*bufio.Writer
	chunks chan chunk
	turn   chan struct{} // closed once it has come
	err    error
}

type chunk struct {
	out  int
	data []byte
}

const chunkSize, mostChunks = 64 << 10, 64

func newRelay(outs int) *relay {
	r := &relay{chunks: make(chan chunk, mostChunks), turn: make(chan struct{})}
	for out := range outs {
		r.outs = append(r.outs, bufio.NewWriterSize(inlet{r, out}, chunkSize))
	}
	return r
}

type inlet struct {
	*relay
	out int
}

func (in inlet) Write(p []byte) (int, error) {
	for part := range slices.Chunk(p, chunkSize) {
		in.chunks <- chunk{in.out, bytes.Clone(part)}
	}
	return len(p), nil
}

func (r *relay) run(work func() error) {
	r.err = work()
	for _, out := range r.outs {
		_ = out.Flush() // an inlet does not fail
	}
	close(r.chunks)
}

func (r *relay) passOn(outs []*bufio.Writer) error {
	close(r.turn)
	for c := range r.chunks {
		if _, err := outs[c.out].Write(c.data); err != nil {
			return err
		}
	}
	return r.err
}
