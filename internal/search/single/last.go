package single

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// LastIndex returns the offset of the last occurrence in text, or -1 if there is none. It searches from the
// end of text, so its time grows with the distance of the occurrence from the end.
func (p *Pattern) LastIndex(text []byte) int {
	at, windows := p.lastEarly(text)
	if windows == kernel.Finished {
		return at
	}
	return p.lastInWindows(text, windows)
}

// lastInWindows returns the offset of the last hit that starts before the offset windows, or -1. It uses the
// pattern's algorithm, and no shortcut.
func (p *Pattern) lastInWindows(text []byte, windows int) int {
	// The algorithms only run forwards, so they are given one segment of the text at a time, last segment
	// first. The first has firstWindows windows. The size doubles up to cheapToStart windows, where the cost
	// of starting a search no longer matters. A segment is larger than that only if it is at most half of the
	// text already searched, which limits the work wasted before the hit.
	const firstWindows, cheapToStart = 512, 32 << 10
	m := len(p.bytes)
	for left, size, next := windows, firstWindows, 2*firstWindows; left > 0; {
		// Segments overlap by m-1 bytes. With m windows or more in each, the search stays linear.
		from := max(left-max(size, m), 0)
		if at := p.lastInRange(text, from, left+m-1); at >= 0 {
			return at
		}
		left = from
		size, next = max(next, (windows-left)/2), min(2*next, cheapToStart)
	}
	return -1
}

// lastInRange returns the offset of the last hit that lies within text[from:to], or -1. If the whole-word
// rule rejects the last occurrence, it searches the range again for the last occurrence that the rule keeps.
func (p *Pattern) lastInRange(text []byte, from, to int) int {
	r := search.Run{Goal: search.Final}
	p.search(text[from:to], &r)
	if r.Found == 0 {
		return -1
	}
	last := from + r.Last
	if end := last + len(p.bytes); !p.words.Allows(text, last, end) {
		last = -1
		p.batches(text, from, end, func(offsets []int) bool {
			last = offsets[len(offsets)-1]
			return true
		})
	}
	return last
}
