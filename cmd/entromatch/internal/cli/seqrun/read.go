package seqrun

import (
	"io"
	"os"
	"sync"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/scan/reference"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

func (r *Runner) input(path string, source io.Reader, meter *cli.Meter) stream.Input {
	return stream.Input{
		Reader: meter.Of(source), Name: cli.DisplayName(path), IsPipe: !isRegular(path), Reading: r.Reading,
	}
}

// read calls work() on a sequence file, and names the file in an error.
func (r *Runner) read(path string, meter *cli.Meter, work func(stream.Input) error) error {
	return cli.ReadFile(path, func(file *os.File) error {
		in := r.input(path, file, meter)
		in.File = file
		return work(in)
	})
}

// LoadReference reads the files of a reference into b, and indexes those that are not saved indexes.
// Reading and indexing each have their own progress bar.
func (r *Runner) LoadReference(b *reference.Builder, paths []string) (_ *reference.Reference, err error) {
	searching := r.bar
	defer func() {
		r.bar.Clear()
		r.bar = searching
	}()
	r.bar = r.NewProgress("reading the reference")
	r.bar.InBytes = true
	meter := cli.Meter{Bar: r.bar}
	meter.Total, err = totalSize(paths)
	for i := 0; i < len(paths) && err == nil; i++ {
		err = r.read(paths[i], &meter, b.Read)
	}
	if err != nil {
		return nil, err
	}
	r.bar.Clear()
	r.bar = r.NewProgress("indexing the reference")
	// The bar counts in percent. The 1 keeps the divisor above 0.
	return b.Build(r.Reading.Workers, func(done, total int) { r.bar.Steps(done/(total/100+1), 100) })
}

// ReadMates calls work() on paired reads. paths is either the two files of the mates or one interleaved file.
func (r *Runner) ReadMates(paths []string, work func([]stream.Input) error) error {
	if len(paths) == 1 {
		return r.read(paths[0], &r.meter, func(in stream.Input) error { return work([]stream.Input{in}) })
	}
	return r.readTwo([2]string(paths), work)
}

func (r *Runner) readTwo(paths [2]string, work func([]stream.Input) error) error {
	var inputs []stream.Input
	for _, path := range paths {
		// A named pipe is opened only when it is first read, so that the two are opened concurrently.
		// Opening them in order could deadlock, since their writer may open either one first.
		file := lazyFile(sync.OnceValues(func() (*os.File, error) { return cli.Open(path) }))
		if isRegular(path) {
			opened, err := file()
			if err != nil {
				return err
			}
			defer cli.Close(opened)
		}
		inputs = append(inputs, r.input(path, file, &r.meter))
	}
	return work(inputs)
}

// lazyFile is a reader that opens its file on the first Read, and closes it at the end or on an error. The
// function must return the same file from every call.
type lazyFile func() (*os.File, error)

func (open lazyFile) Read(p []byte) (int, error) {
	file, err := open()
	if err != nil {
		return 0, err
	}
	n, err := file.Read(p)
	if err != nil {
		cli.Close(file)
	}
	return n, err
}

// isRegular reports whether path is a regular file, so that opening and reading it cannot wait for another
// program. It is also true for a missing file, which fails at once.
func isRegular(path string) bool {
	info, err := cli.Stat(path)
	return err != nil || info.Mode().IsRegular()
}
