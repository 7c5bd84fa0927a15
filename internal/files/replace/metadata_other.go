//go:build !unix && !windows

package replace

import (
	"io/fs"
	"os"
)

// copyMetadata cannot see a file's metadata here, so it lets only an index be renamed over.
func copyMetadata(_, _ *os.File, _ fs.FileInfo) loss { return losesIdentity }
