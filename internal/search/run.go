// Package search holds what all search algorithms share.
//
// An algorithm compiles a pattern into a [Scan], which reports its hits to a [Run] (run.go). If the search is
// counted, the Run has a [Tally] that records the work done, and the type parameter [Mode] removes the
// counting from the code of all other searches (tally.go). compare.go compares a pattern with the text byte
// by byte, and a [Needle] does so a word at a time (needle.go).
//
// In this package and those below it, each of these terms has one meaning:
//
//   - A hit is an occurrence of a pattern in the text.
//   - A window is a place in the text where a pattern could start. It is identified by its offset.
//   - A position is an index into the pattern.
//   - A probe is a position that a filter tests.
//   - A gram is a few consecutive bytes (a q-gram). A sample is a gram of the text that is looked up in a
//     table. The stride is the distance from one sample to the next.
//   - A part is a substring of a pattern. A seed is a part that is looked up in an index.
//   - A kernel is an inner loop in package kernel, which has SIMD assembly and a portable version.
//   - A mask has one bit for each window, or for each sample.
//   - A candidate is a window that may be a hit. To verify a candidate is to compare it with the pattern.
//   - A segment is a stretch of text that is searched in one go.
//   - A stripe is one of the eight equal stretches that the symbol masks cut a piece of text into.
//   - An engine is an algorithm for multi-pattern search. A pass is one engine's run over the text, for some
//     of the patterns of a set.
package search

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Scan is a compiled search for one pattern. It reports every occurrence in text to r, in ascending order.
// The caller ensures that the pattern is not empty and not longer than the text.
type Scan func(text []byte, r *Run)

// Goal says which result the caller wants from a search.
type Goal uint8

// The goals.
const (
	Collect Goal = iota // append every hit to Offsets
	Count               // only count the hits
	First               // stop at the first hit, and leave its offset in Last
	Final               // leave the offset of the final hit in Last; earlier hits need not be reported
)

// Run is the state of one search in progress. It receives the hits, and counts the work if it has a Tally.
type Run struct {
	Goal    Goal
	Offsets []int  // the hits so far, if the Goal is Collect
	Found   int    // the number of hits reported so far
	Last    int    // without Base: the latest hit given to Report, or the one that First or Final asks for
	Base    int    // added to each offset that is appended to Offsets
	Tally   *Tally // nil unless the search is counted

	// TextLen is the length of the text. It is used to estimate how many more hits Offsets will need room
	// for, and 0 turns the estimate off.
	TextLen int
}

// Report records a hit at the offset at, and reports whether the search should continue.
func (r *Run) Report(at int) bool {
	r.Found++
	r.Last = at
	if r.Goal == Collect {
		r.extend(1, at)[0] = r.Base + at
	}
	return r.Goal != First
}

// Done reports whether the search can stop, because its Goal is First and a hit has been found.
func (r *Run) Done() bool { return r.Goal == First && r.Found > 0 }

// ReportEvery records n hits, at the offsets first, first+step, first+2*step and so on. If the Goal is First,
// n must be at least 1.
func (r *Run) ReportEvery(first, step, n int) {
	if r.Goal == First {
		r.Report(first)
		return
	}
	r.Found += n
	if r.Goal == Final && n > 0 {
		r.Last = first + (n-1)*step
	}
	if r.Goal == Collect {
		if r.Room() < n {
			// This bypasses grow, because the density of hits in one repeat says little about the rest of the text.
			r.Reserve(n + n/4)
		}
		offsets := r.extend(n, first)
		for i := range offsets {
			offsets[i] = r.Base + first + i*step
		}
	}
}

// ReportMasks records a hit for each set bit of masks. Bit 0 of masks[0] stands for the window at the offset
// first. n is the number of set bits, and must be at least 1.
func (r *Run) ReportMasks(masks []uint64, first, n int) {
	switch r.Goal {
	case First:
		for i := range kernel.Marked(masks) {
			r.Report(first + i)
			return
		}
	case Collect:
		r.Found += n
		kernel.Expand(r.extend(n, first+len(masks)*kernel.MaskBits), masks, r.Base+first)
	case Count:
		r.Found += n
	case Final:
		r.Found += n
		i := len(masks) - 1
		for masks[i] == 0 {
			i--
		}
		r.Last = first + i*kernel.MaskBits + bits.Len64(masks[i]) - 1
	}
}

// extend lengthens Offsets by n, and returns the new elements for the caller to fill. searched is the number
// of text bytes in which the hits so far were found.
func (r *Run) extend(n, searched int) []int {
	have := len(r.Offsets)
	if r.Room() < n {
		r.grow(n, searched)
	}
	r.Offsets = r.Offsets[:have+n]
	return r.Offsets[have:]
}

// grow makes room in Offsets for n more hits, and also for the hits that the rest of the text will have if
// their density stays as it has been so far. The parameter searched is the number of text bytes searched so far.
// If Offsets only doubled, a search with dense hits would spend most of its time copying them.
func (r *Run) grow(n, searched int) {
	// The density is extrapolated only once there are trustedHits hits. It may drop later in the text, so the
	// estimate is capped at maxFactor times the hits so far, and at maxLeap hits. Before the caps apply, it is
	// multiplied by margin.
	const trustedHits, margin, maxFactor, maxLeap = 16, 1.125, 32, 1 << 23
	const longText = 64 << 10
	if r.Found >= trustedHits && searched < r.TextLen {
		ahead := min(float64(r.TextLen-searched)/float64(searched+1)*margin, maxFactor)
		n += int(min(float64(r.Found)*ahead, float64(r.TextLen-searched), maxLeap))
	}
	// On a long text, skip the smallest allocations. Go serves each size class from pages of its own, and the
	// first touch of a fresh page costs as much as searching 100 KB.
	if r.TextLen > longText {
		const smallestCapacity = 16
		n = max(n, smallestCapacity)
	}
	r.Reserve(n)
}

// Room returns how many more hits Offsets can hold without growing.
func (r *Run) Room() int { return cap(r.Offsets) - len(r.Offsets) }

// Reserve moves Offsets to a new array with room for n more hits, or for twice the current hits if that is
// larger. Unlike append, Reserve does not clear memory that is fresh from the system, so capacity that is
// never used causes no page faults.
func (r *Run) Reserve(n int) {
	have := len(r.Offsets)
	r.Offsets = append(make([]int, 0, have+max(n, have)), r.Offsets...)
}
