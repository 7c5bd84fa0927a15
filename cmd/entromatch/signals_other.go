//go:build !unix

package main

import (
	"os"
	"syscall"
)

// setUpSystemSignals returns the signals that end a run.
func setUpSystemSignals() (fatal []os.Signal) { return []os.Signal{os.Interrupt, syscall.SIGTERM} }
