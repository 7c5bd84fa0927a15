//go:build !linux && !darwin

package searchtest

import "testing"

// Guarded skips the test, because guard pages are implemented only for Linux and macOS.
func Guarded(tb testing.TB, _ int) []byte {
	tb.Helper()
	tb.Skip("no guard pages on this system")
	return nil
}
