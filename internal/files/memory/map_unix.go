//go:build unix

package memory

import (
	"os"

	"golang.org/x/sys/unix"
)

// Map maps the first size bytes of file into memory, in pages that all processes reading the file share. The
// data must not be written, nor used after unmap has been called.
func Map(file *os.File, size int) (data []byte, unmap func(), err error) {
	data, err = unix.Mmap(int(file.Fd()), 0, size, unix.PROT_READ, unix.MAP_SHARED)
	return data, func() { _ = unix.Munmap(data) }, err
}
