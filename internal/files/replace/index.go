package replace

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// IndexSignature starts the index of a reference. Running jobs have such a file mapped into their
// memory, so new content is only ever renamed over it, whatever that content is.
const IndexSignature = "\x89entromatch"

// ErrIndex is for an index that could only be changed by writing into it.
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

// indexError says why an index cannot be renamed over.
func indexError(reason string) error {
	return fmt.Errorf("%w. It cannot be replaced by renaming, as %s: remove it first, or write to another name", ErrIndex, reason)
}
