// Package group starts goroutines that can be waited for.
package group

import "sync"

// Go runs work in a new goroutine that wg waits for. It stands in for sync.WaitGroup.Go, which Go 1.24
// lacks.
func Go(wg *sync.WaitGroup, work func()) {
	wg.Add(1)
	go func() {
		defer wg.Done()
		work()
	}()
}
