package replace

import (
	"errors"
	"io"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/words"
	"github.com/entromatch/entromatch/internal/strlist"
)

// NewReplacer returns a writer that replaces hits in its input as [All] does, and writes the result to w. The
// parameter with has the replacement for each pattern, and the writer keeps a reference to it.
func NewReplacer(set *multi.Set, w io.Writer, with *strlist.List) io.WriteCloser {
	r := newWriter(set, w)
	r.with = with
	return r
}

// NewRedactor returns a writer that copies its input to w, but writes mask once in place of each chain of
// overlapping hits. The writer keeps a reference to mask.
func NewRedactor(set *multi.Set, w io.Writer, mask []byte) io.WriteCloser {
	r := newWriter(set, w)
	r.mask = mask
	return r
}

var errWriterClosed = errors.New("match: Write after Close")

// writerChunk is roughly how many bytes of input a writer processes at a time, and how many bytes of
// output it buffers.
const writerChunk = 64 << 10

// writer implements both the replacer and the redactor. For each offset in turn it decides which hit, if any,
// is the longest that starts there, and it holds back the input that it cannot decide yet.
//
// The set's engines, which are its ordinary search, decide the bulk of a Write. The automaton in the field tail
// decides the end of a Write, where a hit may be incomplete. An offset is open as long as further input can
// change the longest hit that starts there.
type writer struct {
	set *multi.Set
	// wholeRunes is set if the writer must wait for all bytes of a character before it can judge the
	// character, as it must for whole words and for Unicode case folding.
	wholeRunes bool
	with       *strlist.List // the replacement for each pattern; nil in a redactor
	mask       []byte        // a redactor's replacement for a chain of hits

	text      []byte // the input that is held back, preceded by at least one character of earlier input, if any
	decided   int    // the hits that start before this offset in text have been applied
	done      int    // the text before this offset has been copied to the output, or replaced
	tail      tail
	canonical []byte // scratch space for the bytes that w.tail reads next, converted to the set's fold.Form

	w      io.Writer
	out    []byte // output that has not been written to w yet
	err    error  // the first error from w, after which nothing more is written
	closed bool
}

func newWriter(set *multi.Set, w io.Writer) *writer {
	return &writer{
		set: set, wholeRunes: set.Words() != words.Anywhere || set.Form() == fold.Unicode,
		tail: tail{Follower: set.Follower(), words: set.Words()}, w: w,
	}
}

// Write adds p to the input, and writes all the output that later input cannot change.
func (w *writer) Write(p []byte) (n int, err error) {
	if w.closed && w.err == nil {
		return 0, errWriterClosed
	}
	for n < len(p) && w.err == nil {
		// The automaton may have to read the last w.set.Longest() bytes of each chunk. A chunk is several times
		// that long, so that the engines do most of the work.
		size := min(len(p)-n, max(writerChunk, 4*w.set.Longest()))
		w.text = append(w.text, p[n:n+size]...)
		w.decideSoFar()
		if w.flushTo(w.decided); w.err == nil {
			n += size
		}
		w.dropDecided()
	}
	return n, w.err
}

// Close writes the output for the input that was held back, and releases the buffers. It does not close the
// underlying writer.
func (w *writer) Close() error {
	if !w.closed && w.err == nil {
		w.decideRest()
		w.flushTo(len(w.text))
	}
	*w = writer{closed: true, err: w.err}
	return w.err
}

// decideSoFar applies the hits in w.text that no further input can change.
func (w *writer) decideSoFar() {
	end := len(w.text)
	if w.wholeRunes {
		end = len(fold.WithoutPartialRune(w.text))
	}
	if w.set.HasCutPatterns() {
		// The automaton lacks the patterns that start or end in the middle of a character. So the engines decide
		// everything, and the writer holds back as many bytes as the longest pattern has.
		w.decideByEngines(end-w.set.Longest(), end)
		w.tail.restart(w.decided)
		return
	}
	w.scan(end)
	for open := w.tail.firstOpen(w.text, w.decided); w.decided < open; open = w.tail.firstOpen(w.text, w.decided) {
		w.decideByTail(open) // a replaced hit may extend beyond the offset open, so that is computed again
	}
}

// decideRest applies all the remaining hits, once the input has ended.
func (w *writer) decideRest() {
	end := len(w.text)
	pastEnd := end + 1 // the empty pattern also occurs at the offset end
	if w.set.HasCutPatterns() {
		w.decideByEngines(pastEnd, end)
		return
	}
	w.scan(end)
	w.tail.closeAll()
	w.decideByTail(pastEnd)
}

