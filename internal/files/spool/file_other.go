//go:build !windows

package spool

import "os"

// createFile returns a temporary file that disappears when it is closed, even if the process is killed.
func createFile() (*os.File, error) {
	f, err := os.CreateTemp("", filePrefix)
	if err == nil {
		_ = os.Remove(f.Name())
	}
	return f, err
}
