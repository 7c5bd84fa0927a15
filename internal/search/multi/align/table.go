package align

import "slices"

// table is the dynamic-programming table of a banded alignment. It keeps only the current row, which has the
// costs of aligning pattern.bytes[:done].
type table struct {
	*Rules
	pattern Pattern
	text    []byte
	done    int // how many positions of the pattern have been aligned

	// The band is the diagonals [lowest, lowest+width). The field layers is the number of cells on each
	// diagonal: one for every number of indels, because the cheapest alignment so far may have too many indels
	// to be completed. If all differences may be indels, one layer is enough.
	lowest, width, layers int
	indelStep             int // how many layers an indel moves up: 1, or 0 if one layer serves all
	// cells is the row, diagonal by diagonal. One diagonal of cells with the cost impossible pads the band on
	// either side.
	cells []cost
	// Only the diagonals whose place is in [from, to) are still within the limits.
	from, to int
}

// begin sets up the first row. Alignments may start on the diagonals in [firstStart, lastStart], and must stay
// on those in [lowest, highest]. Both ranges are inclusive.
func (t *table) begin(rules *Rules, p Pattern, text []byte, lowest, highest, firstStart, lastStart int) {
	*t = table{
		Rules: rules, pattern: p, text: text, lowest: lowest, width: highest - lowest + 1, layers: 1, cells: t.cells,
	}
	if t.Indels < t.Differences || t.Apart {
		t.layers, t.indelStep = 1+t.Indels, 1
	}
	size := (t.width + 2) * t.layers
	t.cells = slices.Grow(t.cells[:0], size)[:size]
	for i := range t.cells {
		t.cells[i] = impossible
	}
	firstStart, lastStart = max(firstStart, 0), min(lastStart, len(text))
	t.from, t.to = t.place(firstStart), t.place(lastStart)+1
	for place := t.from; place < t.to; place++ {
		t.cells[place*t.layers] = 0
	}
	if p.gapsAfter >= 0 {
		return
	}
	// A stretch may begin with deletions.
	for deleted := 1; deleted <= t.Indels && t.from < t.to && t.to <= t.width &&
		t.canTake(lastStart+deleted-1); deleted++ {
		t.cells[t.to*t.layers+deleted*t.indelStep] = cost(deleted) * deletion
		t.to++
	}
}

// place returns the index of a diagonal in the padded band. Its cells start at cells[place*layers].
func (t *table) place(diagonal int) int { return diagonal - t.lowest + 1 }

// canTake reports whether a stretch may include text[at], which must exist and not be the barrier.
func (t *table) canTake(at int) bool {
	return uint(at) < uint(len(t.text)) && (t.text[at] != t.Barrier || !t.HasBarrier)
}

// finish aligns the rest of the pattern, and reports whether any alignment has reached its end within the
// limits.
func (t *table) finish() bool {
	for t.done < len(t.pattern.bytes) && t.from < t.to {
		t.advance()
	}
	return t.from < t.to
}

// moveCosts returns the costs of substituting position i of the pattern, of inserting it, and of a deletion
// just after it. A move that the pattern does not allow there gets the constant impossible.
func (t *table) moveCosts(i int) (mismatch, inserted, deleted cost) {
	p := &t.pattern
	mismatch, inserted, deleted = impossible, impossible, impossible
	if i >= p.from && i < p.to {
		mismatch, inserted = substitution, insertion
	}
	if i+1 >= p.from && i+1 <= p.to || i+1 == len(p.bytes) {
		deleted = deletion
	}
	if i <= p.gapsAfter || i >= p.gapsBefore {
		inserted = impossible
	}
	if i < p.gapsAfter || i >= p.gapsBefore {
		deleted = impossible
	}
	return mismatch, inserted, deleted
}

// advance computes the next row, in place. That works in ascending order of diagonals, because a cell depends
// on its own old value, the old value on the next higher diagonal (an insertion), and the new value on the
// next lower one (a deletion).
func (t *table) advance() {
	mismatch, inserted, deleted := t.moveCosts(t.done)
	matches, limit := &t.Matches[t.pattern.bytes[t.done]], cost(t.Differences+1)*substitution
	cells, layers, indel, offset := t.cells, t.layers, t.indelStep, t.lowest-1+t.done
	within := func(c cost) cost {
		if c >= limit {
			return impossible
		}
		return c
	}
	from, to := t.width+1, 0
	for place := max(t.from-1, 1); place <= t.width && (place < t.to || place == to); place++ {
		// The variable along is the cost of a match or a substitution, and the variable across is that of a
		// deletion.
		along, across := impossible, impossible
		if at := offset + place; t.canTake(at) {
			along, across = mismatch, deleted
			if matches[t.text[at]] {
				along = 0
			}
		}
		i := place * layers
		least := cells[i] + along
		if indel == 0 { // with several layers, no indel leads into the first
			least = min(least, cells[i+1]+inserted, cells[i-1]+across)
		}
		least = within(least)
		cells[i] = least
		for end := i + layers - 1; i < end; i++ {
			c := within(min(cells[i+1]+along, cells[i+layers]+inserted, cells[i-layers]+across))
			cells[i+1], least = c, min(least, c)
		}
		if least != impossible {
			from, to = min(from, place), place+1
		}
	}
	t.from, t.to = from, to
	t.done++
}

// bestOn returns the lowest cost in the current row on a diagonal, or the constant impossible if none is within
// the limits.
func (t *table) bestOn(diagonal int) cost {
	layers := t.cells[t.place(diagonal)*t.layers:][:t.layers]
	if !t.Apart {
		return slices.Min(layers)
	}
	best := impossible
	for indels, c := range layers {
		if c.differences()-indels <= t.Differences-t.Indels {
			best = min(best, c)
		}
	}
	return best
}
