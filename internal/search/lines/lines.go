// Package lines finds the lines of a text that contain a hit, for one pattern or for a set.
//
// There are two strategies. byHits searches the whole text, and then finds the line around each hit. byLines
// makes a separate search of each line. byHits is usually several times faster. But byLines wins where lines
// have many hits, because it stops at the first hit in each. So [Each] starts with byHits, and switches to
// byLines for a while whenever the hits are dense.
package lines

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Searcher is what this package needs from a compiled pattern or set.
type Searcher interface {
	// Contains reports whether text has a hit.
	Contains(text []byte) bool
	// EachOffset passes the offsets of the hits to yield, in ascending order, until yield returns false.
	EachOffset(text []byte, yield func(int) bool)
	// Longest returns the length of the longest hit.
	Longest() int
	// StaysWithinLines reports whether CanLeaveLine is false for every pattern.
	StaysWithinLines() bool
}

// CanLeaveLine reports whether searching a whole text for pattern may give other hits than searching each
// line separately. That is the case if pattern is empty or contains a line feed.
func CanLeaveLine(pattern []byte) bool {
	return len(pattern) == 0 || bytes.IndexByte(pattern, '\n') >= 0
}

// Each passes each line of text that contains a hit to yield, until yield returns false. The lines are those
// of bytes.Lines, and so include their line feeds.
func Each(s Searcher, text []byte, yield func(line []byte) bool) {
	if !s.StaysWithinLines() {
		byLines(s, text, len(text), yield)
		return
	}
	// When byHits abandons its search, the text that the search had read ahead is wasted work. byLines must
	// then cover enough text to amortise that work, or the time would not be linear.
	lineByLineBytes := max(64<<10, s.Longest())
	for len(text) > 0 {
		text = byLines(s, byHits(s, text, yield), lineByLineBytes, yield)
	}
}

// byLines searches each line of text that starts before the offset size, and yields the lines that have a
// hit. It returns the text after those lines, or nil if yield has returned false.
func byLines(s Searcher, text []byte, size int, yield func([]byte) bool) (rest []byte) {
	start := 0
	for start < min(size, len(text)) {
		end := lineEnd(text, start)
		if line := text[start:end:end]; s.Contains(line) && !yield(line) {
			return nil
		}
		start = end
	}
	return text[start:]
}

// byHits searches text as a whole, and yields the line around each hit. If the lines have too many hits, it
// stops and returns the text after the last line yielded. It returns nil if it reaches the end of text, or if
// yield has returned false.
func byHits(s Searcher, text []byte, yield func([]byte) bool) (rest []byte) {
	// A further hit in a line that has already been yielded is skipped. The variable skips is how many more hits
	// may be skipped before byHits stops. Each yielded line adds skipsPerLine to it, up to maxSkips.
	const skipsPerLine, maxSkips = 2, 64
	end, skips := 0, maxSkips // end is the offset after the last line yielded
	s.EachOffset(text, func(at int) bool {
		if at < end {
			if skips--; skips < 0 {
				rest = text[end:]
			}
			return skips >= 0
		}
		start := end + kernel.LastIndexByte(text[end:at], '\n') + 1
		end, skips = lineEnd(text, at), min(skips+skipsPerLine, maxSkips)
		return yield(text[start:end:end])
	})
	return rest
}

// lineEnd returns the offset just after the line that contains text[at], including its line feed.
func lineEnd(text []byte, at int) int {
	if feed := bytes.IndexByte(text[at:], '\n'); feed >= 0 {
		return at + feed + 1
	}
	return len(text)
}
