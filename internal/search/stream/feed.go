// Package stream searches the input from an io.Reader, and reports each hit as soon as the Read that
// completes it has returned.
//
// A [Feed] buffers the input (feed.go). It holds the bytes of the latest Read, preceded by as much earlier input
// as a hit can span. Searching that buffer finds the new hits, and also some old hits, which are dropped. If the
// reads were far shorter than the patterns, searching the overlap again each time would take quadratic time. Such
// reads therefore go to a resumable search, which keeps its state from one read to the next.
//
// [SearchSet] does all this for a set of patterns (set.go), and sorts the hits by where they end (byend.go).
// Package single uses a Feed in the same way for one pattern.
package stream

import (
	"errors"
	"io"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/words"
)

// Feed reads an input, and keeps as much of the earlier input as a hit can span. After each successful call
// of Next, the caller searches Text for the new hits.
type Feed struct {
	// From, Seen and To are offsets in Text that delimit the new hits: such a hit starts at From or later, and its
	// end is greater than Seen and at most To. Seen is the previous value of To, or -1 in the first round. With a
	// whole-word rule, To stays before the end of any hit that the next character could still disqualify.
	From, Seen, To int
	// Origin is the offset in the input at which Text starts.
	Origin int64

	r       io.Reader
	overlap int // how many bytes before Seen a new hit can start
	words   words.Rule
	buffer  []byte
	filled  int   // the number of bytes in buffer that hold input
	begun   bool  // Next has returned true at least once, possibly for an empty text
	err     error // the error that ended the reading, which may be io.EOF
}

// NewFeed returns a Feed that reads from r. longest is the length of the longest possible hit, and rule is
// the whole-word rule of the search.
func NewFeed(r io.Reader, longest int, rule words.Rule) *Feed {
	// The buffer is small enough for a full read to stay in cache, but much larger than the overlap, which is
	// searched twice.
	overlap := max(longest-1, 0)
	return &Feed{r: r, overlap: overlap, words: rule, Seen: -1, buffer: make([]byte, overlap+max(64<<10, 3*overlap))}
}

// Text returns the buffered input, which is valid until the next call of Next. It includes the character
// before From, which the whole-word rule needs.
func (f *Feed) Text() []byte { return f.buffer[:f.filled] }

// Failure returns the number of bytes that were read before the reader failed, and the reader's error. It is
// called after Next has returned false. If the input ended with io.EOF, it returns 0 and nil.
func (f *Feed) Failure() (read int64, err error) {
	if f.isAtEnd() {
		return 0, nil
	}
	return f.Origin + int64(f.filled), f.err
}

func (f *Feed) isAtEnd() bool {
	return f.err == io.EOF //nolint:errorlint // a wrapped EOF is a failure, by the contract of io.Reader
}

// Next reads until To can advance, updates From, Seen and To, and returns true. It returns false once the
// input has ended or failed and To cannot advance any further.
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

// lastEnd returns the greatest offset in Text such that the hits which end there can be judged without more
// input, or -1 if there is no such offset.
func (f *Feed) lastEnd() int {
	if f.isAtEnd() {
		return f.filled
	}
	return f.words.LastDecidedEnd(f.Text())
}

// read adds at least one byte to Text, or sets f.err. If the buffer is more than half full, read first drops
// the input that is no longer needed.
func (f *Feed) read() {
	const maxEmptyReads = 100 // how many reads in a row may return neither bytes nor an error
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
