package input

import (
	"bufio"
	"errors"
	"io"

	"github.com/klauspost/compress/flate"

	"github.com/entromatch/entromatch/internal/files/inflate"
)

// inflater decodes one DEFLATE stream after another. It uses package inflate where that has assembly for the
// CPU, and klauspost/compress elsewhere. Without assembly, package inflate is no faster than the library, and
// a third slower on long reads.
type inflater struct {
	own     inflate.Reader
	library io.Reader // nil if f.own does the decoding
}

func (f *inflater) reset(source *bufio.Reader) {
	if inflate.HasKernel() {
		f.own.Reset(source)
	} else if used, ok := f.library.(flate.Resetter); !ok || used.Reset(source, nil) != nil {
		f.library = flate.NewReader(source)
	}
}

func (f *inflater) Read(p []byte) (int, error) {
	if f.library == nil {
		return f.own.Read(p)
	}
	n, err := f.library.Read(p)
	if err != nil && errors.As(err, new(flate.CorruptInputError)) {
		err = inflate.ErrCorrupt
	}
	return n, err
}
