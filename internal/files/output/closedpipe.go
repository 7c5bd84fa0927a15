package output

import (
	"errors"
	"runtime"
	"slices"
	"syscall"
)

// IsClosedPipe reports whether all that err says is that a pipe's reader has gone.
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
		const brokenPipe, noData, pipeNotConnected = 109, 232, 233
		return number == brokenPipe || number == noData || number == pipeNotConnected
	}
	return number == syscall.EPIPE
}
