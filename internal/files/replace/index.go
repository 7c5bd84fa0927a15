package replace

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// IndexSignature is how the index file of a reference genome starts. Running jobs have such a file mapped into
// their memory. So an index is only ever replaced by renaming and never written into, whatever the new content is.
const IndexSignature = "\x89entromatch"

// ErrIndex says that the target is an index, and could only be changed by writing into it.
var ErrIndex = errors.New("it is an index, and writing into it would corrupt the jobs that use it")

// IsIndex reports whether the regular file at path is an index.
func IsIndex(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head := make([]byte, len(IndexSignature))
	_, err = io.ReadFull(io.NewSectionReader(file, 0, int64(len(head))), head)
	return err == nil && string(head) == IndexSignature
}

// indexError returns an ErrIndex that gives the reason why the index cannot be replaced by renaming.
func indexError(reason string) error {
	return fmt.Errorf("%w. It cannot be replaced by renaming, as %s: remove it first, or write to another name",
		ErrIndex, reason)
}
