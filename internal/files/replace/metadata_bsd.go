//go:build unix && !linux && !darwin

package replace

import (
	"io/fs"
	"os"
)

// copyAttributes cannot read access lists on this system. It always reports a loss, so that new content is
// copied into the old file. Only an index (see IndexSignature) is replaced by renaming.
func copyAttributes(_, _ *os.File, _ fs.FileInfo) loss { return losesIdentity }
