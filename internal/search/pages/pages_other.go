//go:build !linux

package pages

// Outside Linux these functions do nothing, so all tables are ordinary slices on Go's heap.

func preferHuge([]byte) {}

func mapAnonymous(int) (memory []byte, unmap func()) { return nil, nil }

func discard([]byte) {}
