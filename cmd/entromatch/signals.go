package main

import (
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/entromatch/entromatch/internal/files/output"
)

// cleanUpOnSignal leaves no temporary file behind, even while a read is blocked.
func cleanUpOnSignal() {
	fatal := slices.DeleteFunc(setUpSystemSignals(), signal.Ignored) // as under nohup, or in a script's background job
	output.AbandonOn(fatal, dieOf)
}

// dieOf ends the process by the signal itself, as a shell stops a loop only for that.
func dieOf(received os.Signal) {
	const shellOffset = 128
	signal.Reset(received)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
		time.Sleep(time.Second)
	}
	// Windows cannot send it, and a container's first process is immune.
	number, _ := received.(syscall.Signal)
	os.Exit(shellOffset + int(number))
}
