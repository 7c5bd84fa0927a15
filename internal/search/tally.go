package search

import "github.com/entromatch/entromatch/internal/search/kernel"

// Stats is what a search has cost. Package match documents the fields.
type Stats struct {
	Comparisons  int64
	Mismatches   int64
	Shifts       int64
	Matches      int64
	Candidates   int64
	SpuriousHits int64
}

// Tally counts a search's work.
type Tally struct {
	Stats
	// Trace, if set, sees each comparison of a bytewise algorithm: the window's
	// offset in the text, the position in the pattern, and the outcome.
	Trace func(window, position int, equal bool)

	Limit int64 // the search stops once Comparisons exceeds this; 0 for no limit
}

// Mode is a type parameter that says whether a search counts its work. The two modes are
// arrays of different lengths, so Go compiles a generic function once for each, and
// Counts is a constant there. A plain search thus has no code for counting.
type Mode interface{ Plain | Counted }

// Plain is the Mode that does not count.
type Plain = [0]byte

// Counted is the Mode that counts.
type Counted = [1]byte

// Counts reports whether M is Counted.
func Counts[M Mode]() bool {
	var m M
	return len(m) > 0
}

// Proceed is called before each window: it counts the shift, and reports whether the search may go on.
func Proceed[M Mode](r *Run) bool { return !Counts[M]() || r.Tally.Shift() }

// Shift counts a window, and reports whether the search is still within its Limit.
func (t *Tally) Shift() bool {
	t.Shifts++
	return !t.Overspent()
}

// Overspent reports whether the search has passed its Limit.
func (t *Tally) Overspent() bool { return t.Limit > 0 && t.Comparisons > t.Limit }

// Compare counts one comparison.
func (t *Tally) Compare(equal bool) {
	t.Comparisons++
	t.Mismatches += One(!equal)
}

// One is 1 if the condition holds, and otherwise 0.
func One(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

// CompareByte counts the comparison of one position.
func (t *Tally) CompareByte(window, position int, equal bool) {
	t.Compare(equal)
	if t.Trace != nil {
		t.Trace(window, position, equal)
	}
}

// Forward counts a left-to-right scan of [from, end) that stopped at stop.
func (t *Tally) Forward(window, from, stop, end int) {
	t.scanned(stop-from, stop < end)
	if t.Trace != nil {
		for i := from; i <= stop && i < end; i++ {
			t.Trace(window, i, i < stop)
		}
	}
}

// Backward counts a right-to-left scan from from that stopped at stop, or at -1.
func (t *Tally) Backward(window, from, stop int) {
	t.scanned(from-stop, stop >= 0)
	if t.Trace != nil {
		for i := from; i >= stop && i >= 0; i-- {
			t.Trace(window, i, i > stop)
		}
	}
}

// Words counts a word-wise scan of [from, end) that stopped at stop.
func (t *Tally) Words(from, stop, end int) {
	if stop < end {
		t.scanned((stop-from)/8, true)
	} else {
		t.scanned((end-from+7)/8, false)
	}
}

// Steps counts n comparisons, of which the last may have failed.
func (t *Tally) Steps(n int, failed bool) {
	t.Comparisons += int64(n)
	t.Mismatches += One(failed)
}

func (t *Tally) scanned(equal int, failed bool) { t.Steps(equal+int(One(failed)), failed) }

// Vectors counts the work of a kernel that has marked n windows or samples in masks. The kernel
// takes lanes of them in a step, and makes tests comparisons in each step. Those are
// mismatches if the step lets nothing pass.
func (t *Tally) Vectors(masks []uint64, n, lanes, tests int) {
	for first := 0; first < n; first += lanes {
		step := masks[first/kernel.MaskBits] >> (first % kernel.MaskBits) << (kernel.MaskBits - lanes)
		t.Shifts++
		t.Comparisons += int64(tests)
		t.Mismatches += int64(tests) * One(step == 0)
	}
}
