package catalog

import (
	"iter"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/fold"
)

// Segments cuts text into segments, and yields them with their offsets. Each window of m bytes
// lies whole in exactly one. The first has about first bytes, so that a caller which stops
// early has done little in vain, and they grow to what stays in cache.
func Segments(text []byte, m, first int) iter.Seq2[int, []byte] {
	const largest = 256 << 10
	return func(yield func(int, []byte) bool) {
		for start, size := 0, first; ; size = min(4*size, largest) {
			// Segments overlap by m-1 bytes, so each gets at least 4m windows, or m if that overflows.
			windows := max(size, m, m*4)
			if windows > len(text)-start-m {
				yield(start, text[start:])
				return
			}
			if !yield(start, text[start:start+windows+m-1]) {
				return
			}
			start += windows
		}
	}
}

// onUpperCase makes any scan ignore case, by giving it the text in upper case.
type onUpperCase struct {
	length int
	inner  search.Scan
}

func (u onUpperCase) scan(text []byte, r *search.Run) {
	base, last := r.Base, r.Last
	for start, segment := range Segments(text, u.length, 4<<10) {
		upper := fold.ASCII.Copy(segment)
		r.Base, r.TextLen = base+start, 0
		before := r.Found
		u.inner(upper.Text, r)
		upper.Release()
		if r.Found > before {
			last = start + r.Last
		}
		if r.Done() {
			break
		}
	}
	r.Base, r.Last = base, last
}
