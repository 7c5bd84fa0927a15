// Package seqrun runs a command for sequences: it opens the inputs, searches several at once, writes
// the outputs in order, and shows progress and warnings.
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
	// Paths are the sequence files, and Others the further inputs, such as lists. None is ever written.
	Paths, Others []string
	// Output is the main one.
	Output           string
	Reading          stream.Reading
	Level, LineWidth int
	Quiet, SkipCheck bool
}

// Runner is one run of a command.
type Runner struct {
	Settings
	outputs        *output.Run
	bar            *cli.Progress
	inTurn         bool // the files are searched one at a time
	meter          cli.Meter
	formatsWritten atomic.Uint32
}

// New finds a missing file before any work is done, unless it is told to skip that.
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

// NewProgress returns a bar that a quiet run does not show.
func (r *Runner) NewProgress(title string) *cli.Progress {
	bar := cli.NewProgress(title)
	bar.Visible = bar.Visible && !r.Quiet
	return bar
}

// Warn prints a warning, unless the command is to be quiet.
func (r *Runner) Warn(message string) {
	if !r.Quiet {
		r.bar.Clear()
		cli.Warn(message)
	}
}

// totalSize is -1 if an input is no regular file.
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
