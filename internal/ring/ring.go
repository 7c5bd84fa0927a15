// Package ring runs jobs on several goroutines, and hands them back in the order in which they were started.
package ring

import (
	"sync"

	"github.com/entromatch/entromatch/internal/group"
)

// Ring holds a fixed number of jobs, whose memory is used again. One goroutine fills the [Ring.Next] job,
// starts it, and later takes it back. No goroutine runs while no job is under way, so there is nothing to close.
type Ring[Job any] struct {
	work           func(*Job)
	slots          []slot[Job]
	running        chan struct{} // a semaphore
	started, taken int
}

type slot[Job any] struct {
	job  Job
	busy sync.WaitGroup
}

// New returns a ring of size jobs, of which at most workers run at once.
func New[Job any](size, workers int, work func(*Job)) *Ring[Job] {
	return &Ring[Job]{work: work, slots: make([]slot[Job], size), running: make(chan struct{}, workers)}
}

func (r *Ring[Job]) at(count int) *slot[Job] { return &r.slots[count%len(r.slots)] }

// Len returns how many jobs have been started and not taken.
func (r *Ring[Job]) Len() int { return r.started - r.taken }

// Full reports whether a job must be taken before there is a next one.
func (r *Ring[Job]) Full() bool { return r.Len() == len(r.slots) }

// Next returns the job that Start will start, as its last use left it. The ring must not be full.
func (r *Ring[Job]) Next() *Job { return &r.at(r.started).job }

// Start hands the next job to a goroutine.
func (r *Ring[Job]) Start() {
	s := r.at(r.started)
	r.started++
	group.Go(&s.busy, func() {
		r.running <- struct{}{}
		r.work(&s.job)
		<-r.running
	})
}

// Oldest returns the job that Take will return, which may still be running. The ring must not be empty.
func (r *Ring[Job]) Oldest() *Job { return &r.at(r.taken).job }

// Take waits for the oldest job. It is the caller's until Next returns it again.
func (r *Ring[Job]) Take() *Job {
	s := r.at(r.taken)
	s.busy.Wait()
	r.taken++
	return &s.job
}

// Drop waits for the jobs that are left, and forgets them.
func (r *Ring[Job]) Drop() {
	for r.Len() > 0 {
		r.Take()
	}
}
