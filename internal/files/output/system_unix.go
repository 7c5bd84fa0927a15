//go:build unix

package output

import (
	"io/fs"
	"math"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// hashOf is the same for all names of one file.
func hashOf(info fs.FileInfo) uint64 {
	if status, ok := info.Sys().(*syscall.Stat_t); ok {
		return status.Ino
	}
	return 0
}

// closeCopy gets the failed writes that NFS reports only at a close, and leaves f open.
func closeCopy(f *os.File) error {
	// f.Fd would switch a descriptor of the host program to blocking mode.
	raw, err := f.SyscallConn()
	if err != nil {
		return nil
	}
	_ = raw.Control(func(descriptor uintptr) {
		// Without a duplicate, a failure is left to the real close.
		if duplicate, noDuplicate := unix.FcntlInt(descriptor, unix.F_DUPFD_CLOEXEC, 0); noDuplicate == nil {
			err = unix.Close(duplicate)
		}
	})
	return err
}

// descriptorLimit returns how many files the process may have open.
func descriptorLimit() int {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) != nil {
		return 0
	}
	return int(min(limit.Cur, math.MaxInt32))
}
