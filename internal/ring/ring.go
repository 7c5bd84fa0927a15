// Package ring runs jobs on several goroutines, and hands them back in the order in which they were started.
package ring

import (
	"sync"

	"github.com/entromatch/entromatch/internal/group"
)

// Ring is a circular queue with a fixed number of jobs, whose memory is reused. A single goroutine calls
// its methods: it fills in the job that [Ring.Next] returns, calls [Ring.Start], and later gets the
// finished job from [Ring.Take]. Each started job has a goroutine of its own, which ends with the job, so a
// Ring needs no closing.
type Ring[Job any] struct {
	work           func(*Job)
	slots          []slot[Job]
	running        chan struct{} // a semaphore that limits how many jobs run at once
	started, taken int           // the numbers of calls of Start and Take
}

type slot[Job any] struct {
	job  Job
	busy sync.WaitGroup
}

// New returns a ring of size jobs. It calls work for each job that is started, for at most workers jobs at
// once.
func New[Job any](size, workers int, work func(*Job)) *Ring[Job] {
	return &Ring[Job]{work: work, slots: make([]slot[Job], size), running: make(chan struct{}, workers)}
}

func (r *Ring[Job]) at(count int) *slot[Job] { return &r.slots[count%len(r.slots)] }

// Len returns how many jobs have been started and not taken.
func (r *Ring[Job]) Len() int { return r.started - r.taken }

// Full reports whether all jobs are in use, so that Take must be called before Next or Start.
func (r *Ring[Job]) Full() bool { return r.Len() == len(r.slots) }

// Next returns the job that Start will start. The job still has the contents of its last use. The ring must
// not be full.
func (r *Ring[Job]) Next() *Job { return &r.at(r.started).job }

// Start runs the job that Next returns in a new goroutine, and does not wait for it. The ring must not be
// full.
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

// Take waits for the oldest job to finish, and returns it. The caller may use the job until Next returns it
// again. The ring must not be empty.
func (r *Ring[Job]) Take() *Job {
	s := r.at(r.taken)
	s.busy.Wait()
	r.taken++
	return &s.job
}

// Drop waits for all started jobs to finish, and discards them, which leaves the ring empty.
func (r *Ring[Job]) Drop() {
	for r.Len() > 0 {
		r.Take()
	}
}
