//go:build !unix && !windows

package replace

import (
	"io/fs"
	"os"
)

// copyMetadata cannot read a file's metadata on this system. It always reports a loss, so that new content
// is copied into the old file. Only an index (see IndexSignature) is replaced by renaming.
func copyMetadata(_, _ *os.File, _ fs.FileInfo) loss { return losesIdentity }
