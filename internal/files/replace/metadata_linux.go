package replace

import (
	"io/fs"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// copyAttributes copies access lists and user attributes from the old file to its temporary file, draft, and
// returns what a rename would still lose. It ignores the labels that the system gives every file.
func copyAttributes(draft, old *os.File, _ fs.FileInfo) loss {
	const accessList = "system.posix_acl_access"
	if isMountPoint(old) {
		return cannotRename
	}
	// The temporary file has inherited its folder's default access list, which the old file may not have.
	_ = unix.Fremovexattr(int(draft.Fd()), accessList)
	if _, err := attribute(int(draft.Fd()), accessList); err == nil {
		return losesMetadata
	}
	matters := func(name string) bool {
		return strings.HasSuffix(name, "_acl") || name == accessList || strings.HasPrefix(name, "user.")
	}
	if !copyExtendedAttributes(draft, old, matters) {
		return losesMetadata
	}
	return losesNothing
}

// isMountPoint reports whether f is mounted on its own, as a file may be in a container. Before Linux 5.8 it
// is always false.
func isMountPoint(f *os.File) bool {
	var status unix.Statx_t
	err := unix.Statx(int(f.Fd()), "", unix.AT_EMPTY_PATH, 0, &status)
	return err == nil && status.Attributes&unix.STATX_ATTR_MOUNT_ROOT != 0
}
