package single

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// shortcut is how Index and Count begin, before an algorithm's search is set up. That setup
// takes several times as long as finding an early hit, or searching a line.
type shortcut uint8

const (
	noShortcut shortcut = iota
	byByte              // package bytes, which has the fastest way in for one byte
	byFinder            // kernel.FindFirst and kernel.FindCount
)

// shortcutReach is how much of a text a shortcut takes. Beyond it the setup is a few percent
// of a search, and the algorithms gain more than that by prefetching and sampling.
const shortcutReach = 96 << 10

// chooseShortcut is for a pattern that was left to a model, and is not counted. A scalar
// algorithm gets none: a model or a caller that picks one wants to see it run.
func (p *Pattern) chooseShortcut() {
	switch {
	case len(p.bytes) == 0 || p.wholeWords || p.config.FoldCase || !p.algorithm.Tuned():
	case len(p.bytes) == 1 && !p.config.IgnoreCase:
		p.shortcut = byByte
	case p.matcher.InitFinder(&p.finder, p.bytes):
		p.shortcut = byFinder
	}
}

// Index returns the offset of the first occurrence in text, or -1 if there is none.
func (p *Pattern) Index(text []byte) int {
	switch p.shortcut {
	case byByte:
		if len(text) <= shortcutReach {
			return bytes.IndexByte(text, p.bytes[0])
		}
		if at := bytes.IndexByte(text[:shortcutReach], p.bytes[0]); at >= 0 {
			return at
		}
		return p.indexFrom(text, shortcutReach)
	case byFinder:
		if p.fillsOrExceeds(text) {
			if bytes.Equal(text, p.bytes) {
				return 0
			}
			return -1
		}
		at, next := kernel.FindFirst(&p.finder, text)
		if next == kernel.Finished {
			return at
		}
		return p.resumeIndex(text, next)
	}
	return p.indexFrom(text, 0)
}

// fillsOrExceeds reports whether bytes.Equal can decide the search, which is faster than a call of the finder.
func (p *Pattern) fillsOrExceeds(text []byte) bool {
	return len(text) <= len(p.bytes) && !p.config.IgnoreCase
}

// resumeIndex goes on where the finder has stopped: with the finder, if it only ran out of reach.
func (p *Pattern) resumeIndex(text []byte, from int) int {
	for decided := from; decided >= kernel.FinderReach && from < shortcutReach; from += decided {
		var at int
		if at, decided = kernel.FindFirst(&p.finder, text[from:]); at >= 0 {
			return from + at
		} else if decided == kernel.Finished {
			return -1
		}
	}
	return p.indexFrom(text, from)
}

// Count returns the number of occurrences in text, overlaps included.
func (p *Pattern) Count(text []byte) int {
	switch {
	case p.shortcut == noShortcut || len(text) > shortcutReach:
		return p.countByAlgorithm(text)
	case p.shortcut == byByte:
		return bytes.Count(text, p.bytes)
	case p.fillsOrExceeds(text):
		return int(search.One(bytes.Equal(text, p.bytes)))
	}
	for count := 0; ; {
		found, next := kernel.FindCount(&p.finder, text)
		if count += found; next == kernel.Finished {
			return count
		}
		if text = text[next:]; next < kernel.FinderReach {
			return count + p.countByAlgorithm(text)
		}
	}
}
