package algo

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

	limit int64 // of Comparisons; 0 is none
}

// The length of a mode is a constant in each instantiation, so a branch on it
// is decided by the compiler.
type (
	mode    interface{ plain | counted }
	plain   = [0]byte
	counted = [1]byte
)

func counts[M mode]() bool {
	var m M
	return len(m) > 0
}

// proceed is called before each window: it counts the shift, and enforces the limit.
func proceed[M mode](r *Run) bool { return !counts[M]() || r.Tally.Shift() }

// Shift counts a window, unless the search has overspent and must stop.
func (t *Tally) Shift() bool {
	t.Shifts++
	return !t.overspent()
}

func (t *Tally) overspent() bool { return t.limit > 0 && t.Comparisons > t.limit }

// Compare counts one comparison.
func (t *Tally) Compare(equal bool) {
	t.Comparisons++
	t.Mismatches += one(!equal)
}

func one(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

// compareByte counts the comparison of one position.
func (t *Tally) compareByte(window, position int, equal bool) {
	t.Compare(equal)
	if t.Trace != nil {
		t.Trace(window, position, equal)
	}
}

// forward counts a left-to-right scan of [from, end) that stopped at stop.
func (t *Tally) forward(window, from, stop, end int) {
	t.scanned(stop-from, stop < end)
	if t.Trace != nil {
		for i := from; i <= stop && i < end; i++ {
			t.Trace(window, i, i < stop)
		}
	}
}

// backward counts a right-to-left scan from from that stopped at stop, or at -1.
func (t *Tally) backward(window, from, stop int) {
	t.scanned(from-stop, stop >= 0)
	if t.Trace != nil {
		for i := from; i >= stop && i >= 0; i-- {
			t.Trace(window, i, i > stop)
		}
	}
}

// words counts a word-wise scan of [from, end) that stopped at stop.
func (t *Tally) words(from, stop, end int) {
	if stop < end {
		t.scanned((stop-from)/8, true)
	} else {
		t.scanned((end-from+7)/8, false)
	}
}

func (t *Tally) scanned(equal int, failed bool) {
	t.Comparisons += int64(equal) + one(failed)
	t.Mismatches += one(failed)
}
