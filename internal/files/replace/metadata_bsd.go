//go:build unix && !linux && !darwin

package replace

import (
	"io/fs"
	"os"
)

// copyAttributes cannot read access lists on this system. It always reports a loss, so that files are copied
// into, and only an index is replaced by renaming.
func copyAttributes(_, _ *os.File, _ fs.FileInfo) loss { return losesIdentity }
