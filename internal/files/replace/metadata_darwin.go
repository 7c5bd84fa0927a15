package replace

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// copyAttributes copies extended attributes, such as Finder's tags, from the old file to its temporary file,
// draft, and returns what a rename would still lose. Access lists and flags are not copied, only checked.
func copyAttributes(draft, old *os.File, info fs.FileInfo) loss {
	// The system sets these two by itself, and lets no program change them.
	matters := func(name string) bool { return name != "com.apple.provenance" && name != "com.apple.macl" }
	const keptFlags = unix.UF_NODUMP | unix.UF_HIDDEN
	want, oldErr := accessList(old)
	got, draftErr := accessList(draft)
	if status, ok := info.Sys().(*syscall.Stat_t); !ok || status.Flags&keptFlags != 0 ||
		oldErr != nil || draftErr != nil || !bytes.Equal(got, want) || !copyExtendedAttributes(draft, old, matters) {
		return losesMetadata
	}
	return losesNothing
}

// accessList returns a file's access list in the kernel's encoding, padded with zeros. It makes the system
// call directly, because x/sys has no wrapper for fgetattrlist.
func accessList(f *os.File) ([]byte, error) {
	const mostBytes = 4096 // a list has at most 128 entries of 24 bytes
	wanted := unix.Attrlist{Bitmapcount: unix.ATTR_BIT_MAP_COUNT, Commonattr: unix.ATTR_CMN_EXTENDED_SECURITY}
	list := make([]byte, mostBytes)
	_, _, errno := syscall.Syscall6(syscall.SYS_FGETATTRLIST,
		f.Fd(), uintptr(unsafe.Pointer(&wanted)), uintptr(unsafe.Pointer(&list[0])), mostBytes, 0, 0)
	if errno == 0 || errors.Is(errno, errors.ErrUnsupported) {
		return list, nil
	}
	return nil, errno
}
