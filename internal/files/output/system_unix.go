//go:build unix

package output

import (
	"io/fs"
	"math"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// hashOf returns a value that is the same for all names of one file: its inode number.
func hashOf(info fs.FileInfo) uint64 {
	if status, ok := info.Sys().(*syscall.Stat_t); ok {
		return status.Ino
	}
	return 0
}

// closeCopy closes a duplicate of f's descriptor, and leaves f open. It returns the write errors that NFS
// reports only on a close.
func closeCopy(f *os.File) error {
	// f.Fd would switch a descriptor of the host program to blocking mode.
	raw, err := f.SyscallConn()
	if err != nil {
		return nil
	}
	_ = raw.Control(func(descriptor uintptr) {
		// If no duplicate can be made, any write error is left to the real close.
		if duplicate, noDuplicate := unix.FcntlInt(descriptor, unix.F_DUPFD_CLOEXEC, 0); noDuplicate == nil {
			err = unix.Close(duplicate)
		}
	})
	return err
}

// descriptorLimit returns how many files the process may have open, or 0 if it cannot tell.
func descriptorLimit() int {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) != nil {
		return 0
	}
	return int(min(limit.Cur, math.MaxInt32))
}
