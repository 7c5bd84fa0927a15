package output

import (
	"io/fs"
	"os"
	"os/signal"
	"slices"
	"time"
)

// fatal is set once, before any write.
var fatal struct {
	signals []os.Signal
	// witness is never read, so it shows for good that a signal has come.
	witness chan os.Signal
}

// AbandonOn makes each of signals remove the drafts of all writes under way, which then
// never return, and call die, which must end the process. It is called before any write.
func AbandonOn(signals []os.Signal, die func(os.Signal)) {
	if len(signals) == 0 { // which Notify would take for all
		return
	}
	received := make(chan os.Signal, 1)
	fatal.signals, fatal.witness = signals, make(chan os.Signal, 1)
	signal.Notify(received, signals...)
	signal.Notify(fatal.witness, signals...)
	go func() {
		cause := <-received
		run.Lock()
		for _, f := range run.drafts {
			f.removeDraft()
		}
		die(cause)
	}()
}

// YieldToSignal never returns if a signal given to [AbandonOn] has reached the process.
func YieldToSignal() {
	if fatal.witness == nil {
		return
	}
	// Stop returns only once the runtime has handed out the signals that it holds.
	unused := make(chan os.Signal, 1)
	signal.Notify(unused, fatal.signals...)
	signal.Stop(unused)
	if len(fatal.witness) > 0 {
		select {}
	}
}

// awaitInterrupt keeps a cut file from being published. Ctrl-C reaches the programs of a pipeline
// one by one, so the producer's death can read as the end of input before our own signal is here.
func awaitInterrupt(files []*file, inputs []fs.FileInfo) {
	const grace = 50 * time.Millisecond
	hasDraft := func(f *file) bool { return f.draft != nil }
	hasProducer := func(input fs.FileInfo) bool { return isPipe(input) || isDevice(input) }
	if !slices.ContainsFunc(files, hasDraft) {
		return
	}
	if slices.ContainsFunc(inputs, hasProducer) {
		time.Sleep(grace)
	}
	YieldToSignal()
}
