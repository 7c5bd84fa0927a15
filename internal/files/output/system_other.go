//go:build !unix

package output

import (
	"io/fs"
	"math"
	"os"
)

// hashOf is the same for all names of one file, until that is published. A file's number is hidden here.
func hashOf(info fs.FileInfo) uint64 {
	if !info.Mode().IsRegular() {
		return 0
	}
	return uint64(info.Size()) ^ uint64(info.ModTime().UnixNano())
}

func closeCopy(*os.File) error { return nil }

func descriptorLimit() int { return math.MaxInt }
