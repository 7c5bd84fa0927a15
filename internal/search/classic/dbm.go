package classic

import (
	"iter"
	"math"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// DBM (d-BM) runs Boyer-Moore on DNA that is packed at two bits a base. A hit can start at any of the four
// bases of a packed byte, so there is one search for each of these four alignments. Each search looks only
// for the packed bytes that the pattern fills completely, and its candidates are verified against the
// original text.
//
// Cost: O(m) preprocessing and O(n) to pack the text; O(nm) at worst.
// Source: Chen, Lu and Ram, 2004.
//
//go:noinline
func DBM[M search.Mode](pattern []byte) search.Scan {
	alignments := alignmentsOf(pattern)
	return func(text []byte, r *search.Run) {
		for at := range packedCandidates[M](alignments, packed.Whole(text), len(text)-len(pattern), r) {
			search.Candidate[M](r)
			if search.SameBytes[M](text, at, pattern, 0, r) && !r.Report(at) {
				return
			}
		}
	}
}

// alignments holds the Boyer-Moore rules for each alignment. Element k is for the windows that start k bases
// before a byte boundary, and searches for the complete packed bytes of pattern[k:]. The element is nil if
// pattern[k:] does not fill a byte, and every window with that alignment is then a candidate.
type alignments [packed.BasesPerByte]*boyerMooreRules

func alignmentsOf(pattern []byte) *alignments {
	var all alignments
	for skip := range all {
		if len(pattern)-skip >= packed.BasesPerByte {
			all[skip] = newBoyerMooreRules(packed.Whole(pattern[skip:]))
		}
	}
	return &all
}

// packedCandidates runs the searches for all four alignments on bases, which is a packed text, and yields their
// candidates in ascending order. The candidates are offsets in the unpacked text, in the range [0, last].
//
//go:noinline
func packedCandidates[M search.Mode](all *alignments, bases []byte, last int, r *search.Run) iter.Seq[int] {
	// find returns the first candidate with the alignment skip whose complete packed bytes start at
	// bases[from] or later. It returns math.MaxInt if there is none.
	find := func(skip, from int) int {
		if all[skip] != nil {
			from = nextBoyerMoore[M](all[skip], bases, from, r)
			if from < 0 {
				return math.MaxInt
			}
		}
		return from*packed.BasesPerByte - skip
	}
	return func(yield func(int) bool) {
		var next [packed.BasesPerByte]int
		for skip := range next {
			next[skip] = find(skip, min(skip, 1))
		}
		for {
			at := min(next[0], next[1], next[2], next[3])
			// Once the tally's limit has cut one of the four searches short, at may not be the earliest
			// candidate, so it must not be yielded.
			if at > last || search.Counts[M]() && r.Tally.Overspent() || !yield(at) {
				return
			}
			skip, step := -at&(packed.BasesPerByte-1), 1
			if all[skip] != nil {
				step = all[skip].goodSuffix[0]
			}
			next[skip] = find(skip, (at+skip)/packed.BasesPerByte+step)
		}
	}
}

// SearchPacked runs d-BM on a text that is already packed, and reports the occurrences of pattern to r.
func SearchPacked(p *packed.Text, pattern []byte, r *search.Run) {
	r.TextLen = p.Len()
	if len(pattern) == 0 {
		r.ReportEvery(0, 1, p.Len()+1)
		return
	}
	for at := range packedCandidates[search.Plain](alignmentsOf(pattern), p.Bases(), p.Len()-len(pattern), r) {
		if p.HasAt(at, pattern) && !r.Report(at) {
			return
		}
	}
}
