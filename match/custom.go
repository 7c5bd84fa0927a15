package match

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/catalog"
)

// ScanFunc is the search loop of a custom algorithm, for one pattern. It searches text, and passes the offset
// of each occurrence to [Recorder.Hit], in ascending order. The text is at least as long as the pattern.
//
// A ScanFunc must not write to text, must not keep text or r after it returns, and must be safe for
// concurrent use.
type ScanFunc func(text []byte, r *Recorder)

// NewSearcher turns an algorithm of your own into a [Searcher] with the given name. Its compiled patterns
// have every method of [Pattern] and support every [Option]. Package counting can count its work, package
// train can rank it, and [AdaptiveSearcher.With] lets a model pick it.
//
// The compile function preprocesses a pattern and returns the [ScanFunc] that searches for it. The
// pattern is never empty, and compile may keep it.
func NewSearcher(name string, compile func(pattern []byte) ScanFunc) Searcher {
	return algorithm{catalog.External(name, func(pattern []byte) search.Scan {
		scan := compile(bytes.Clone(pattern))
		return func(text []byte, r *search.Run) { scan(text, &Recorder{r}) }
	})}
}

// Recorder receives the hits that a [ScanFunc] finds, and counts the comparisons and shifts that it makes.
type Recorder struct{ run *search.Run }

// Hit records an occurrence at offset, and reports whether the search should go on. If Hit returns false,
// the caller of the search wants no more hits, and the [ScanFunc] should return.
func (r *Recorder) Hit(offset int) bool { return !r.run.Done() && r.run.Report(offset) }

// Compare counts one comparison, whose result is its argument, and returns that argument. Wrap each test of the
// text in it, as in r.Compare(text[at+i] == pattern[i]).
func (r *Recorder) Compare(equal bool) bool {
	if r.run.Tally != nil {
		r.run.Tally.Compare(equal)
	}
	return equal
}

// Shift counts a new position of the window, the stretch of text that is compared with the pattern, and reports
// whether the search should go on. Call it before comparing at that position.
//
// If Shift returns false, the [ScanFunc] should return. An [AdaptiveSearcher] has then found that the
// algorithm makes too many comparisons on this text, and finishes the search itself.
func (r *Recorder) Shift() bool { return r.run.Tally == nil || r.run.Tally.Shift() }
