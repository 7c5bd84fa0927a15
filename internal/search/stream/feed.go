// Package stream searches what an io.Reader delivers, and reports each hit as soon as the Read that completes it returns.
//
// A [Feed] holds the text: the bytes of each Read, after the end of those before. A search of that finds
// the new hits, and some old ones again. Where reads are far shorter than the patterns, that
// would take quadratic time, so those reads go to a search that can go on where it has stopped.
package stream

import (
	"errors"
	"io"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/words"
)

// Feed reads an input, and keeps as much of it as a hit can span.
type Feed struct {
	// The hits that are new start at From or later, and end after Seen and no later than To. These are offsets in
	// Text. Seen is -1 at first. To stays before the end of a hit that the next character could still drop.
	From, Seen, To int
	// Origin is the offset in the input at which Text starts.
	Origin int64

	r       io.Reader
	overlap int // how many bytes before Seen a new hit can start
	words   words.Rule
	buffer  []byte
	filled  int  // how much of buffer has been read into
	begun   bool // Next has returned true before, if only for the empty text
	err     error
}

// NewFeed takes the length of the longest hit.
func NewFeed(r io.Reader, longest int, rule words.Rule) *Feed {
	// A full read stays in cache, and dwarfs the overlap that is searched again.
	overlap := max(longest-1, 0)
	return &Feed{r: r, overlap: overlap, words: rule, Seen: -1, buffer: make([]byte, overlap+max(64<<10, 3*overlap))}
}

// Text returns the bytes that are held. They include a character before From, for whole words.
func (f *Feed) Text() []byte { return f.buffer[:f.filled] }

// Failure returns the reader's error and how many bytes came before it. The end of the input is no error.
func (f *Feed) Failure() (read int64, err error) {
	if f.isAtEnd() {
		return 0, nil
	}
	return f.Origin + int64(f.filled), f.err
}

func (f *Feed) isAtEnd() bool {
	return f.err == io.EOF //nolint:errorlint // a wrapped EOF is a failure, by the contract of io.Reader
}

// Next moves To on, or reports that the input has ended or failed.
func (f *Feed) Next() bool {
	f.From = max(f.From, f.To-f.overlap)
	for {
		if to := f.lastEnd(); to > f.To || to == 0 && !f.begun {
			if f.begun {
				f.Seen = f.To
			}
			f.To, f.begun = to, true
			return true
		}
		if f.err != nil {
			return false
		}
		f.read()
	}
}

// lastEnd returns the last offset in Text at which a hit can end and be judged, or -1.
func (f *Feed) lastEnd() int {
	if f.isAtEnd() {
		return f.filled
	}
	return f.words.LastDecidedEnd(f.Text())
}

// read adds at least one byte to Text, or sets err.
func (f *Feed) read() {
	const maxEmptyReads = 100
	if f.filled > len(f.buffer)/2 {
		dropped := max(f.From-utf8.UTFMax, 0)
		f.filled = copy(f.buffer, f.buffer[dropped:f.filled])
		f.From, f.To, f.Origin = f.From-dropped, f.To-dropped, f.Origin+int64(dropped)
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
