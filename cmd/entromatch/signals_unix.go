//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

// setUpSystemSignals ignores SIGPIPE, and returns the signals that end a run.
func setUpSystemSignals() (fatal []os.Signal) {
	// A write to a closed pipe then returns an error, and the command can end quietly with status 0, which
	// passes "set -o pipefail".
	signal.Ignore(syscall.SIGPIPE)
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT}
}
