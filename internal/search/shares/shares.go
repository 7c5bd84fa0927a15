// Package shares divides the search of a long text among goroutines.
//
// A share is a range of offsets [from, to), and owns the hits that start in that range, even if they end beyond
// it. A [Job] describes the text. [Job.Sum] and [Append] run a function on each share, and combine the results.
package shares

import (
	"slices"
	"sync"
	"sync/atomic"
)

// minShareSize is the smallest size of a share, in bytes. Searching this much takes about as long as
// waking a goroutine.
const minShareSize = 1 << 20

// Pays reports whether a parallel search is worthwhile: there must be more than one worker, and enough text
// for two shares.
func Pays(text []byte, workers int) bool { return workers > 1 && len(text) >= 2*minShareSize }

// Job describes a search that is to be divided into shares.
type Job struct {
	// Length is the length of the text, and Longest is the length of the longest possible hit.
	Length, Longest int
	// Workers is the most goroutines that may search at once, including the caller's.
	Workers int
}

// Sum calls count concurrently for each share, and returns the sum of the results. count must return the
// number of hits that start in [from, to). For the last share, to is j.Length+1.
func (j Job) Sum(count func(from, to int) int) (total int) {
	for _, n := range onEach(j, count) {
		total += n
	}
	return total
}

// Append calls find concurrently for each share, and appends the results to dst in the order of the text.
// find must return the hits that start in [from, to). For the last share, to is j.Length+1.
func Append[Hit any](dst []Hit, j Job, find func(from, to int) []Hit) []Hit {
	parts, total := onEach(j, find), 0
	for _, part := range parts {
		total += len(part)
	}
	dst = slices.Grow(dst, total)
	for _, part := range parts {
		dst = append(dst, part...)
	}
	return dst
}

// onEach calls search for each share, and returns the results in the order of the text. Each worker
// repeatedly claims the next share, and the calling goroutine is one of the workers. The caller waits for the
// shares and not for the goroutines, so a goroutine that starts too late to claim a share delays nothing.
func onEach[Result any](j Job, search func(from, to int) Result) []Result {
	const sharesPerWorker = 8
	maxShares := j.Length / max(minShareSize, j.Longest)
	results := make([]Result, max(1, min(min(j.Workers, maxShares)*sharesPerWorker, maxShares)))
	size := j.Length / len(results)
	var taken atomic.Int64
	var unfinished sync.WaitGroup
	unfinished.Add(len(results))
	work := func() {
		for i := int(taken.Add(1)) - 1; i < len(results); i = int(taken.Add(1)) - 1 {
			to := (i + 1) * size
			if i == len(results)-1 {
				to = j.Length + 1 // the empty pattern also occurs at the very end
			}
			results[i] = search(i*size, to)
			unfinished.Done()
		}
	}
	for range min(j.Workers, len(results)) - 1 {
		go work()
	}
	work()
	unfinished.Wait()
	return results
}
