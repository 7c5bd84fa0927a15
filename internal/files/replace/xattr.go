//go:build linux || darwin

package replace

import (
	"bytes"
	"errors"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// copyExtendedAttributes copies the extended attributes that the function matters accepts, from the old file to
// the temporary file, draft. It reports whether draft now has them all.
func copyExtendedAttributes(draft, old *os.File, matters func(name string) bool) bool {
	from, to := int(old.Fd()), int(draft.Fd())
	names, err := readSized(func(buffer []byte) (int, error) { return unix.Flistxattr(from, buffer) })
	if err != nil {
		return errors.Is(err, errors.ErrUnsupported) // the file system has no attributes to lose
	}
	for name := range strings.SplitSeq(string(names), "\x00") {
		if name == "" || !matters(name) {
			continue
		}
		want, err := attribute(from, name)
		if err != nil {
			return false
		}
		// On NFSv4 every file has an access list, and that of the temporary file is usually right already.
		got, err := attribute(to, name)
		if (err != nil || !bytes.Equal(got, want)) && unix.Fsetxattr(to, name, want, 0) != nil {
			return false
		}
	}
	return true
}

func attribute(descriptor int, name string) ([]byte, error) {
	return readSized(func(buffer []byte) (int, error) { return unix.Fgetxattr(descriptor, name, buffer) })
}

// readSized returns the data from a system call that reports the size it needs when it is given no buffer. It
// makes the call twice: once for the size, and once for the data.
func readSized(call func(buffer []byte) (int, error)) ([]byte, error) {
	size, err := call(nil)
	if err != nil || size == 0 {
		return nil, err
	}
	buffer := make([]byte, size)
	size, err = call(buffer)
	return buffer[:max(size, 0)], err
}
