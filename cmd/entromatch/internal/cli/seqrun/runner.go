// Package seqrun runs a subcommand on FASTA and FASTQ files: it opens the inputs, searches several at once,
// writes the outputs in order, and shows progress and warnings.
//
// A subcommand gets a [Runner] from package seqflags. It calls [Runner.Write] to open the outputs, and
// inside that call [Runner.Each] for single reads or [Runner.ReadMates] for pairs.
//
// [Runner.Each] may search several files at once. It is a file's turn once all earlier files are finished.
// Until then the file's output is buffered (each.go), and its memory for long records is limited
// (longrecords.go).
package seqrun

import (
	"os"
	"sync/atomic"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Settings are what the user has asked for.
type Settings struct {
	// Paths are the sequence files, and Others the other inputs, such as pattern lists. No output may
	// overwrite any of them.
	Paths, Others []string
	// Output is the path of the main output, from -o.
	Output           string
	Reading          stream.Reading
	Level, LineWidth int // the compression level (0: the default), and the width of FASTA lines (0: one line)
	Quiet, SkipCheck bool
}

// Runner is one run of a command.
type Runner struct {
	Settings
	outputs        *output.Run
	bar            *cli.Progress
	sequential     bool // the files are searched one at a time
	meter          cli.Meter
	formatsWritten atomic.Uint32 // a bit each for FASTA and FASTQ: see WriteRecord
}

// New returns a runner that writes its files through outputs. Unless s.SkipCheck is set, it fails if a
// sequence file is missing, before any work is done.
func New(outputs *output.Run, s Settings) (_ *Runner, err error) {
	r := &Runner{Settings: s, outputs: outputs}
	if !s.Quiet {
		r.Reading.OnWarning = scan.Once(func(w scan.Warning) { r.Warn(cli.FlagNames.OfWarning(w)) })
	}
	r.bar = r.NewProgress("searching")
	r.bar.InBytes = true
	// A bar between rows on one terminal would garble both.
	r.bar.Visible = r.bar.Visible && (s.Output != cli.StandardStream || !cli.IsTerminal(os.Stdout))
	r.meter = cli.Meter{Bar: r.bar, Total: -1}
	if !s.SkipCheck {
		r.meter.Total, err = totalSize(s.Paths)
	}
	return r, err
}

// NewProgress returns a progress bar, which is hidden under --quiet.
func (r *Runner) NewProgress(title string) *cli.Progress {
	bar := cli.NewProgress(title)
	bar.Visible = bar.Visible && !r.Quiet
	return bar
}

// Warn clears the progress bar and prints a warning. Under --quiet it does nothing.
func (r *Runner) Warn(message string) {
	if !r.Quiet {
		r.bar.Clear()
		cli.Warn(message)
	}
}

// totalSize returns the sum of the files' sizes, or -1 if one of them is not a regular file.
func totalSize(paths []string) (total int64, err error) {
	known := true
	for _, path := range paths {
		info, err := cli.Stat(path)
		if err != nil {
			return 0, err
		}
		total += info.Size()
		known = known && info.Mode().IsRegular()
	}
	if !known {
		return -1, nil
	}
	return total, nil
}
