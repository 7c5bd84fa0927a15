package single

import (
	"bytes"
	"math"
	"math/bits"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/words"
)

// Setting up an algorithm's search takes several times as long as finding an early hit, or as searching a
// line. So a search begins with a shortcut that needs no setup, and the algorithm only takes over if the text
// is long or has many candidates. The shortcuts are the kernels that take a kernel.Finder. For a pattern of
// one byte they are the functions of package bytes, which have the lowest call overhead.
//
// One call of a forward kernel decides at most about kernel.FinderReach windows, and returns the first window that
// is still undecided, or kernel.Finished. It stops sooner, or gives up, if it meets too many candidates.

const (
	// shortcutReach is the most bytes of a text that a shortcut searches. Beyond that, the setup is only a
	// few percent of the search, and the algorithms gain more than that by prefetching and sampling.
	shortcutReach = 96 << 10
	// For a pattern of more than longPattern bytes, sampling wins much sooner, so the shortcut is only taken
	// for a text shorter than shortText bytes. When all hits are listed, the text must be shorter than shortText
	// whatever the pattern's length.
	longPattern, shortText = 64, 2 << 10
	// mostEarly is how many occurrences a shortcut finds with one call each. If there are more, the algorithm
	// is faster, because it reads many hits from one bit mask.
	mostEarly = 6
)

// chooseShortcut sets up the shortcut, if there is one for p. It is only called for a pattern whose algorithm
// was chosen automatically, and whose work is not counted. A scalar algorithm gets no shortcut, because a
// model or a caller that picks such an algorithm wants that algorithm to run.
//
// A finder can ignore the case of ASCII letters (IgnoreCase), but cannot fold Unicode case (FoldCase). Without a
// finder, p.finderBelow stays 0, so that no text is short enough for the finder.
func (p *Pattern) chooseShortcut() {
	if len(p.bytes) == 0 || p.config.FoldCase || !p.algorithm.Tuned() {
		return
	}
	p.ShortestText, p.byByte = len(p.bytes), len(p.bytes) == 1 && !p.config.IgnoreCase && p.words == words.Anywhere
	switch {
	case !p.matcher.InitFinder(&p.finder, p.bytes): // this CPU cannot run a finder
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
	case p.decidedByEqual(text):
		return equalAt(text, p.bytes)
	}
	at, next := kernel.FindFirst(&p.finder, text)
	if next == kernel.Finished && (at < 0 || p.words == words.Anywhere) {
		return at
	}
	return p.resumeIndex(text, at, next)
}

// decidedByEqual reports whether bytes.Equal can decide the search of text, which is faster than calling the
// finder. It can if text is no longer than the pattern and case matters.
func (p *Pattern) decidedByEqual(text []byte) bool {
	return len(text) <= len(p.bytes) && !p.config.IgnoreCase
}

// resumeIndex finishes Index when the first call of kernel.FindFirst, which returned at and next, has not
// settled the answer. Either that call stopped before the end of text, or the whole-word rule has yet to
// check its hit. After mostEarly further occurrences have been rejected, the algorithm takes over.
func (p *Pattern) resumeIndex(text []byte, at, next int) int {
	if next >= kernel.FinderReach { // the call stopped at the limit for one call, and has not given up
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

// find calls kernel.FindFirst repeatedly, from the offset from on. It returns the first occurrence and
// kernel.Finished, or -1 and kernel.Finished if there is none. If the kernel gives up, or the search passes
// shortcutReach, find returns -1 and the first window that is still undecided.
func (p *Pattern) find(text []byte, from int) (at, next int) {
	for from < shortcutReach {
		at, next = kernel.FindFirst(&p.finder, text[from:])
		switch {
		case at >= 0:
			return from + at, kernel.Finished
		case next == kernel.Finished:
			return -1, kernel.Finished
		case next < kernel.FinderReach: // a call that stops short of its limit has given up
			return -1, from + next
		}
		from += next
	}
	return -1, from
}

// eachEarly passes the first hits of a short text to yield, using the shortcut. After a hit, it resumes the search
// step bytes later. It returns the offset from which the algorithm must continue, which is 0 if the shortcut does
// not apply. It returns kernel.Finished if there are no more hits, or if yield has returned false.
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

// eachByte is eachEarly for a pattern of one byte, whose first hit is at the offset first. A line may have
// dozens of such hits, so one call of the filter marks all the hits in the next 512 bytes, and they are read
// from its masks.
func eachByte(text []byte, first int, yield func(int) bool) (next int) {
	var probes kernel.Probes
	var masks [8]uint64
	probes.Add(0, text[first], 0xFF) // a single probe, at position 0, which compares all eight bits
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
	case p.decidedByEqual(text):
		return int(search.One(bytes.Equal(text, p.bytes)))
	case p.words != words.Anywhere:
		return p.countWords(text)
	}
	for count := 0; ; {
		found, next := kernel.FindCount(&p.finder, text)
		if count += found; next == kernel.Finished {
			return count
		}
		if text = text[next:]; next < kernel.FinderReach { // the kernel has given up
			return count + p.countByAlgorithm(text)
		}
	}
}

// countWords is Count for a pattern with a whole-word rule, which kernel.FindCount cannot apply.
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

// lastEarly searches backwards from the end of text with the shortcut. If that settles the answer, it returns
// the offset of the last hit, or -1 if there is none, and kernel.Finished. Otherwise it returns -1 and the
// number of windows at the start of text that are still undecided.
func (p *Pattern) lastEarly(text []byte) (at, left int) {
	left = len(text) - len(p.bytes) + 1
	if p.finderBelow == 0 { // there is no finder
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
