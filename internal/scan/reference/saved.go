package reference

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/files/compress"
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/memory"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/kmers"
)

// isIndex reports whether head is the start of a saved index. It compares only part of the magic number, so
// that it also recognises an index that is truncated early.
func isIndex(head []byte) bool {
	const prefixLength = 4 // enough to rule out PNG, whose magic number starts with the same byte
	return len(head) >= prefixLength && bytes.HasPrefix([]byte(kmers.Magic), head[:prefixLength])
}

// openIndex opens a saved index. It maps a regular file into memory, so that all processes that use the index
// share one copy, and reads any other input into memory. head holds the first bytes of the index, with which
// in.Reader also starts.
func openIndex(in stream.Input, head []byte) (*kmers.Index, error) {
	size, err := kmers.FileSize(head)
	if err != nil {
		return nil, indexError(err)
	}
	data, unmap := mapped(in.File, len(head))
	if room := memory.Room(); data == nil && size >= room {
		return nil, indexError(&kmers.MemoryError{Needed: size, Room: room})
	} else if data == nil {
		if data, err = memory.Read(in.Reader, int(size)+1); err != nil { // +1 reveals trailing bytes
			return nil, err
		}
	}
	x, err := kmers.Open(data, in.Workers)
	if err != nil {
		unmap()
		return nil, indexError(err)
	}
	runtime.AddCleanup(x, func(unmap func()) { unmap() }, unmap)
	return x, nil
}

// mapped maps file into memory if it is a regular file whose offset is headerSize, which means that only its
// header has been read. Otherwise, or if the mapping fails, data is nil. unmap is never nil.
func mapped(file *os.File, headerSize int) (data []byte, unmap func()) {
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() && info.Size() <= math.MaxInt {
		if at, err := file.Seek(0, io.SeekCurrent); err == nil && at == int64(headerSize) {
			if data, unmap, err = memory.Map(file, int(info.Size())); err == nil {
				return data, unmap
			}
		}
	}
	return nil, func() {}
}

// indexError gives an error from opening an index its kind, such as fault.ErrCorrupt, and adds advice where
// there is any.
func indexError(err error) error {
	switch {
	case errors.Is(err, kmers.ErrCutOff):
		return fault.As(fault.ErrCutOff, fmt.Errorf("%w: copy it or build it again", err))
	case errors.Is(err, kmers.ErrDamaged):
		return fault.As(fault.ErrCorrupt, fmt.Errorf("%w: copy it or build it again", err))
	case errors.Is(err, kmers.ErrNewer):
		return fault.As(fault.ErrFormat, fmt.Errorf("%w: update entromatch, or build the index again", err))
	}
	return fault.As(fault.ErrLimit, err)
}

// CheckIndexName returns an error if the extension of path implies compression. An index is mapped into
// memory as it is, so it cannot be compressed.
func CheckIndexName(path string) error {
	if format, err := compress.FormatOf(path, 0); format != nil || err != nil {
		return fmt.Errorf("an index is not compressed, so %s needs another ending, such as .idx", path)
	}
	return nil
}

// Guard calls the function work, which must read the reference only on the calling goroutine. It returns a
// fault.ErrCutOff if the file of a mapped index has changed by the time that the call ends. The call's
// results are then not to be trusted.
func (r *Reference) Guard(work func()) error {
	changed := kmers.Guard(r.indexes, work)
	if changed == nil {
		return nil
	}
	name := strings.TrimSpace("the index " + r.parts[slices.Index(r.indexes, changed)].name)
	return fault.As(fault.ErrCutOff,
		fmt.Errorf("%s %w: search again, and replace an index only by renaming", name, kmers.ErrChanged))
}

// WriteTo writes the reference to w as a saved index. It fails for a reference that joins a saved index with
// other sources.
func (r *Reference) WriteTo(w io.Writer) (written int64, err error) {
	if len(r.indexes) > 1 {
		return 0, errors.New("an index cannot be joined with another or with sequences: " +
			"build one from all their sequences, or search with both")
	}
	changed := r.Guard(func() { written, err = r.indexes[0].WriteTo(w) })
	return written, cmp.Or(changed, err)
}
