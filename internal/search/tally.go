package search

import "github.com/entromatch/entromatch/internal/search/kernel"

// Stats holds the counts of a search's work. Package match documents the fields.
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
	// Trace, if not nil, is called for each comparison of a bytewise algorithm. It receives the window's
	// offset in the text, the position in the pattern, and whether the two bytes were equal.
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

// Proceed reports whether the search may go on to another window, and in a counted search records the shift.
// An algorithm calls it before each window. In a plain search it is always true.
func Proceed[M Mode](r *Run) bool { return !Counts[M]() || r.Tally.Shift() }

// Shift counts a move to a new window, and reports whether the search is still within its Limit.
func (t *Tally) Shift() bool {
	t.Shifts++
	return !t.Overspent()
}

// Overspent reports whether a Limit is set and Comparisons has exceeded it.
func (t *Tally) Overspent() bool { return t.Limit > 0 && t.Comparisons > t.Limit }

// Compare counts one comparison, and also a mismatch if equal is false.
func (t *Tally) Compare(equal bool) {
	t.Comparisons++
	t.Mismatches += One(!equal)
}

// One returns 1 if condition is true, and otherwise 0.
func One(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

// CompareByte counts the comparison of one position of a window, and passes it to Trace.
func (t *Tally) CompareByte(window, position int, equal bool) {
	t.Compare(equal)
	if t.Trace != nil {
		t.Trace(window, position, equal)
	}
}

// Forward counts and traces a left-to-right comparison of the positions [from, end) of a window. stop is the
// position that differed, or end if all matched.
func (t *Tally) Forward(window, from, stop, end int) {
	t.scanned(stop-from, stop < end)
	if t.Trace != nil {
		for i := from; i <= stop && i < end; i++ {
			t.Trace(window, i, i < stop)
		}
	}
}

// Backward counts and traces a right-to-left comparison of a window that began at the position from. stop is
// the position that differed, or -1 if all matched.
func (t *Tally) Backward(window, from, stop int) {
	t.scanned(from-stop, stop >= 0)
	if t.Trace != nil {
		for i := from; i >= stop && i >= 0; i-- {
			t.Trace(window, i, i > stop)
		}
	}
}

// Words counts a comparison of the positions [from, end) that was made in words of eight bytes. stop is the
// position that differed, or end if all matched. Each word counts as one comparison.
func (t *Tally) Words(from, stop, end int) {
	if stop < end {
		t.scanned((stop-from)/8, true)
	} else {
		t.scanned((end-from+7)/8, false)
	}
}

// Steps counts n comparisons. If failed is true, the last of them also counts as a mismatch.
func (t *Tally) Steps(n int, failed bool) {
	t.Comparisons += int64(n)
	t.Mismatches += One(failed)
}

// scanned counts n successful comparisons, followed by one mismatch if failed is true.
func (t *Tally) scanned(n int, failed bool) { t.Steps(n+int(One(failed)), failed) }

// Vectors counts the work of a kernel call that has tested n windows or samples, and marked in masks which of
// them passed. The parameter lanes is the number of windows or samples in each step of the kernel, and must
// divide 64. The parameter tests is the number of comparisons in each step. All the comparisons of a step count
// as mismatches if nothing passes in that step.
func (t *Tally) Vectors(masks []uint64, n, lanes, tests int) {
	for first := 0; first < n; first += lanes {
		step := masks[first/kernel.MaskBits] >> (first % kernel.MaskBits) << (kernel.MaskBits - lanes)
		t.Shifts++
		t.Comparisons += int64(tests)
		t.Mismatches += int64(tests) * One(step == 0)
	}
}