// scan advances w.tail to the offset end. The automaton only needs the bytes at which an incomplete hit may start.
// Where possible, the engines decide the earlier offsets, and the automaton restarts after those offsets.
func (w *writer) scan(end int) {
	const fewBytes = 8 // the automaton reads this many bytes in less time than the engines take to start
	followed := w.tail.end()
	// A hit that starts before end-Longest-1 is complete, and the character after it has arrived too.
	from := max(followed, end-w.set.Longest()-1)
	if w.wholeRunes && from > followed {
		from = max(followed, fold.CharacterStart(w.text, from))
	}
	w.canonical = w.set.Form().Append(w.canonical[:0], w.text[from:end])
	// A break lies between two bytes that are adjacent in no pattern. No hit spans a break, so the automaton
	// can also skip the bytes before the last break.
	skipped := w.tail.LastBreak(w.canonical)
	if fresh := from + skipped; from > followed || skipped > fewBytes {
		// This decides all the input that was held back earlier, so no byte is searched more than twice.
		w.decideByEngines(fresh, end)
		w.tail.restart(fresh)
	} else {
		skipped = 0
	}
	w.set.Meter(len(w.canonical) + w.tail.follow(w.canonical[skipped:]))
}

// decideByEngines searches w.text[:end] with the set's engines, and applies the hits that start from
// w.decided up to the offset to. All such hits must be complete within w.text[:end].
func (w *writer) decideByEngines(to, end int) {
	undecided := multi.Range{Text: w.text[:end], From: w.decided, To: to}
	applyAll := func(start int, hits []multi.Hit) bool {
		for _, hit := range hits {
			w.applyHit(start+hit.Offset(), hit.Pattern())
		}
		return w.err == nil
	}
	switch {
	case w.decided >= to: // there is nothing to decide
	case w.with != nil: // this is a replacer
		w.set.SearchDisjoint(undecided, applyAll)
	default:
		w.set.SearchLongest(undecided, applyAll) // a shorter hit at the same offset would redact nothing more
	}
	w.decided = max(w.decided, to)
}

// decideByTail applies the hits that w.tail has recorded from w.decided up to the offset to. None of these
// offsets may be open.
func (w *writer) decideByTail(to int) {
	for w.decided < to {
		at := w.decided
		w.decided++
		if pattern, found := w.tail.patternAt(w.text, at); found {
			w.applyHit(at, pattern)
		}
	}
}

// applyHit replaces or redacts the hit of pattern at the offset at. It must be called in ascending order of
// offsets. A redactor ignores empty hits.
func (w *writer) applyHit(at, pattern int) {
	switch end := at + w.set.Length(pattern); {
	case w.with != nil:
		w.substitute(at, end, w.with.At(pattern))
		w.decided = max(w.decided, end)
	case at < w.done: // the hit overlaps a chain whose mask is already in the output
		w.done = max(w.done, end)
	case at < end:
		w.substitute(at, end, w.mask)
	}
}

// substitute adds the unchanged text before the offset at to the output, followed by the replacement
// for w.text[at:end].
func (w *writer) substitute(at, end int, replacement []byte) {
	if len(w.out) > writerChunk { // bound the buffer, as replacements may be far longer than their hits
		w.send(w.out)
	}
	w.out, w.done = append(append(w.out, w.text[w.done:at]...), replacement...), end
}

// flushTo writes the buffered output to the underlying writer, followed by the unchanged text from w.done up
// to the offset to.
func (w *writer) flushTo(to int) {
	plain := w.text[min(w.done, to):to]
	w.done = max(w.done, to)
	if len(w.out) == 0 {
		w.send(plain)
		return
	}
	w.out = append(w.out, plain...)
	w.send(w.out)
}

// send writes p to the underlying writer, unless an earlier write has failed, and empties w.out. p must be
// w.out itself unless w.out is empty.
func (w *writer) send(p []byte) {
	if len(p) > 0 && w.err == nil {
		var n int
		if n, w.err = w.w.Write(p); w.err == nil && n != len(p) {
			w.err = io.ErrShortWrite
		}
	}
	w.out = w.out[:0]
}

// dropDecided removes the decided input from the front of w.text, except for the last utf8.UTFMax bytes,
// because the whole-word rule needs the character before a hit. It does so only if it can drop at least as
// many bytes as it has to move, so that a long undecided end is not moved on every Write.
func (w *writer) dropDecided() {
	if n := w.decided - utf8.UTFMax; n >= len(w.text)-n {
		w.text = w.text[:copy(w.text, w.text[n:])]
		w.decided, w.done = w.decided-n, w.done-n
		w.tail.shift(n)
	}
}
