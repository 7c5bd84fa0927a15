package match

import (
	"errors"
	"io"
	"unicode/utf8"
)

// feed shows a reader's bytes one Read at a time, each with the end of the one before.
// For whole words it shows only as much as has a complete character after it.
type feed struct {
	r          io.Reader
	overlap    int
	wholeWords bool
	buffer     []byte
	filled     int   // how much of buffer has been read into
	from, to   int   // the bytes of buffer on show
	start      int64 // the offset of buffer[from] in the input
	seen       int   // a hit that ends here in text, or before, has been on show already
	begun      bool  // something has been on show, if only the empty text
	err        error
}

func newFeed(r io.Reader, window int, wholeWords bool) *feed {
	// A full read stays in cache, and dwarfs the overlap that is searched again.
	overlap := max(window-1, 0)
	return &feed{r: r, overlap: overlap, wholeWords: wholeWords, seen: -1, buffer: make([]byte, overlap+max(64<<10, 3*overlap))}
}

func (f *feed) text() []byte { return f.buffer[f.from:f.to] }

func (f *feed) end() int64 { return f.start + int64(f.to-f.from) }

func (f *feed) bytesRead() int64 { return f.start + int64(f.filled-f.from) }

func (f *feed) failed() bool {
	return f.err != io.EOF //nolint:errorlint // a wrapped EOF is a failure, by the contract of io.Reader
}

// isNewHit reports whether the occurrence at text()[at:end] is to be yielded now.
func (f *feed) isNewHit(at, end int) bool {
	return end > f.seen && (!f.wholeWords || isWholeWord(f.buffer[:f.filled], f.from+at, f.from+end))
}

// next shows more bytes, or reports that there are none and sets err.
func (f *feed) next() bool {
	if done := f.to - f.from - f.overlap; done > 0 {
		f.from, f.start = f.from+done, f.start+int64(done)
	}
	for {
		if to := f.showable(); to > f.to || to == 0 && !f.begun {
			if f.begun {
				f.seen = f.to - f.from
			}
			f.to, f.begun = to, true
			return true
		}
		if f.err != nil {
			return false
		}
		f.read()
	}
}

// showable returns the last place in buffer where a hit can end and be judged, or -1.
func (f *feed) showable() int {
	if atEOF := !f.failed(); atEOF || !f.wholeWords {
		return f.filled
	}
	return len(withoutPartialRune(f.buffer[:f.filled])) - 1
}

// read adds at least one byte to buffer, or sets err.
func (f *feed) read() {
	const maxEmptyReads = 100
	if f.filled > len(f.buffer)/2 {
		dropped := max(f.from-utf8.UTFMax, 0) // whole words need the character before a hit
		f.filled = copy(f.buffer, f.buffer[dropped:f.filled])
		f.from, f.to = f.from-dropped, f.to-dropped
	}
	for empty := 0; f.err == nil; empty++ {
		n, err := f.r.Read(f.buffer[f.filled:])
		f.err = err
		switch {
		case n < 0 || n > len(f.buffer)-f.filled:
			f.err = errors.New("match: the reader returned an impossible count")
		case n > 0:
			f.filled += n
			return
		case err == nil && empty == maxEmptyReads:
			f.err = io.ErrNoProgress
		}
	}
}
