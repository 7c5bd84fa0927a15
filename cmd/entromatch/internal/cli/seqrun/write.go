package seqrun

import (
	"bufio"
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/output"
)

// Write gives fill a buffer for each of paths. If fill fails, a stream still gets all up to the fault.
func (r *Runner) Write(paths []string, fill func([]*bufio.Writer) error) error {
	defer r.bar.Clear()
	settings := output.Settings{Level: r.Level, Threads: r.Reading.Workers, Immediate: r.Reading.Live}
	return cli.WriteFiles(r.outputs, paths, slices.Concat(r.Paths, r.Others), settings, fill)
}

// NewFan is called inside Write, for more outputs that are made as they are needed.
func (r *Runner) NewFan(count int, like string, pathOf func(int) string) (*output.Fan, error) {
	r.inTurn = true // a fan is for one goroutine
	return r.outputs.NewFan(count, like, pathOf, output.Settings{Inputs: cli.Existing(slices.Concat(r.Paths, r.Others)), Level: r.Level, Threads: r.Reading.Workers})
}

// WriteRecord writes FASTQ, or FASTA if quality is nil. It warns once if a run writes both.
func (r *Runner) WriteRecord(out *bufio.Writer, header, sequence, quality []byte) error {
	const fasta, fastq = 1, 2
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

// Flush sends what has been written on its way, if the output is to be immediate.
func (r *Runner) Flush(outs []*bufio.Writer) (err error) {
	for i := 0; r.Reading.Live && i < len(outs); i++ {
		err = cmp.Or(err, outs[i].Flush())
	}
	return err
}
