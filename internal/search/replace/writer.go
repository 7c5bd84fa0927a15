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

// NewReplacer returns a writer that passes to w what [All] would make of its input. It keeps with.
func NewReplacer(set *multi.Set, w io.Writer, with *strlist.List) io.WriteCloser {
	r := newWriter(set, w)
	r.with = with
	return r
}

// NewRedactor returns a writer that passes its input to w, with mask in place of each chain of overlapping hits. It keeps mask.
func NewRedactor(set *multi.Set, w io.Writer, mask []byte) io.WriteCloser {
	r := newWriter(set, w)
	r.mask = mask
	return r
}

var errWriterClosed = errors.New("match: Write after Close")

// writerChunk is about how much a writer takes in, and gathers to pass on, at a time.
const writerChunk = 64 << 10

// writer decides, offset by offset, which is the longest hit that starts there. The set's engines do so for
// the bulk of a Write. The tail does so for the end of a Write, where hits may be incomplete.
type writer struct {
	set *multi.Set
	// wholeRunes says that a character cannot be judged by its first bytes, so the writer waits for the rest.
	wholeRunes bool
	with       *strlist.List // nil in a redactor
	mask       []byte

	text      []byte // the input that is held, after at least a character of what came before
	decided   int    // the hits that start before this offset in text have been taken
	done      int    // text before this offset has been passed on, or replaced
	tail      tail
	canonical []byte // room for the bytes that the tail is to follow

	w      io.Writer
	out    []byte // gathered for w
	err    error
	closed bool
}

func newWriter(set *multi.Set, w io.Writer) *writer {
	return &writer{
		set: set, wholeRunes: set.Words() != words.Anywhere || set.Form() == fold.Unicode,
		tail: tail{Follower: set.Follower(), words: set.Words()}, w: w,
	}
}

func (w *writer) Write(p []byte) (n int, err error) {
	if w.closed && w.err == nil {
		return 0, errWriterClosed
	}
	for n < len(p) && w.err == nil {
		// The tail may follow the longest pattern's length of each chunk, which should stay small beside it.
		size := min(len(p)-n, max(writerChunk, 4*w.set.Longest()))
		w.text = append(w.text, p[n:n+size]...)
		w.decideSoFar()
		if w.passOn(w.decided); w.err == nil {
			n += size
		}
		w.dropDecided()
	}
	return n, w.err
}

func (w *writer) Close() error {
	if !w.closed && w.err == nil {
		w.decideRest()
		w.passOn(len(w.text))
	}
	*w = writer{closed: true, err: w.err}
	return w.err
}

// decideSoFar takes the hits that no further byte can change.
func (w *writer) decideSoFar() {
	end := len(w.text)
	if w.wholeRunes {
		end = len(fold.WithoutPartialRune(w.text))
	}
	if w.set.HasCutPatterns() { // which the tail lacks, so hold back as much as any hit can need
		w.decideByEngines(end-w.set.Longest(), end)
		w.tail.restart(w.decided)
		return
	}
	w.scan(end)
	for open := w.tail.firstOpen(w.text, w.decided); w.decided < open; open = w.tail.firstOpen(w.text, w.decided) {
		w.decideByTail(open) // a replaced hit may reach beyond open, which then moves on
	}
}

// decideRest takes the last hits, once the text has ended.
func (w *writer) decideRest() {
	end := len(w.text)
	over := end + 1 // an empty pattern is a hit at the very end too
	if w.set.HasCutPatterns() {
		w.decideByEngines(over, end)
		return
	}
	w.scan(end)
	w.tail.closeAll()
	w.decideByTail(over)
}

// scan brings the tail up to the offset end, and leaves to the engines what it need not follow.
func (w *writer) scan(end int) {
	const fewBytes = 8 // are followed in less time than the engines take to start
	followed := w.tail.end()
	from := max(followed, end-w.set.Longest()-1) // a hit that starts earlier is complete, and so is its neighbour
	if w.wholeRunes && from > followed {
		from = max(followed, fold.CharacterStart(w.text, from))
	}
	w.canonical = w.set.Form().Append(w.canonical[:0], w.text[from:end])
	skipped := w.tail.LastBreak(w.canonical)
	if fresh := from + skipped; from > followed || skipped > fewBytes {
		// All that was held is decided here, so no byte is searched more than twice.
		w.decideByEngines(fresh, end)
		w.tail.restart(fresh)
	} else {
		skipped = 0
	}
	w.set.Meter(len(w.canonical) + w.tail.follow(w.canonical[skipped:]))
}

// decideByEngines takes the hits that start before the offset to, all of which end before end.
func (w *writer) decideByEngines(to, end int) {
	undecided := multi.Range{Text: w.text[:end], From: w.decided, To: to}
	takeAll := func(start int, hits []multi.Hit) bool {
		for _, hit := range hits {
			w.take(start+hit.Offset(), hit.Pattern())
		}
		return w.err == nil
	}
	switch {
	case w.decided >= to:
	case w.with != nil:
		w.set.SearchDisjoint(undecided, takeAll)
	default:
		w.set.SearchLongest(undecided, takeAll) // a shorter hit at the same offset hides nothing more
	}
	w.decided = max(w.decided, to)
}

// decideByTail takes the hits that start before the offset to, where no offset is open.
func (w *writer) decideByTail(to int) {
	for w.decided < to {
		at := w.decided
		w.decided++
		if pattern, found := w.tail.patternAt(w.text, at); found {
			w.take(at, pattern)
		}
	}
}

// take is given hits in the order of their offsets.
func (w *writer) take(at, pattern int) {
	switch end := at + w.set.Length(pattern); {
	case w.with != nil:
		w.substitute(at, end, w.with.At(pattern))
		w.decided = max(w.decided, end)
	case at < w.done: // the chain goes on, and has its mask
		w.done = max(w.done, end)
	case at < end:
		w.substitute(at, end, w.mask)
	}
}

func (w *writer) substitute(at, end int, with []byte) {
	if len(w.out) > writerChunk { // replacements may be far longer than what they replace
		w.send(w.out)
	}
	w.out, w.done = append(append(w.out, w.text[w.done:at]...), with...), end
}

// passOn sends what is gathered, and the text before the offset to that no hit covers.
func (w *writer) passOn(to int) {
	plain := w.text[min(w.done, to):to]
	w.done = max(w.done, to)
	if len(w.out) == 0 {
		w.send(plain)
		return
	}
	w.out = append(w.out, plain...)
	w.send(w.out)
}

// send writes p, which is all that is gathered, unless a write has failed.
func (w *writer) send(p []byte) {
	if len(p) > 0 && w.err == nil {
		var n int
		if n, w.err = w.w.Write(p); w.err == nil && n != len(p) {
			w.err = io.ErrShortWrite
		}
	}
	w.out = w.out[:0]
}

// dropDecided moves no more bytes than it drops, so that a long tail is not moved for each Write.
func (w *writer) dropDecided() {
	if n := w.decided - utf8.UTFMax; n >= len(w.text)-n { // whole words need the character before a hit
		w.text = w.text[:copy(w.text, w.text[n:])]
		w.decided, w.done = w.decided-n, w.done-n
		w.tail.shift(n)
	}
}
