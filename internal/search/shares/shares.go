// Package shares divides the search of a long text among goroutines.
package shares

import (
	"slices"
	"sync"
	"sync/atomic"
)

// smallest is the size of a share that takes about as long to search as a goroutine takes to wake.
const smallest = 1 << 20

// Pays reports whether text is long enough to divide among the workers.
func Pays(text []byte, workers int) bool { return workers > 1 && len(text) >= 2*smallest }

// Job is a text to divide.
type Job struct {
	// Length is that of the text, and Longest that of the longest hit.
	Length, Longest int
	Workers         int
}

// Sum returns the total of count over all shares. A share is the hits that start at from or later, and before to.
func (j Job) Sum(count func(from, to int) int) (total int) {
	for _, n := range onEach(j, count) {
		total += n
	}
	return total
}

// Append appends the hits of all shares to dst, in the order of the text.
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

// onEach returns the result of search on each share. The caller works too, and waits
// only for shares that have been taken, so a worker that wakes late costs nothing.
func onEach[Result any](j Job, search func(from, to int) Result) []Result {
	const sharesPerWorker = 8
	most := j.Length / max(smallest, j.Longest)
	results := make([]Result, max(1, min(min(j.Workers, most)*sharesPerWorker, most)))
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
