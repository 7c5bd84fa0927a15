package output

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"slices"
	"syscall"
)

// Error is a failure to write an output. It lets a caller tell such a failure from a problem with an input.
type Error struct {
	Path  string
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("write %s: %v", e.Path, e.Cause) }

func (e *Error) Unwrap() error { return e.Cause }

// failure wraps err in an Error for path, or returns nil if err is nil. It drops any path in err, which may
// be that of a temporary file.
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

// Failure implements pipes.Pipe.
func (f *file) Failure(cause error) error { return &Error{f.path, cause} }

// cannotWrite returns the error for a file that could not be opened or set up, or nil if err is nil.
func (f *file) cannotWrite(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", f.path, errors.Unwrap(failure(f.path, err)))
}

func (f *file) sharedByTwo() error {
	return fmt.Errorf("two outputs go to %s: they need files of their own", f.path)
}

// AmongOthers turns a closed-pipe error into one that [IsClosedPipe] does not accept, and returns any other
// error unchanged. It is for a run with several outputs, where a closed pipe leaves the others incomplete.
func AmongOthers(err error) error {
	var failed *Error
	if IsClosedPipe(err) && errors.As(err, &failed) {
		return &Error{failed.Path, errors.New("the pipe was closed, so the other outputs are not complete")}
	}
	return err
}

// IsClosedPipe reports whether err means only that a pipe's reader has gone. For joined errors, that must be
// true of every one.
func IsClosedPipe(err error) bool { return isClosedPipe(err, runtime.GOOS) }

func isClosedPipe(err error, system string) bool {
	var joined interface{ Unwrap() []error }
	if errors.As(err, &joined) {
		return !slices.ContainsFunc(joined.Unwrap(), func(part error) bool { return !isClosedPipe(part, system) })
	}
	var number syscall.Errno
	if !errors.As(err, &number) {
		return false
	}
	if system == "windows" {
		// These are ERROR_BROKEN_PIPE, ERROR_NO_DATA and ERROR_PIPE_NOT_CONNECTED.
		const brokenPipe, noData, pipeNotConnected = 109, 232, 233
		return number == brokenPipe || number == noData || number == pipeNotConnected
	}
	return number == syscall.EPIPE
}
