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

// mostAtOnce bounds the files that are open together, each with its buffers.
const mostAtOnce = 16

// Each calls work on every sequence file, on several at once if they are regular files.
// What work writes reaches outs in the order of the files, up to the first error.
func (r *Runner) Each(outs []*bufio.Writer, work func(in stream.Input, outs []*bufio.Writer) error) error {
	threads := r.Reading.Workers
	atOnce := min(threads, len(r.Paths), mostAtOnce)
	mustWait := func(path string) bool { return path == cli.StandardStream || !isRegular(path) }
	if r.Reading.Live || r.inTurn || slices.ContainsFunc(r.Paths, mustWait) {
		atOnce = 1
	}
	var room longRecords
	files := ring.New(atOnce, atOnce, func(f *fileJob) {
		claim := room.newClaim(f.turn)
		defer claim.release()
		f.err = r.read(f.path, &r.meter, func(in stream.Input) error {
			in.Number, in.Workers, in.BeforeGrowing = f.number, max(threads/atOnce, min(threads, 2)), claim.grow
			return work(in, f.outs)
		})
	})
	// After an error the process ends, so the files that are under way are left.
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

// fileJob is the search of one file. The run's outputs are its own once its turn has come.
type fileJob struct {
	path   string
	number int
	turn   chan struct{} // closed then
	outs   []*bufio.Writer
	held   []*heldOutput
	err    error
}

func (f *fileJob) reset(path string, outs []*bufio.Writer, mayRunAhead bool) {
	f.path, f.turn = path, make(chan struct{})
	if !mayRunAhead {
		f.outs = outs
	}
	for _, out := range outs[len(f.outs):] {
		h := &heldOutput{file: f, out: out, room: mostHeld / len(outs)}
		f.held, f.outs = append(f.held, h), append(f.outs, bufio.NewWriterSize(h, 64<<10))
	}
}

func (f *fileJob) finish() (err error) {
	for i, h := range f.held {
		err = cmp.Or(err, f.outs[i].Flush(), h.passOn())
	}
	return cmp.Or(err, f.err)
}

// mostHeld is how much a file may write before it waits for its turn.
const mostHeld = 4 << 20

// heldOutput keeps what a file writes before its turn.
type heldOutput struct {
	file *fileJob
	out  *bufio.Writer
	room int
	data []byte
}

func (h *heldOutput) Write(p []byte) (int, error) {
	select {
	case <-h.file.turn:
	default:
		if len(h.data)+len(p) <= h.room {
			h.data = append(grow.Double(h.data, len(p)), p...)
			return len(p), nil
		}
		<-h.file.turn
	}
	_ = h.passOn() // the buffer keeps a failure
	return h.out.Write(p)
}

func (h *heldOutput) passOn() error {
	_, err := h.out.Write(h.data)
	h.data = h.data[:0]
	return err
}
