// Package lines finds the lines of a text that have a hit, for one pattern or for a set.
//
// Searching the whole text, and then finding the line around each hit, is several times quicker than a call for each line.
// But where lines have many hits, a call for each line is quicker, since it stops at the first. So the two ways take turns.
package lines

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Searcher is a pattern or a set.
type Searcher interface {
	// Contains reports whether text has a hit.
	Contains(text []byte) bool
	// EachOffset passes the offsets of the hits to yield, in ascending order, until that returns false.
	EachOffset(text []byte, yield func(int) bool)
	// Longest returns the length of the longest hit.
	Longest() int
	// StaysWithinLines reports that CanLeaveLine is false for each pattern.
	StaysWithinLines() bool
}

// CanLeaveLine reports whether a pattern's hits in a whole text may differ from those in its lines.
func CanLeaveLine(pattern []byte) bool {
	return len(pattern) == 0 || bytes.IndexByte(pattern, '\n') >= 0
}

// Each passes to yield those of bytes.Lines(text) that have a hit, until that returns false.
func Each(s Searcher, text []byte, yield func(line []byte) bool) {
	if !s.StaysWithinLines() {
		byLines(s, text, len(text), yield)
		return
	}
	// A search that is abandoned has read ahead in vain. The turn of byLines must be long beside that, to keep the time linear.
	turn := max(64<<10, s.Longest())
	for len(text) > 0 {
		text = byLines(s, byHits(s, text, yield), turn, yield)
	}
}

// byLines searches each line that starts in the first size bytes. It returns the rest of the text, or nil if yield wants no more.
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

// byHits searches text until its lines have too many hits. It returns the rest of the text, or nil if yield wants no more.
func byHits(s Searcher, text []byte, yield func([]byte) bool) (rest []byte) {
	// Each line that has a hit earns the right to skip a few more hits. Up to mostSaved can be saved up.
	const skipsPerLine, mostSaved = 2, 64
	end, skips := 0, mostSaved
	s.EachOffset(text, func(at int) bool {
		if at < end {
			if skips--; skips < 0 {
				rest = text[end:]
			}
			return skips >= 0
		}
		start := end + kernel.LastIndexByte(text[end:at], '\n') + 1
		end, skips = lineEnd(text, at), min(skips+skipsPerLine, mostSaved)
		return yield(text[start:end:end])
	})
	return rest
}

// lineEnd returns the offset after the line that holds text[at].
func lineEnd(text []byte, at int) int {
	if feed := bytes.IndexByte(text[at:], '\n'); feed >= 0 {
		return at + feed + 1
	}
	return len(text)
}
