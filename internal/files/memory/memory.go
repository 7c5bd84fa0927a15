// Package memory reports how much more memory the process may use ([Room]), and brings files into memory,
// either by mapping them ([Map]) or by reading them ([Read]).
package memory

import (
	"io"
	"unsafe"

	"github.com/entromatch/entromatch/internal/files/input"
)

// Read reads up to size bytes from r into a buffer that is aligned to 8 bytes. It is no error if r ends
// sooner.
func Read(r io.Reader, size int) ([]byte, error) {
	words := make([]uint64, size/8+1)
	data := unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), size)
	for filled := 0; filled < size; {
		n, err := input.ReadSome(r, data[filled:])
		if filled += n; input.IsEnd(err) {
			return data[:filled], nil
		} else if err != nil {
			return nil, err
		}
	}
	return data, nil
}
