//go:build unix

package replace

import (
	"io/fs"
	"os"
	"syscall"
)

// copyMetadata gives the temporary file, draft, the old file's owner, group, permissions and attributes, as far as
// it can. It returns what a rename would still lose.
func copyMetadata(draft, old *os.File, info fs.FileInfo) loss {
	status, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return losesMetadata
	}
	lost := losesNothing
	if status.Nlink > 1 {
		lost = losesIdentity
	}
	if draft.Chown(int(status.Uid), int(status.Gid)) != nil {
		lost = losesIdentity
		if draft.Chown(-1, int(status.Gid)) != nil {
			return losesMetadata // the old permissions would open the temporary file to another group
		}
	}
	_ = draft.Chmod(info.Mode().Perm()) // some file systems have no permissions
	// The attributes come last, because a chmod can rewrite an access list.
	return max(lost, copyAttributes(draft, old, info))
}
