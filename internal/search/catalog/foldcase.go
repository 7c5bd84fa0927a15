package catalog

import (
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// onFoldedCase makes any algorithm fold Unicode case, by running it on folded copies of segments of the text.
//
// Folding takes far longer than a SIMD search. So for a tuned algorithm that is not counted, a kernel first
// filters the unfolded segment, and the candidates are verified directly. The segment is folded only if it
// has too many candidates, which is rare.
type onFoldedCase struct {
	folded []byte        // the folded pattern
	edges  fold.Edges    // the incomplete characters at the ends of the pattern
	core   Matcher       // searches for the core, which is the folded pattern without its edges
	probes kernel.Probes // the filter for unfolded text; empty if every segment is to be folded
}

func newOnFoldedCase(a *Algorithm, pattern []byte, c Config) *onFoldedCase {
	f := &onFoldedCase{folded: fold.Append(nil, pattern), edges: fold.EdgesOf(pattern)}
	f.core.Compile(a, f.edges.Core(f.folded), Config{Counted: c.Counted, Linear: c.Linear})
	if a.Tuned() && !c.Counted {
		f.chooseProbes()
	}
	return f
}

// chooseProbes picks up to mostProbes positions for the filter, spread evenly over the start of the pattern.
// It takes the last bytes of characters, because the letters of one script share their first bytes. In a very
// short pattern it takes every byte. A probe compares only the bits that all cases of its character share.
func (f *onFoldedCase) chooseProbes() {
	const mostProbes = 6
	// The extra utf8.UTFMax bytes complete a character that starts within the span of the probes.
	start := f.folded[:min(len(f.folded), kernel.ProbeSpan+utf8.UTFMax)]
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

// foldingSpace holds the scratch buffers of one search.
type foldingSpace struct {
	masks   []uint64 // the candidates in the current segment
	offsets []int    // the hits of the core in the current segment
}

var spareFoldingSpaces pool.Pool[foldingSpace]

// scan is the search.Scan for the pattern. It chooses for each segment between verifying candidates and folding.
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

// hasFewCandidates filters segment, and marks the candidates in space.masks. It reports whether verifying
// them would take no longer than folding the segment, a bound that keeps the search linear. If there are no
// probes, it returns false without filtering.
func (f *onFoldedCase) hasFewCandidates(segment []byte, space *foldingSpace) bool {
	// These are the costs of verifying, in units of the time to fold one byte: a fixed cost for each
	// candidate, and a cost for each byte of the candidate.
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

// verify compares each candidate whose bit is set in masks with the pattern, and reports the hits to r. start is
// the offset of segment in the text.
func (f *onFoldedCase) verify(segment []byte, start int, masks []uint64, r *search.Run) {
	for at := range kernel.Marked(masks) {
		if fold.Equal(segment[at:at+len(f.folded)], f.folded) && !r.Report(start+at) {
			return
		}
	}
}

// searchFolded searches a folded copy of segment for the pattern's core, and reports to r the hits whose
// edges also match the original segment. start is the offset of segment in the text.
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
