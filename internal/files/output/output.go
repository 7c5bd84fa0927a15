// Package output writes files as a shell's > would, but so that a file changes only
// once its new content is whole. It never writes over an input.
package output

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// StandardOutput is the file name for standard output.
const StandardOutput = "-"

// Settings are the same for all the files of a run.
type Settings struct {
	// Inputs are never written.
	Inputs []fs.FileInfo
	// Level is that of compression, or 0 or less for the format's default.
	Level int
	// Threads is how many goroutines compress.
	Threads int
	// Immediate makes the flush of a stream's buffer pass through its compression too.
	Immediate bool
}

// Write is [WriteBuffered] for a caller that needs only writers.
func Write(paths []string, s Settings, fill func([]io.Writer) error) error {
	return WriteBuffered(paths, s, func(buffers []*bufio.Writer) error {
		writers := make([]io.Writer, len(buffers))
		for i, buffer := range buffers {
			writers[i] = buffer
		}
		return fill(writers)
	})
}

// WriteBuffered gives fill a buffer for each path, and changes the files only if all went well.
// It makes missing folders, and compresses as a name's ending asks. A device, a pipe
// and standard output are written as fill goes, and get all that came before a fault.
// The buffers are for one goroutine at a time.
//
// A closed pipe satisfies [IsClosedPipe] only if it is the sole output, so that nothing is lost by taking that for an end.
func WriteBuffered(paths []string, s Settings, fill func([]*bufio.Writer) error) error {
	err := write(paths, s, fill)
	if len(paths) > 1 {
		return AmongOthers(err)
	}
	return err
}

// AmongOthers turns a closed pipe into a failure, for a run that has more to write elsewhere.
func AmongOthers(err error) error {
	var failed *Error
	if IsClosedPipe(err) && errors.As(err, &failed) {
		return &Error{failed.Path, errors.New("the pipe was closed, so the other outputs are not complete")}
	}
	return err
}

func write(paths []string, s Settings, fill func([]*bufio.Writer) error) error {
	files := make([]*file, len(paths))
	chains := make([]*chain, len(paths))
	buffers := make([]*bufio.Writer, len(paths))
	for i, path := range paths {
		format, err := formatOf(path, s.Level)
		if err != nil {
			return err
		}
		if files[i], err = create(path, s.Inputs); err != nil {
			return err
		}
		defer files[i].release()
		chains[i] = newChain(files[i], format, s)
		buffers[i] = chains[i].buffer
	}
	pipes, err := openPipes(chains)
	if err != nil {
		return err
	}
	err = fill(buffers)
	// From here on nothing waits for a reader before all the pipes can be ended.
	pipes.stopPacing()
	for _, c := range chains {
		err = cmp.Or(err, c.end(err == nil))
	}
	if err := cmp.Or(err, pipes.close()); err != nil {
		return err
	}
	for _, f := range files {
		if err := f.sync(); err != nil {
			return err
		}
	}
	awaitInterrupt(files, s.Inputs)
	return publish(files)
}

// Error is a failure of the output, which is no input's fault.
type Error struct {
	Path  string
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("write %s: %v", e.Path, e.Cause) }

func (e *Error) Unwrap() error { return e.Cause }

// failure reports err under a file's final name.
func failure(path string, err error) error {
	var withPath *fs.PathError
	if errors.As(err, &withPath) {
		err = withPath.Err
	}
	if err == nil {
		return nil
	}
	return &Error{path, err}
}
