//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

func setUpSystemSignals(fatal chan<- os.Signal) {
	// A closed pipe then gives an error, and a quiet end that passes "set -o pipefail".
	signal.Ignore(syscall.SIGPIPE)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(fatal, syscall.SIGHUP)
	}
}
