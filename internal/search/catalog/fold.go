package catalog

import (
	"iter"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/fold"
)

// Segments cuts text into overlapping segments, and yields the offset and the bytes of each. Every window of
// m bytes lies entirely within exactly one segment.
//
// The parameter first is roughly the length of the first segment, in bytes. If it is small, little work is wasted
// when the caller stops early. Each later segment is four times as long, up to a size that still fits in cache.
func Segments(text []byte, m, first int) iter.Seq2[int, []byte] {
	const largest = 256 << 10
	return func(yield func(int, []byte) bool) {
		for start, size := 0, first; ; size = min(4*size, largest) {
			// Segments overlap by m-1 bytes. To keep the overlap a small share of the work, each segment gets
			// at least 4m windows, or at least m if 4m overflows.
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

// onUpperCase makes a Scan ignore ASCII case, by running it on upper-case copies of the text.
type onUpperCase struct {
	length int         // the length of the pattern
	inner  search.Scan // compiled for the pattern in upper case
}

// scan is a search.Scan that converts and searches one segment at a time. The inner scan reports offsets
// within the segment, so scan adjusts r.Base for each segment, and makes r.Last an offset in text at the end.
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
