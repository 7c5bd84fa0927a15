package align

import (
	"math"
	"slices"
	"strconv"
)

// Distance returns the fewest differences with which a pattern aligns to the whole of stretch. found is false
// if no alignment is within the limits.
func (a *Aligner) Distance(p Pattern, stretch []byte) (differences int, found bool) {
	differences, _, found = a.Cost(p, stretch)
	return differences, found
}

// Cost is like Distance, but also returns the fewest indels that can be among those differences.
func (a *Aligner) Cost(p Pattern, stretch []byte) (differences, indels int, found bool) {
	if !a.beginWhole(p, stretch) || !a.finish() {
		return 0, 0, false
	}
	best := a.bestOn(len(stretch) - len(p.bytes))
	return best.differences(), best.indels(), best != impossible
}

// beginWhole sets up the table for aligning p to the whole of stretch. It returns false if their lengths
// differ by more than the indels allowed.
func (a *Aligner) beginWhole(p Pattern, stretch []byte) bool {
	end := len(stretch) - len(p.bytes)
	// An alignment that leaves the diagonals between 0 and len(stretch)-len(p.bytes) by more than slack needs
	// too many indels to come back.
	slack := (a.Indels - max(end, -end)) / 2
	if max(end, -end) > a.Indels {
		return false
	}
	a.begin(&a.Rules, p, stretch, min(end, 0)-slack, max(end, 0)+slack, 0, 0)
	return true
}

// AppendCIGAR appends the best alignment of a pattern to the whole of stretch, as a CIGAR string with SAM's
// operations =, X, I and D. The indels are left-aligned. It appends nothing if no alignment is within the
// limits.
func (a *Aligner) AppendCIGAR(dst []byte, p Pattern, stretch []byte) []byte {
	if !a.beginWhole(p, stretch) {
		return dst
	}
	// To save memory, only a few rows are kept as checkpoints. The traceback recomputes the rows between them.
	m := len(p.bytes)
	every := max(int(math.Sqrt(float64(m))), 64)
	var kept []table
	for a.done < m {
		if a.done%every == 0 {
			kept = append(kept, a.table)
			kept[len(kept)-1].cells = slices.Clone(a.cells)
		}
		a.advance()
	}
	end := len(stretch) - m
	best := a.bestOn(end)
	if best == impossible {
		return dst
	}
	w := traceback{place: a.place(end)}
	w.layer = slices.Index(a.cells[w.place*a.layers:], best)
	for _, t := range slices.Backward(kept) {
		w.follow(&t, min(t.done+every, m))
	}
	// Any diagonals that remain are deletions before the pattern's first position.
	for range w.place - a.place(0) {
		w.moves = append(w.moves, 'D')
	}
	return appendRuns(dst, w.moves)
}

// traceback retraces an alignment from its end. It prefers a match or a substitution to an indel, which
// leaves the indels leftmost.
type traceback struct {
	place, layer int    // the current cell; see table.place and table.layers
	moves        []byte // the CIGAR operations so far, the last one first
	rows         []cost // the recomputed rows after one checkpoint
}

// follow recomputes the rows from the checkpoint t up to row end, and traces the alignment back through them.
func (w *traceback) follow(t *table, end int) {
	first, size := t.done, len(t.cells)
	for w.rows = append(w.rows[:0], t.cells...); t.done < end; w.rows = append(w.rows, t.cells...) {
		t.advance()
	}
	indel := t.indelStep
	for i := end - 1; i >= first; {
		above, cell := w.rows[(i-first)*size:], w.place*t.layers+w.layer
		own, at := above[size+cell], t.lowest-1+w.place+i
		mismatch, inserted, _ := t.moveCosts(i)
		switch matches := t.canTake(at) && t.Matches[t.pattern.bytes[i]][t.text[at]]; {
		case matches && above[cell] == own:
			w.moves, i = append(w.moves, '='), i-1
		case !matches && t.canTake(at) && above[cell]+mismatch == own:
			w.moves, i = append(w.moves, 'X'), i-1
		case above[cell+t.layers-indel]+inserted == own:
			w.moves, i, w.place, w.layer = append(w.moves, 'I'), i-1, w.place+1, w.layer-indel
		default:
			w.moves, w.place, w.layer = append(w.moves, 'D'), w.place-1, w.layer-indel
		}
	}
}

// appendRuns appends the run-length encoding of some CIGAR operations, which are given in reverse order.
func appendRuns(dst, reversed []byte) []byte {
	for end := len(reversed); end > 0; {
		start := end - 1
		for start > 0 && reversed[start-1] == reversed[start] {
			start--
		}
		dst = append(strconv.AppendInt(dst, int64(end-start), 10), reversed[start])
		end = start
	}
	return dst
}
