package seqrun

import (
	"bufio"
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/output"
)

// Write opens the outputs at paths, and calls fill() with a buffer for each. If that fails, no file changes,
// but a pipe or standard output still gets all that was written before the error.
func (r *Runner) Write(paths []string, fill func([]*bufio.Writer) error) error {
	defer r.bar.Clear()
	settings := output.Settings{Level: r.Level, Threads: r.Reading.Workers, Immediate: r.Reading.Live}
	return cli.WriteFiles(r.outputs, paths, slices.Concat(r.Paths, r.Others), settings, fill)
}

// NewFan returns a group of further outputs, numbered from 0 to count-1, each of which is created when it is
// first used. pathOf gives their paths. The parameter like is a path whose extension decides their compression.
// NewFan must be called inside [Runner.Write], and makes [Runner.Each] search the files one at a time.
func (r *Runner) NewFan(count int, like string, pathOf func(int) string) (*output.Fan, error) {
	r.sequential = true // a Fan is not safe for concurrent use
	return r.outputs.NewFan(count, like, pathOf, output.Settings{
		Inputs: cli.Existing(slices.Concat(r.Paths, r.Others)), Level: r.Level, Threads: r.Reading.Workers,
	})
}

// WriteRecord writes FASTQ, or FASTA if quality is nil. It warns once if a run writes both.
func (r *Runner) WriteRecord(out *bufio.Writer, header, sequence, quality []byte) error {
	const fasta, fastq = 1, 2 // the bits of r.formatsWritten
	format := uint32(fastq)
	if quality == nil {
		format = fasta
	}
	if r.formatsWritten.Load()&format == 0 {
		before := r.formatsWritten.Or(format)
		if before != 0 && before&format == 0 {
			r.Warn("the output has both FASTA and FASTQ records, which few programs can read from one file")
		}
	}
	return fastx.Write(out, header, sequence, quality, r.LineWidth)
}

// FlushIfImmediate flushes outs under --immediate-output, which sets r.Reading.Live, and otherwise does nothing.
func (r *Runner) FlushIfImmediate(outs []*bufio.Writer) (err error) {
	for i := 0; r.Reading.Live && i < len(outs); i++ {
		err = cmp.Or(err, outs[i].Flush())
	}
	return err
}
