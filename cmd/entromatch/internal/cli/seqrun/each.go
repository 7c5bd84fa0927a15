package seqrun

import (
	"bufio"
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/ring"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// mostAtOnce limits how many files are searched at once, since each has its own buffers.
const mostAtOnce = 16

// Each calls work() on every sequence file, on several at once if they are regular files. What each call writes
// reaches outs in the order of the files, up to the first error.
func (r *Runner) Each(outs []*bufio.Writer, work func(in stream.Input, outs []*bufio.Writer) error) error {
	threads := r.Reading.Workers
	atOnce := min(threads, len(r.Paths), mostAtOnce)
	mustWait := func(path string) bool { return path == cli.StandardStream || !isRegular(path) }
	if r.Reading.Live || r.sequential || slices.ContainsFunc(r.Paths, mustWait) {
		atOnce = 1
	}
	var budget longRecords // limits the memory that the files take for long records before their turn
	files := ring.New(atOnce, atOnce, func(f *fileJob) {
		claim := budget.newClaim(f.turn)
		defer claim.release()
		f.err = r.read(f.path, &r.meter, func(in stream.Input) error {
			in.Number, in.Workers, in.BeforeGrowing = f.number, max(threads/atOnce, min(threads, 2)), claim.grow
			return work(in, f.outs)
		})
	})
	// After an error the process ends, so the searches that are still running are not waited for.
	for paths := r.Paths; len(paths) > 0 || files.Len() > 0; {
		for ; len(paths) > 0 && !files.Full(); paths = paths[1:] {
			files.Next().reset(paths[0], outs, atOnce > 1)
			files.Next().number = len(r.Paths) - len(paths)
			files.Start()
		}
		close(files.Oldest().turn)
		if err := files.Take().finish(); err != nil {
			return err
		}
	}
	return nil
}

// fileJob is the search of one file. It may write to the run's outputs only once its turn has come, that
// is, once all earlier files are finished. A fileJob and its buffers are reused for later files.
type fileJob struct {
	path   string
	number int             // the index of path in Runner.Paths
	turn   chan struct{}   // closed when the file's turn comes
	outs   []*bufio.Writer // what the search writes to
	held   []*heldOutput   // the writer behind each of outs, if the file may run ahead of its turn
	err    error
}

// reset prepares f for the file at path. With mayRunAhead, the search writes to each of outs through a
// heldOutput. Otherwise it writes to outs directly.
func (f *fileJob) reset(path string, outs []*bufio.Writer, mayRunAhead bool) {
	f.path, f.turn = path, make(chan struct{})
	if !mayRunAhead {
		f.outs = outs
	}
	for _, out := range outs[len(f.outs):] {
		h := &heldOutput{file: f, out: out, limit: mostHeld / len(outs)}
		f.held, f.outs = append(f.held, h), append(f.outs, bufio.NewWriterSize(h, 64<<10))
	}
}

// finish writes out what f still holds, and returns the first error of writing, or else that of the search.
func (f *fileJob) finish() (err error) {
	for i, h := range f.held {
		err = cmp.Or(err, f.outs[i].Flush(), h.writeHeld())
	}
	return cmp.Or(err, f.err)
}

// mostHeld is how many bytes of output a file may buffer, over all outputs, before it waits for its turn.
const mostHeld = 4 << 20

// heldOutput buffers what a file writes to one output before its turn. Once the buffer is full, Write
// blocks until the turn comes.
type heldOutput struct {
	file  *fileJob
	out   *bufio.Writer
	limit int // the most bytes that the field data may hold
	data  []byte
}

func (h *heldOutput) Write(p []byte) (int, error) {
	select {
	case <-h.file.turn:
	default:
		if len(h.data)+len(p) <= h.limit {
			h.data = append(grow.Double(h.data, len(p)), p...)
			return len(p), nil
		}
		<-h.file.turn
	}
	_ = h.writeHeld() // a bufio.Writer returns the same error from the next Write
	return h.out.Write(p)
}

func (h *heldOutput) writeHeld() error {
	_, err := h.out.Write(h.data)
	h.data = h.data[:0]
	return err
}
