package algo

import "github.com/entromatch/entromatch/internal/kernel"

// Goal says what a search is for.
type Goal uint8

// The goals.
const (
	Collect Goal = iota // append every hit to Offsets
	Count               // only count the hits
	First               // stop at the first hit, which is then Last
)

// Run is one search under way: where its hits go, and what it has cost.
type Run struct {
	Goal    Goal
	Offsets []int
	Found   int
	Last    int // the latest hit, without Base
	Base    int // added to each of Offsets
	Tally   *Tally

	textLen int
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

// reportEvery records n hits that lie step apart.
func (r *Run) reportEvery(first, step, n int) {
	if r.Goal == First {
		r.Report(first)
		return
	}
	r.Found += n
	if r.Goal == Collect {
		if r.room() < n {
			r.reserve(n + n/4) // a run says little about the rest, but shorter ones tend to follow
		}
		offsets := r.extend(n, first)
		for i := range offsets {
			offsets[i] = r.Base + first + i*step
		}
	}
}

// reportMasks records the n > 0 hits that masks marks from the window first on.
func (r *Run) reportMasks(masks []uint64, first, n int) {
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
	}
}

// extend lengthens Offsets by n, and returns the new part. The hits in Found
// lie in the first searched bytes of the text.
func (r *Run) extend(n, searched int) []int {
	have := len(r.Offsets)
	if r.room() < n {
		r.grow(n, searched)
	}
	r.Offsets = r.Offsets[:have+n]
	return r.Offsets[have:]
}

// grow makes room for as many hits as the rest of the text will hold at the rate
// so far: dense hits otherwise spend most of their time being copied.
func (r *Run) grow(n, searched int) {
	// Hits may thin out, so the leap is bounded both as a factor and as a number.
	const trustedHits, margin, maxFactor, maxLeap = 16, 1.125, 32, 1 << 23
	if r.Found >= trustedHits && searched < r.textLen {
		ahead := min(float64(r.textLen-searched)/float64(searched+1)*margin, maxFactor)
		n += int(min(float64(r.Found)*ahead, float64(r.textLen-searched), maxLeap))
	}
	r.reserve(n)
}

func (r *Run) room() int { return cap(r.Offsets) - len(r.Offsets) }

// reserve at least doubles, and unlike append it leaves fresh pages untouched.
func (r *Run) reserve(n int) {
	have := len(r.Offsets)
	r.Offsets = append(make([]int, 0, have+max(n, have)), r.Offsets...)
}
