package replace

import (
	"io/fs"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// createUnnamed creates a file without a name in folder (O_TMPFILE). It returns nil if that fails, or if
// there is no /proc, through which link must name the file later.
func createUnnamed(folder string, permissions fs.FileMode) *os.File {
	f, err := os.OpenFile(folder, os.O_RDWR|unix.O_TMPFILE, permissions)
	if err != nil {
		return nil
	}
	info, _ := f.Stat()
	if seen, _ := os.Stat(procName(f)); !os.SameFile(info, seen) {
		_ = f.Close()
		return nil
	}
	return f
}

func procName(f *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(f.Fd())) }

// link gives an unnamed file a name.
func link(f *os.File, name string) error {
	return unix.Linkat(unix.AT_FDCWD, procName(f), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}

// allocate reserves disk space for the first size bytes of f, holes included. It changes neither the file's
// content nor its length.
func allocate(f *os.File, size int64) error {
	return unix.Fallocate(int(f.Fd()), unix.FALLOC_FL_KEEP_SIZE, 0, size)
}
