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
	return stream.Input{Reader: meter.Of(source), Name: cli.DisplayName(path), IsPipe: !isRegular(path), Reading: r.Reading}
}

// read calls work on a sequence file, and names the file in an error.
func (r *Runner) read(path string, meter *cli.Meter, work func(stream.Input) error) error {
	return cli.ReadFile(path, func(file *os.File) error {
		in := r.input(path, file, meter)
		in.File = file
		return work(in)
	})
}

// LoadReference reads the files of a reference, and indexes those that need it. Each step has a bar of its own.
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
	return b.Build(r.Reading.Workers, func(done, total int) { r.bar.Steps(done/(total/100+1), 100) })
}

// ReadMates calls work on the two files of a pair, or on one that has the mates in turns.
func (r *Runner) ReadMates(paths []string, work func([]stream.Input) error) error {
	if len(paths) == 1 {
		return r.read(paths[0], &r.meter, func(in stream.Input) error { return work([]stream.Input{in}) })
	}
	return r.readTwo([2]string(paths), work)
}

func (r *Runner) readTwo(paths [2]string, work func([]stream.Input) error) error {
	var inputs []stream.Input
	for _, path := range paths {
		// Two named pipes are opened side by side as they are first read, since their writer may open either first.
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

// isRegular also holds for a missing file, which keeps nobody waiting either.
func isRegular(path string) bool {
	info, err := cli.Stat(path)
	return err != nil || info.Mode().IsRegular()
}
