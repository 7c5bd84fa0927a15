//go:build !unix

package output

import (
	"io/fs"
	"math"
	"os"
)

// hashOf returns a value that is the same for all names of one file, until that file is changed. FileInfo
// does not expose a file's number on this system, so hashOf uses the size and the modification time.
func hashOf(info fs.FileInfo) uint64 {
	if !info.Mode().IsRegular() {
		return 0
	}
	return uint64(info.Size()) ^ uint64(info.ModTime().UnixNano())
}

// closeCopy does nothing on this system. On Unix it collects the write errors that only a close reports.
func closeCopy(*os.File) error { return nil }

// descriptorLimit returns how many files the process may have open. No limit is known on this system.
func descriptorLimit() int { return math.MaxInt }
