package seqflags

import (
	"cmp"
	"io"
	"os"

	"github.com/entromatch/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/input"
	"github.com/entromatch/entromatch/internal/scan"
)

// Input is an open sequence file, and how to read it.
type Input struct {
	Reader io.Reader
	How    scan.Reading
}

// Read calls read on a sequence file, and names the file in an error.
func (f *Files) Read(path string, read func(Input) error) error { return f.read(path, &f.meter, read) }

// ReadOthers is Read for each of some further inputs in turn, under a bar of their own.
func (f *Files) ReadOthers(title string, paths []string, read func(Input) error) (err error) {
	searching := f.bar
	f.bar = cli.NewProgress(title)
	f.bar.InBytes, f.bar.Visible = true, f.bar.Visible && !f.Quiet
	defer func() {
		f.bar.Clear()
		f.bar = searching
	}()
	meter := cli.Meter{Bar: f.bar}
	meter.Total, err = totalSize(paths)
	for i := 0; i < len(paths) && err == nil; i++ {
		err = f.read(paths[i], &meter, read)
	}
	return err
}

func (f *Files) read(path string, meter *cli.Meter, read func(Input) error) error {
	how := scan.Reading{Workers: f.Threads, GuessLength: f.guessLength, Immediate: f.Immediate}
	if !f.Quiet {
		how.Warn = func(w scan.Warning) {
			if w.AboutFile {
				w.Problem = cli.DisplayName(path) + ": " + w.Problem
			}
			f.WarnOf(w)
		}
	}
	if twin := f.twins[path]; twin != nil {
		how.Ready = twin.Ready
		return cli.InFile(path, read(Input{meter.Of(twin), how}))
	}
	return cli.ReadFile(path, func(file *os.File) error { return read(Input{meter.Of(file), how}) })
}

// ReadInStep prepares for two files to be read side by side. If both are pipes, it opens them
// both at once, as their writer may open them in either order.
func (f *Files) ReadInStep(first, second string) {
	if isRegular(first) || isRegular(second) {
		return
	}
	twins := input.NewTwins()
	f.twins = map[string]*input.Twin{first: twins[0], second: twins[1]}
	for path, twin := range f.twins {
		// After an error the process ends, so nothing waits for these.
		go func() {
			var end error
			openErr := cli.ReadFile(path, func(file *os.File) error {
				end = twin.Fill(file)
				return nil
			})
			twin.End(cmp.Or(openErr, end))
		}()
	}
}

// isRegular also holds for a missing file, which keeps nobody waiting either.
func isRegular(path string) bool {
	info, err := cli.Stat(path)
	return err != nil || info.Mode().IsRegular()
}

// ID returns the name in a header line.
func (f *Files) ID(line []byte) []byte {
	if f.idOf != nil {
		return f.idOf(fastx.Trim(line))
	}
	return fastx.ID(fastx.Trim(line))
}

var flagNames = map[scan.Setting]string{
	scan.IgnoreCase: "-i (--ignore-case)", scan.Degenerate: "-d (--degenerate)", scan.SequenceType: "-t (--seq-type)",
	scan.AmbiguousText: "--ambiguous-text", scan.Mismatches: "-m (--max-mismatch)", scan.PlusOnly: "-P (--only-positive-strand)",
	scan.MinLength: "--min-length", scan.MaxLength: "--max-length",
}
