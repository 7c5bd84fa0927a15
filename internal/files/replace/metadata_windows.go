package replace

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// copyMetadata copies nothing on Windows. It compares the metadata of the two files, and returns what a
// rename would lose. Most files inherit their access list from their folder, and so have the same list as the
// temporary file.
func copyMetadata(draft, old *os.File, _ fs.FileInfo) loss {
	var ofDraft, ofOld windows.ByHandleFileInformation
	if windows.GetFileInformationByHandle(windows.Handle(draft.Fd()), &ofDraft) != nil ||
		windows.GetFileInformationByHandle(windows.Handle(old.Fd()), &ofOld) != nil {
		return losesMetadata
	}
	const keptAttributes = windows.FILE_ATTRIBUTE_HIDDEN | windows.FILE_ATTRIBUTE_SYSTEM |
		windows.FILE_ATTRIBUTE_COMPRESSED | windows.FILE_ATTRIBUTE_ENCRYPTED
	switch {
	case (ofDraft.FileAttributes^ofOld.FileAttributes)&keptAttributes != 0,
		!sameSecurity(draft, old, windows.DACL_SECURITY_INFORMATION):
		return losesMetadata
	case ofOld.NumberOfLinks != 1, hasOtherStreams(old), !sameSecurity(draft, old, windows.OWNER_SECURITY_INFORMATION):
		return losesIdentity
	}
	return losesNothing
}

// sameSecurity reports whether a and b agree in the given part of their security descriptors, or are both on
// a file system that has none.
func sameSecurity(a, b *os.File, part windows.SECURITY_INFORMATION) bool {
	ofA, errA := windows.GetSecurityInfo(windows.Handle(a.Fd()), windows.SE_FILE_OBJECT, part)
	ofB, errB := windows.GetSecurityInfo(windows.Handle(b.Fd()), windows.SE_FILE_OBJECT, part)
	if errA != nil || errB != nil {
		return errors.Is(errA, errors.ErrUnsupported) && errors.Is(errB, errors.ErrUnsupported)
	}
	return ofA.String() == ofB.String()
}

// hasOtherStreams reports whether f has alternate data streams, such as the note of where it was downloaded
// from.
func hasOtherStreams(f *os.File) bool {
	entries := make([]byte, 4096)
	err := windows.GetFileInformationByHandleEx(windows.Handle(f.Fd()), windows.FileStreamInfo,
		&entries[0], uint32(len(entries)))
	// An entry starts with the offset of the next one. FAT has no streams, and fails the call.
	return errors.Is(err, windows.ERROR_MORE_DATA) || err == nil && binary.LittleEndian.Uint32(entries) != 0
}
