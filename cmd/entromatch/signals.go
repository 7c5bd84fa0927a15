package main

import (
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/entromatch/entromatch/internal/files/output"
)

// abandonOnSignal installs handlers that, on a fatal signal, remove the outputs' temporary files and end the
// process, even while a read is blocked.
//
// The function that it returns gives a pending signal the chance to take effect. It returns at once if no
// fatal signal has arrived, and otherwise blocks until the process dies. It is also installed in
// run.BeforeChange, so that it is called before any output file is put in place.
func abandonOnSignal(run *output.Run) (dieIfSignalled func()) {
	// A signal that is ignored, as under nohup or in a script's background job, stays ignored.
	fatal := slices.DeleteFunc(setUpSystemSignals(), signal.Ignored)
	received, asked, allClear := make(chan os.Signal, 1), make(chan struct{}), make(chan struct{})
	notify(received, fatal)
	// Only this goroutine touches the handlers from here on. A call of Notify from another goroutine could
	// catch the signal that dieBySignal sends.
	go func() {
		for {
			select {
			case cause := <-received:
				if err := run.Abandon(); err != nil {
					printError(err)
				}
				dieBySignal(cause)
			case <-asked:
				if awaitDelivery(fatal); len(received) == 0 {
					allClear <- struct{}{}
				}
			}
		}
	}()
	dieIfSignalled = func() {
		asked <- struct{}{}
		<-allClear
	}
	run.BeforeChange = func(piped bool) {
		// Ctrl-C reaches the programs of a pipeline one by one. The producer may die first, which looks
		// like the end of input, so wait a little for this process's own signal.
		if piped {
			time.Sleep(50 * time.Millisecond)
		}
		dieIfSignalled()
	}
	return dieIfSignalled
}

// notify relays signals to c. It registers them one by one, because Notify with an empty list would relay
// all signals.
func notify(c chan<- os.Signal, signals []os.Signal) {
	for _, s := range signals {
		signal.Notify(c, s)
	}
}

// awaitDelivery returns once the runtime has delivered every pending signal to its channels. It relies on
// signal.Stop, which waits for that.
func awaitDelivery(signals []os.Signal) {
	unused := make(chan os.Signal, 1)
	notify(unused, signals)
	signal.Stop(unused)
}

// dieBySignal ends the process by sending it the received signal again, with the handler removed. A shell stops a
// loop only if the command died of the signal, and not if it merely exited.
func dieBySignal(received os.Signal) {
	const shellOffset = 128
	signal.Reset(received)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
		time.Sleep(time.Second)
	}
	// The process is still alive: Windows cannot send the signal, and the first process of a container is
	// immune to it. Exit with the status that a shell would report: 128 plus the signal's number.
	number, _ := received.(syscall.Signal)
	os.Exit(shellOffset + int(number))
}
