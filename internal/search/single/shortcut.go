package single

import (
	"bytes"
	"math"
	"math/bits"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/words"
)

// A shortcut is how a search begins, before an algorithm's search is set up. That setup takes several times as long as
// finding an early hit, or searching a line. The shortcuts are the kernels that take a kernel.Finder, and for
// one byte package bytes, which has the fastest way in.

const (
	// shortcutReach is how much of a text a shortcut takes. Beyond it the setup is a few percent
	// of a search, and the algorithms gain more than that by prefetching and sampling.
	shortcutReach = 96 << 10
	// Sampling pays much sooner for a pattern of over longPattern bytes, which takes a shortcut only in a text below shortText.
	// So does any search for all hits.
	longPattern, shortText = 64, 2 << 10
	// mostEarly is how many occurrences a shortcut finds one by one. Where there are more, the algorithm's masks are quicker.
	mostEarly = 6
)

// chooseShortcut is for a pattern that was left to a model, and is not counted. A scalar
// algorithm gets none: a model or a caller that picks one wants to see it run.
func (p *Pattern) chooseShortcut() {
	if len(p.bytes) == 0 || p.config.FoldCase || !p.algorithm.Tuned() {
		return
	}
	p.ShortestText, p.byByte = len(p.bytes), len(p.bytes) == 1 && !p.config.IgnoreCase && p.words == words.Anywhere
	switch {
	case !p.matcher.InitFinder(&p.finder, p.bytes):
	case len(p.bytes) > longPattern:
		p.finderBelow = shortText
	default:
		p.finderBelow = math.MaxInt
	}
}

// Index returns the offset of the first occurrence in text, or -1 if there is none.
func (p *Pattern) Index(text []byte) int {
	switch {
	case p.byByte && len(text) <= shortcutReach:
		return bytes.IndexByte(text, p.bytes[0])
	case len(text) >= p.finderBelow:
		return p.indexFrom(text, 0)
	case p.fillsOrExceeds(text):
		return equalAt(text, p.bytes)
	}
	at, next := kernel.FindFirst(&p.finder, text)
	if next == kernel.Finished && (at < 0 || p.words == words.Anywhere) {
		return at
	}
	return p.resumeIndex(text, at, next)
}

// fillsOrExceeds reports whether bytes.Equal can decide the search, which is faster than a call of the finder.
func (p *Pattern) fillsOrExceeds(text []byte) bool {
	return len(text) <= len(p.bytes) && !p.config.IgnoreCase
}

// resumeIndex goes on from a result of kernel.FindFirst that does not decide Index.
func (p *Pattern) resumeIndex(text []byte, at, next int) int {
	if next >= kernel.FinderReach {
		at, next = p.find(text, next)
	}
	for tries := mostEarly; at >= 0; tries-- {
		if p.words.Allows(text, at, at+len(p.bytes)) {
			return at
		}
		if tries == 0 {
			return p.indexAfter(text, at)
		}
		at, next = p.find(text, at+1)
	}
	if next == kernel.Finished {
		return -1
	}
	return p.indexFrom(text, next)
}

// find is kernel.FindFirst from an offset on. Where that only runs out of reach, find goes on, up to shortcutReach.
func (p *Pattern) find(text []byte, from int) (at, next int) {
	for from < shortcutReach {
		at, next = kernel.FindFirst(&p.finder, text[from:])
		switch {
		case at >= 0:
			return from + at, kernel.Finished
		case next == kernel.Finished:
			return -1, kernel.Finished
		case next < kernel.FinderReach:
			return -1, from + next
		}
		from += next
	}
	return -1, from
}

// eachEarly passes the first hits of a short text to yield. After a hit, the next may start step bytes later. It returns
// the offset from which the algorithm must go on, or kernel.Finished if there are no more hits, or yield wants none.
func (p *Pattern) eachEarly(text []byte, step int, yield func(int) bool) (next int) {
	if len(text) >= min(p.finderBelow, shortText) {
		return 0
	}
	if p.byByte {
		if next = bytes.IndexByte(text, p.bytes[0]); next < 0 {
			return kernel.Finished
		}
		return eachByte(text, next, yield)
	}
	for range mostEarly {
		at, undecided := kernel.FindFirst(&p.finder, text[next:])
		if at < 0 && undecided == kernel.Finished {
			return kernel.Finished
		} else if at < 0 {
			return next + undecided
		}
		switch at += next; {
		case !p.words.Allows(text, at, at+len(p.bytes)):
			next = at + 1
		case yield(at):
			next = at + step
		default:
			return kernel.Finished
		}
	}
	return next
}

// eachByte is eachEarly for the byte at the offset first. A line may have dozens, so they are read from masks.
func eachByte(text []byte, first int, yield func(int) bool) (next int) {
	var probes kernel.Probes
	var masks [8]uint64
	probes.Add(0, text[first], 0xFF)
	n := min(len(text)-first, len(masks)*kernel.MaskBits)
	kernel.Filter(kernel.Widest, &probes, text[first:], n, masks[:])
	for b, mask := range masks[:kernel.MasksFor(n)] {
		for ; mask != 0; mask &= mask - 1 {
			if !yield(first + b*kernel.MaskBits + bits.TrailingZeros64(mask)) {
				return kernel.Finished
			}
		}
	}
	if first+n == len(text) {
		return kernel.Finished
	}
	return first + n
}

// Count returns the number of occurrences in text, overlaps included.
func (p *Pattern) Count(text []byte) int {
	switch {
	case p.byByte && len(text) <= shortcutReach:
		return bytes.Count(text, p.bytes)
	case len(text) >= min(p.finderBelow, shortcutReach):
		return p.countByAlgorithm(text)
	case p.fillsOrExceeds(text):
		return int(search.One(bytes.Equal(text, p.bytes)))
	case p.words != words.Anywhere:
		return p.countWords(text)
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

func (p *Pattern) countWords(text []byte) (count int) {
	next := p.eachEarly(text, 1, func(int) bool {
		count++
		return true
	})
	if next == kernel.Finished {
		return count
	}
	return count + p.countRange(text, next, len(text))
}

// lastEarly returns the last hit and kernel.Finished, or else -1 and how many of the first windows it has not decided.
func (p *Pattern) lastEarly(text []byte) (at, left int) {
	left = len(text) - len(p.bytes) + 1
	if p.finderBelow == 0 {
		return -1, max(left, 0)
	}
	for range mostEarly {
		at, left = kernel.FindLast(&p.finder, text[:left+len(p.bytes)-1])
		if at < 0 || p.words.Allows(text, at, at+len(p.bytes)) {
			return at, left
		}
		left = at
	}
	return -1, left
}
