//go:build unix && !linux && !darwin

package replace

import (
	"io/fs"
	"os"
)

// copyAttributes cannot see access lists here, so it lets only an index be renamed over.
func copyAttributes(_, _ *os.File, _ fs.FileInfo) loss { return losesIdentity }
