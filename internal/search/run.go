// Package search holds what every algorithm shares: the run that takes its hits, the
// tally that counts its work, and the functions that compare a pattern with the text.
//
// In this package and those below it, each of these terms has one meaning:
//
//   - A window is a place in the text where a pattern could start.
//   - A position is an index into the pattern.
//   - A probe is a position that a filter tests.
//   - A gram is a few bytes in a row. A sample is a gram of the text, looked up at every stride.
//   - A part is a part of a pattern, and a seed is one that is looked up in an index.
//   - A mask has one bit for each window, or for each sample.
//   - A candidate is a window that may be a hit. To verify it is to compare it with the pattern.
//   - A segment is a stretch of text that is searched in one go.
//   - A stripe is one of the eight stretches that a block of text is cut into.
//   - A pass is one engine's run over the text, for some patterns of a set.
package search

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Scan reports every occurrence of one pattern in text to r, in ascending
// order. The pattern is not empty and not longer than the text.
type Scan func(text []byte, r *Run)

// Goal says what a search is for.
type Goal uint8

// The goals.
const (
	Collect Goal = iota // append every hit to Offsets
	Count               // only count the hits
	First               // stop at the first hit, which is then Last
	Final               // leave the final hit in Last; those before it need not be reported
)

// Run is one search under way: where its hits go, and what it has cost.
type Run struct {
	Goal    Goal
	Offsets []int
	Found   int    // how many hits there have been
	Last    int    // the latest hit given to Report, without Base
	Base    int    // added to each of Offsets
	Tally   *Tally // nil unless the search is counted

	TextLen int // the text's length, to guess how many hits are to come; 0 for no guess
}

// Report records a hit, and says whether the search should go on.
func (r *Run) Report(at int) bool {
	r.Found++
	r.Last = at
	if r.Goal == Collect {
		r.extend(1, at)[0] = r.Base + at
	}
	return r.Goal != First
}

// Done reports whether the search has what it came for.
func (r *Run) Done() bool { return r.Goal == First && r.Found > 0 }

// ReportEvery records n hits that lie step apart.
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
			r.Reserve(n + n/4) // not grow, as one repeat's rate says little about the rest of the text
		}
		offsets := r.extend(n, first)
		for i := range offsets {
			offsets[i] = r.Base + first + i*step
		}
	}
}

// ReportMasks records the n > 0 hits that masks marks. Its first bit is the window first.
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

// extend lengthens Offsets by n, and returns the new elements. searched is how many bytes
// of the text it has taken to find the hits so far.
func (r *Run) extend(n, searched int) []int {
	have := len(r.Offsets)
	if r.Room() < n {
		r.grow(n, searched)
	}
	r.Offsets = r.Offsets[:have+n]
	return r.Offsets[have:]
}

// grow makes room for n hits, and for as many more as the rest of the text will hold at the
// rate so far. With doubling alone, a search with dense hits spends most of its time copying them.
func (r *Run) grow(n, searched int) {
	// The rate is trusted from trustedHits on. Hits may thin out, so the guess is at most
	// maxFactor times the hits so far, and at most maxLeap.
	const trustedHits, margin, maxFactor, maxLeap = 16, 1.125, 32, 1 << 23
	const longText = 64 << 10
	if r.Found >= trustedHits && searched < r.TextLen {
		ahead := min(float64(r.TextLen-searched)/float64(searched+1)*margin, maxFactor)
		n += int(min(float64(r.Found)*ahead, float64(r.TextLen-searched), maxLeap))
	}
	// On a long text, skip the smallest sizes. Go allocates each size from pages of its own,
	// and touching a fresh page costs as much as searching 100 KB.
	if r.TextLen > longText {
		n = max(n, trustedHits)
	}
	r.Reserve(n)
}

// Room is how many more hits Offsets holds without growing.
func (r *Run) Room() int { return cap(r.Offsets) - len(r.Offsets) }

// Reserve makes room for n more hits, or for as many as there are if that is more. Unlike
// append it does not clear fresh memory, so room that is never used costs no page faults.
func (r *Run) Reserve(n int) {
	have := len(r.Offsets)
	r.Offsets = append(make([]int, 0, have+max(n, have)), r.Offsets...)
}
