package single

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// LastIndex returns the offset of the last occurrence in text, or -1 if there is none.
// It starts at the end, so its time grows with the distance from there.
func (p *Pattern) LastIndex(text []byte) int {
	at, windows := p.lastEarly(text)
	if windows == kernel.Finished {
		return at
	}
	return p.lastInWindows(text, windows)
}

// lastInWindows is LastIndex by the pattern's algorithm, for the first windows of text.
func (p *Pattern) lastInWindows(text []byte, windows int) int {
	// The algorithms run forwards, so they get segments of the text, last segment first. The segments
	// grow fast while starting one costs much, and then stay small beside what has been searched.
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
