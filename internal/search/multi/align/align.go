// Package align decides what a hit is when insertions and deletions are allowed.
//
// One site can be aligned in many ways, and must give one hit:
//
//  1. A stretch of the text has a cost: the fewest differences with which the whole pattern aligns to
//     all of it within the limits, and then the fewest indels.
//  2. Of two stretches, the better has fewer differences, then fewer indels, and is then the shorter.
//  3. A stretch is a hit unless a better one has the same start or the same end.
//
// As in SAM, an insertion is a position of the pattern that the text lacks, and a deletion the reverse.
// A diagonal is a position in the text less the position in the pattern that it is aligned with.
package align

// MostIndels bounds Rules.Indels.
const MostIndels = 1<<fieldBits - 1

// Rules are the limits of an alignment.
type Rules struct {
	// Matches says at [p][t] whether the pattern byte p matches the text byte t.
	Matches *[256][256]bool
	// Indels is how many of the Differences may be insertions or deletions.
	Differences, Indels int
	// Apart leaves only the rest of the Differences to substitutions, however few indels an alignment has.
	Apart bool
	// Barrier is a byte that no stretch holds, if HasBarrier.
	Barrier    byte
	HasBarrier bool
}

// Pattern may differ only in bytes[from:to]. If its exact ends overlap, to is below from.
type Pattern struct {
	bytes    []byte
	from, to int
	// Indels lie strictly between these two positions.
	gapsAfter, gapsBefore int
}

// NewPattern takes how many positions at the start and at the end must each match in one piece.
func NewPattern(bytes []byte, head, tail int) Pattern {
	return Pattern{bytes, min(head, len(bytes)), len(bytes) - min(tail, len(bytes)), -1, len(bytes)}
}

// WithGapsBetween returns a pattern that has indels only between two positions, each of which stands opposite a byte of the text.
func (p Pattern) WithGapsBetween(first, last int) Pattern {
	p.gapsAfter, p.gapsBefore = first, last
	return p
}

// Aligner is Rules with scratch memory. It is not safe for concurrent use.
type Aligner struct {
	Rules
	table
	ends []cost
}

// Release lets go of the last text and rules, and keeps the scratch memory.
func (a *Aligner) Release() { *a = Aligner{table: table{cells: a.cells}, ends: a.ends} }

// cost has the differences, the indels and the deletions, from the top. With equal indels, fewer
// deletions make a shorter stretch, so the better of two stretches has the lower cost.
type cost uint64

const (
	fieldBits         = 19
	substitution cost = 1 << (2 * fieldBits)
	insertion         = substitution + 1<<fieldBits
	deletion          = insertion + 1
	// impossible is above any other cost, and can be added to itself.
	impossible cost = 3 << 61
)

func (c cost) differences() int { return int(c / substitution) }

func (c cost) indels() int { return int(c >> fieldBits & MostIndels) }

// length is that of a stretch with this cost, for a pattern of length m.
func (c cost) length(m int) int { return m + 2*int(c&MostIndels) - c.indels() }

// Hit is a stretch of the text.
type Hit struct{ Start, Length, Differences int }

// BestFrom returns the best stretch that starts at an offset of text, if any is within the limits. It may be no hit by rule 3.
func (a *Aligner) BestFrom(p Pattern, text []byte, start int) (best Hit, found bool) {
	c := a.bestFrom(p, text, start)
	return Hit{start, c.length(len(p.bytes)), c.differences()}, c != impossible
}

func (a *Aligner) bestFrom(p Pattern, text []byte, start int) cost {
	a.begin(&a.Rules, p, text, start-a.Indels, start+a.Indels, start, start)
	a.finish()
	best := impossible
	for diagonal := start - a.Indels; diagonal <= start+a.Indels; diagonal++ {
		best = min(best, a.bestOn(diagonal))
	}
	return best
}

// Hits calls found with each hit that starts in text[from:to], and ends on a diagonal
// from first to last. No stretch that starts there may end just outside of those diagonals, which is
// within 2·Indels of them.
func (a *Aligner) Hits(p Pattern, text []byte, from, to, first, last int, found func(Hit)) {
	a.begin(&a.Rules, p, text, first-a.Indels, last+a.Indels, first-a.Indels, last+a.Indels)
	if !a.finish() {
		return
	}
	a.ends = a.ends[:0]
	for diagonal := first; diagonal <= last; diagonal++ {
		a.ends = append(a.ends, a.bestOn(diagonal))
	}
	m := len(p.bytes)
	startOf := func(i int) int { return first + i + m - a.ends[i].length(m) }
	// Each of the ends has its best stretch. That is a hit if it is also the best for its start.
	for i, own := range a.ends {
		start := startOf(i)
		if own == impossible || start < from || start >= to {
			continue
		}
		beaten, mayBeBeaten := false, false
		for other := max(start-first-a.Indels, 0); other <= min(start-first+a.Indels, len(a.ends)-1) && !beaten; other++ {
			if a.ends[other] < own {
				beaten, mayBeBeaten = startOf(other) == start, true
			}
		}
		if !mayBeBeaten || !beaten && a.bestFrom(p, text, start) == own {
			found(Hit{start, own.length(m), own.differences()})
		}
	}
}
