// Package align decides what a hit is when insertions and deletions are allowed.
//
// One site can be aligned in many ways, but must give only one hit. Three rules see to that:
//
//  1. The cost of a stretch of the text is the fewest differences with which the whole pattern aligns to
//     the whole stretch within the limits, and then the fewest indels among those differences.
//  2. Of two stretches, the better has fewer differences, then fewer indels, and is then the shorter.
//  3. A stretch is a hit unless a better one has the same start or the same end.
//
// As in SAM, an insertion is a position of the pattern that the text lacks, and a deletion is the reverse. A
// diagonal is a position in the text minus the position in the pattern that it is aligned with.
//
// An [Aligner] applies the rules by banded dynamic programming (table.go), and can write an alignment as a
// CIGAR string (cigar.go). A [BitVector] is a faster filter that finds where the Aligner needs to look.
package align

// MostIndels is the greatest value of [Rules.Indels].
const MostIndels = 1<<fieldBits - 1

// Rules are the limits of an alignment.
type Rules struct {
	// Matches says at [p][t] whether the pattern byte p matches the text byte t.
	Matches *[256][256]bool
	// Differences is the most substitutions, insertions and deletions in all. Indels is how many of them may
	// be insertions or deletions.
	Differences, Indels int
	// Apart makes the two limits separate: an alignment may have at most Differences-Indels substitutions,
	// however few indels it has.
	Apart bool
	// If HasBarrier is set, no stretch may contain the byte Barrier.
	Barrier    byte
	HasBarrier bool
}

// Pattern is a pattern with the limits on where it may differ from the text.
type Pattern struct {
	bytes []byte
	// Differences are allowed only in bytes[from:to]. If the ends that must match exactly overlap, then to <
	// from.
	from, to int
	// Indels lie strictly between these two positions. The values -1 and len(bytes) set no limit.
	gapsAfter, gapsBefore int
}

// NewPattern returns a pattern whose first head positions and last tail positions must match exactly, with no
// indel inside either end.
func NewPattern(bytes []byte, head, tail int) Pattern {
	return Pattern{bytes, min(head, len(bytes)), len(bytes) - min(tail, len(bytes)), -1, len(bytes)}
}

// WithGapsBetween returns a copy of p that allows indels only between the positions first and last. Each of
// those two must be aligned with a byte of the text.
func (p Pattern) WithGapsBetween(first, last int) Pattern {
	p.gapsAfter, p.gapsBefore = first, last
	return p
}

// Aligner aligns patterns under its Rules, and keeps its scratch memory between calls. It is not safe for
// concurrent use.
type Aligner struct {
	Rules
	table
	ends []cost // for Hits: the best cost on each diagonal
}

// Release clears the rules and the references to the last text and pattern, but keeps the scratch memory.
func (a *Aligner) Release() { *a = Aligner{table: table{cells: a.cells}, ends: a.ends} }

// cost holds three counts in one integer. From the top, they are the differences, the indels and the
// deletions, of which the last two have fieldBits bits each. Among equal numbers of indels, fewer deletions
// make a shorter stretch. So the better of two stretches has the lower cost.
type cost uint64

const (
	fieldBits         = 19
	substitution cost = 1 << (2 * fieldBits)
	insertion         = substitution + 1<<fieldBits
	deletion          = insertion + 1
	// The constant impossible is above any other cost. Adding it to itself does not overflow.
	impossible cost = 3 << 61
)

func (c cost) differences() int { return int(c / substitution) }

func (c cost) indels() int { return int(c >> fieldBits & MostIndels) }

// length returns the length of a stretch with this cost, for a pattern of length m.
func (c cost) length(m int) int { return m + 2*int(c&MostIndels) - c.indels() }

// Hit is a stretch of the text, and the number of differences with which the pattern aligns to it.
type Hit struct{ Start, Length, Differences int }

// BestFrom returns the best stretch of text that begins at start, if any is within the limits. The stretch
// need not be a hit by rule 3, since a better one may have the same end.
func (a *Aligner) BestFrom(p Pattern, text []byte, start int) (best Hit, found bool) {
	c := a.bestFrom(p, text, start)
	return Hit{start, c.length(len(p.bytes)), c.differences()}, c != impossible
}

// bestFrom returns the cost of the stretch that BestFrom describes, or the constant impossible if there is
// none.
func (a *Aligner) bestFrom(p Pattern, text []byte, start int) cost {
	a.begin(&a.Rules, p, text, start-a.Indels, start+a.Indels, start, start)
	a.finish()
	best := impossible
	for diagonal := start - a.Indels; diagonal <= start+a.Indels; diagonal++ {
		best = min(best, a.bestOn(diagonal))
	}
	return best
}

// Hits calls found with each hit that starts in text[from:to] and ends on a diagonal in the inclusive range
// [first, last].
//
// The caller must choose those diagonals so that no stretch within the limits that starts in text[from:to]
// ends outside them but within 2·Indels of them. Hits would overlook such a stretch when it applies rule 3.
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
	// a.ends has the best stretch for each end. That stretch is a hit if it is also the best for its start.
	for i, own := range a.ends {
		start := startOf(i)
		if own == impossible || start < from || start >= to {
			continue
		}
		// Only an end with a lower cost can beat this stretch. It does if its own best stretch has the same
		// start. If that starts elsewhere, an alignment from this start has to decide.
		beaten, mayBeBeaten := false, false
		lastRival := min(start-first+a.Indels, len(a.ends)-1)
		for other := max(start-first-a.Indels, 0); other <= lastRival && !beaten; other++ {
			if a.ends[other] < own {
				beaten, mayBeBeaten = startOf(other) == start, true
			}
		}
		if !mayBeBeaten || !beaten && a.bestFrom(p, text, start) == own {
			found(Hit{start, own.length(m), own.differences()})
		}
	}
}
