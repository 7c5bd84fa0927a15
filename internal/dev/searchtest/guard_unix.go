//go:build linux || darwin

package searchtest

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// Guarded returns at least size writable bytes that lie between two guard pages. Any access to a guard page
// faults, which catches code that reads outside its slice. The memory is unmapped when the test ends.
func Guarded(tb testing.TB, size int) []byte {
	tb.Helper()
	page := os.Getpagesize()
	size = (size + page - 1) / page * page
	all, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = unix.Munmap(all) })
	inner := all[page : page+size : page+size]
	if err := unix.Mprotect(inner, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		tb.Fatal(err)
	}
	return inner
}
