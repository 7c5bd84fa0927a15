package exact

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// crowd is the most entries that are compared one by one. A longer row is looked up again.
const crowd = 12

// fork divides the entries of a crowded row by four bits of a byte in which their patterns differ. So
// however many patterns share a gram, a sample leads to few of them.
type fork struct {
	place
	// Branch b is entries[starts[b]:starts[b+1]]. If that is crowded too, next[b] is its fork.
	starts [branches + 1]uint32
	next   [branches]uint32
}

// place is four bits of the byte that lies offset from the sample.
type place struct {
	offset int32
	shift  uint8
}

const (
	// There is a branch for each value of the four bits, and one for the patterns that do not reach them.
	unreached, branches = 16, 17
	// noFork is for entries that differ nowhere, as equal or nested patterns do.
	noFork = 0
)

// forkRow forks a crowded row.
func (t *gramTable) forkRow(from, to uint32) {
	if t.forks == nil {
		t.forks, t.firstFork = make([]fork, noFork+1), make([]uint32, len(t.entries)/crowd+1)
	}
	t.firstFork[from/crowd] = t.addFork(from, to, 0)
}

func (t *gramTable) addFork(from, to uint32, depth int) uint32 {
	// Patterns that part one at a time would take quadratic time to fork. They are left to the budget.
	const deepest = 64
	entries := t.entries[from:to]
	if len(entries) <= crowd {
		return noFork
	}
	at, found := t.mostVaried(entries)
	if !found {
		at, found = t.anyDifference(entries)
	}
	if !found || depth == deepest {
		return noFork
	}
	f, index := fork{place: at}, len(t.forks)
	t.forks = append(t.forks, f)
	f.starts = t.sortByBranch(entries, at, from)
	for b := range f.next {
		f.next[b] = t.addFork(f.starts[b], f.starts[b+1], depth+1)
	}
	t.forks[index] = f
	return uint32(index)
}

func (t *gramTable) branchOf(e entry, at place) uint8 {
	if pattern, i := t.At(e.id), int(e.position)+int(at.offset); i >= 0 && i < len(pattern) {
		return pattern[i] >> at.shift & 15
	}
	return unreached
}

// sortByBranch returns where the branches start, if entries start at first.
func (t *gramTable) sortByBranch(entries []entry, at place, first uint32) (starts [branches + 1]uint32) {
	for _, e := range entries {
		starts[t.branchOf(e, at)+1]++
	}
	starts[0] = first
	for b := range branches {
		starts[b+1] += starts[b]
	}
	next := starts
	for _, e := range slices.Clone(entries) {
		b := t.branchOf(e, at)
		entries[next[b]-first] = e
		next[b]++
	}
	return starts
}

// mostVaried returns the place near the sample that best divides a few of the entries.
func (t *gramTable) mostVaried(entries []entry) (best place, found bool) {
	const judged, near = 8, 64
	// For each offset: the values of its low and high four bits, and how many patterns reach it.
	var seen [2 * near]struct{ low, high, reached uint16 }
	from, to := len(seen), 0
	for i := range judged {
		e := entries[i*len(entries)/judged]
		pattern, start := t.At(e.id), near-int(e.position)
		first, end := max(start, 0), min(start+len(pattern), len(seen))
		for j := first; j < end; j++ {
			s, b := &seen[j], pattern[j-start]
			s.low, s.high, s.reached = s.low|1<<(b&15), s.high|1<<(b>>4), s.reached+1
		}
		from, to = min(from, first), max(to, end)
	}
	bestScore := 0
	for j := from; j < to; j++ {
		for half, values := range [...]uint16{seen[j].low, seen[j].high} {
			// A pattern that does not reach the place is in a branch that every search takes.
			if score := (bits.OnesCount16(values) - 1) << seen[j].reached; score > bestScore {
				best, bestScore = place{int32(j - near), uint8(4 * half)}, score
			}
		}
	}
	return best, bestScore > 0
}

// anyDifference returns a place in which two of the entries differ.
func (t *gramTable) anyDifference(entries []entry) (at place, found bool) {
	// The entries so far agree, so the two that reach furthest from the sample speak for all.
	var before, after []byte
	for _, e := range entries {
		pattern := t.At(e.id)
		head, tail := pattern[:e.position], pattern[e.position:]
		for i := range min(len(tail), len(after)) {
			if tail[i] != after[i] {
				return placeOf(i, tail[i]^after[i]), true
			}
		}
		for i := 1; i <= min(len(head), len(before)); i++ {
			if differing := head[len(head)-i] ^ before[len(before)-i]; differing != 0 {
				return placeOf(-i, differing), true
			}
		}
		if len(head) > len(before) {
			before = head
		}
		if len(tail) > len(after) {
			after = tail
		}
	}
	return place{}, false
}

func placeOf(offset int, differing byte) place {
	return place{int32(offset), uint8(bits.TrailingZeros8(differing) & 4)}
}

// descend is compare for entries that may have a fork.
func (t *gramTable) descend(index uint32, entries []entry, s *sighting, out *engine.Sink) {
	for index != noFork && !out.Overspent() {
		f := &t.forks[index]
		out.Charge(2 * engine.EntrySteps)
		if from, to := f.starts[unreached], f.starts[unreached+1]; from < to {
			t.descend(f.next[unreached], t.entries[from:to], s, out)
		}
		at := s.sample + int(f.offset)
		if at < 0 || at >= len(s.text) {
			return
		}
		b := t.Fold(s.text[at]) >> f.shift & 15
		index, entries = f.next[b], t.entries[f.starts[b]:f.starts[b+1]]
	}
	t.compare(entries, s, out)
}
