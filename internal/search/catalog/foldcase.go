package catalog

import (
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// onFoldedCase makes any algorithm fold case, by giving it folded segments of the text. Folding takes far
// longer than a kernel's search, so a kernel first filters each segment as it is, and seldom needs it folded.
type onFoldedCase struct {
	folded []byte
	edges  fold.Edges
	core   Matcher       // for what lies between the edges
	probes kernel.Probes // none if every segment is to be folded
}

func newOnFoldedCase(a *Algorithm, pattern []byte, c Config) *onFoldedCase {
	f := &onFoldedCase{folded: fold.Append(nil, pattern), edges: fold.EdgesOf(pattern)}
	f.core.Compile(a, f.edges.Core(f.folded), Config{Counted: c.Counted, Linear: c.Linear})
	if a.Tuned() && !c.Counted {
		f.chooseProbes()
	}
	return f
}

// chooseProbes spreads them over the last bytes of characters: the letters of a script share their first bytes.
func (f *onFoldedCase) chooseProbes() {
	const mostProbes = 6
	start := f.folded[:min(len(f.folded), kernel.ProbeSpan+utf8.UTFMax)] // with all of the last character in reach
	var positions []int
	for i := range min(len(start), kernel.ProbeSpan) {
		if len(start) <= mostProbes || i+1 == len(start) || utf8.RuneStart(start[i+1]) {
			positions = append(positions, i)
		}
	}
	shared, n := fold.SharedBits(start), min(len(positions), mostProbes)
	for i := range n {
		at := positions[i*len(positions)/n]
		f.probes.Add(at, start[at], shared[at])
	}
}

// foldingSpace is the memory of one search.
type foldingSpace struct {
	masks   []uint64
	offsets []int
}

var spareFoldingSpaces pool.Pool[foldingSpace]

func (f *onFoldedCase) scan(text []byte, r *search.Run) {
	space := spareFoldingSpaces.Get()
	for start, segment := range Segments(text, len(f.folded), 512) {
		if f.hasFewCandidates(segment, space) {
			f.verify(segment, start, space.masks, r)
		} else {
			f.searchFolded(segment, start, space, r)
		}
		if r.Done() {
			break
		}
	}
	spareFoldingSpaces.Put(space)
}

// hasFewCandidates marks them in space.masks, and reports whether verifying them takes no longer
// than folding the segment. That bound keeps the search linear.
func (f *onFoldedCase) hasFewCandidates(segment []byte, space *foldingSpace) bool {
	// Verifying takes as long as folding this many bytes: for a candidate, and for each of its bytes.
	const perCandidate, perByte = 16, 4
	if f.probes.Len == 0 {
		return false
	}
	windows := len(segment) - len(f.folded) + 1
	space.masks = slices.Grow(space.masks[:0], kernel.MasksFor(windows))[:kernel.MasksFor(windows)]
	passed := kernel.Filter(kernel.Widest, &f.probes, segment, windows, space.masks)
	if passed == 0 {
		space.masks = space.masks[:0]
	}
	return passed <= 1 || passed <= len(segment)/perByte/(len(f.folded)+perCandidate/perByte)
}

func (f *onFoldedCase) verify(segment []byte, start int, masks []uint64, r *search.Run) {
	for at := range kernel.Marked(masks) {
		if fold.Equal(segment[at:at+len(f.folded)], f.folded) && !r.Report(start+at) {
			return
		}
	}
}

func (f *onFoldedCase) searchFolded(segment []byte, start int, space *foldingSpace, r *search.Run) {
	folded := fold.Unicode.Copy(segment)
	cores := search.Run{Offsets: space.offsets[:0], Tally: r.Tally}
	f.core.Search(f.edges.Core(folded.Text), &cores)
	folded.Release()
	space.offsets = cores.Offsets
	hasEdges := f.edges != fold.Edges{}
	for _, at := range cores.Offsets {
		if (!hasEdges || f.edges.Match(segment[at:at+len(f.folded)])) && !r.Report(start+at) {
			return
		}
	}
}
