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

// isIndex also holds for the start of one that is cut off early.
func isIndex(head []byte) bool {
	const telling = 4 // a PNG picture shares only the first byte
	return len(head) >= telling && bytes.HasPrefix([]byte(kmers.Magic), head[:telling])
}

// openIndex maps a regular file, so that all who search with it share one copy. Any other it reads. The input starts with head.
func openIndex(in stream.Input, head []byte) (*kmers.Index, error) {
	size, err := kmers.FileSize(head)
	if err != nil {
		return nil, explain(err)
	}
	data, unmap := mapped(in.File, len(head))
	if room := memory.Room(); data == nil && size >= room {
		return nil, explain(&kmers.MemoryError{Needed: size, Room: room})
	} else if data == nil {
		if data, err = memory.Read(in.Reader, int(size)+1); err != nil { // one more, to see that it ends there
			return nil, err
		}
	}
	x, err := kmers.Open(data, in.Workers)
	if err != nil {
		unmap()
		return nil, explain(err)
	}
	runtime.AddCleanup(x, func(unmap func()) { unmap() }, unmap)
	return x, nil
}

// mapped returns a file of which just the first bytes have been read, or nil.
func mapped(file *os.File, read int) (data []byte, unmap func()) {
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() && info.Size() <= math.MaxInt {
		if at, err := file.Seek(0, io.SeekCurrent); err == nil && at == int64(read) {
			if data, unmap, err = memory.Map(file, int(info.Size())); err == nil {
				return data, unmap
			}
		}
	}
	return nil, func() {}
}

func explain(err error) error {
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

// CheckIndexName refuses one that would be compressed, since an index is used where it lies.
func CheckIndexName(path string) error {
	if format, err := compress.FormatOf(path, 0); format != nil || err != nil {
		return fmt.Errorf("an index is not compressed, so %s needs another ending, such as .idx", path)
	}
	return nil
}

// Guard runs work, which searches the reference. It is an error if the file of an index has changed by the end of that.
func (r *Reference) Guard(work func()) error {
	changed := kmers.Guard(r.indexes, work)
	if changed == nil {
		return nil
	}
	name := strings.TrimSpace("the index " + r.parts[slices.Index(r.indexes, changed)].name)
	return fault.As(fault.ErrCutOff, fmt.Errorf("%s %w: search again, and replace an index only by renaming", name, kmers.ErrChanged))
}

// WriteTo saves the reference as an index.
func (r *Reference) WriteTo(w io.Writer) (written int64, err error) {
	if len(r.indexes) > 1 {
		return 0, errors.New("an index cannot be joined with another or with sequences: build one from all their sequences, or search with both")
	}
	changed := r.Guard(func() { written, err = r.indexes[0].WriteTo(w) })
	return written, cmp.Or(changed, err)
}
