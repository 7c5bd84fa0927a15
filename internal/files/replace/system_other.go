//go:build !linux

package replace

import (
	"errors"
	"io/fs"
	"os"
)

// Unnamed files and preallocation are used only on Linux. The callers of these three have fallbacks.

func createUnnamed(string, fs.FileMode) *os.File { return nil }

func link(*os.File, string) error { return errors.ErrUnsupported }

func allocate(*os.File, int64) error { return errors.ErrUnsupported }
