package exact

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// longestPlainRow is the most entries that are compared one by one. A longer row is subdivided by a fork. A row
// is the entries of a gramTable whose hashes have the same top bits, and an entry is one gram of one pattern.
const longestPlainRow = 12

// fork is a node of a decision tree over the entries of a long row. It divides them into branches by a nibble
// in which their patterns differ. So however many patterns share a gram, a sample leads to few of them. A
// sample is the gram of the text that is being looked up.
type fork struct {
	nibble
	// Branch b is entries[starts[b]:starts[b+1]] of the table. next[b] is the index of the fork that divides
	// the branch further, or noFork.
	starts [branches + 1]uint32
	next   [branches]uint32
}

// nibble identifies four bits of the byte that lies at offset from the start of the sample. The offset may be
// negative. shift is 0 for the low bits and 4 for the high bits.
type nibble struct {
	offset int32
	shift  uint8
}

const (
	// There is a branch for each of the 16 values of the nibble. The extra branch, whose number is unreached,
	// has the patterns that do not extend to the nibble, and every search takes it.
	unreached, branches = 16, 17
	// noFork marks entries that are compared one by one: there are few of them, the tree is too deep, or they
	// differ nowhere, as with equal or nested patterns. The first element of gramTable.forks is unused, so that
	// no fork has this index.
	noFork = 0
)

// forkRow builds the tree of forks for the long row entries[from:to].
func (t *gramTable) forkRow(from, to uint32) {
	if t.forks == nil {
		t.forks, t.firstFork = make([]fork, noFork+1), make([]uint32, len(t.entries)/longestPlainRow+1)
	}
	t.firstFork[from/longestPlainRow] = t.addFork(from, to, 0)
}

// addFork sorts entries[from:to] into branches, recursively, and returns the index of their fork, or noFork.
func (t *gramTable) addFork(from, to uint32, depth int) uint32 {
	// If each fork split off just one pattern, building would take quadratic time. So the depth is limited,
	// and the budget bounds the search among the entries that remain.
	const deepest = 64
	entries := t.entries[from:to]
	if len(entries) <= longestPlainRow {
		return noFork
	}
	at, found := t.mostVaried(entries)
	if !found {
		at, found = t.anyDifference(entries)
	}
	if !found || depth == deepest {
		return noFork
	}
	f, index := fork{nibble: at}, len(t.forks)
	t.forks = append(t.forks, f)
	f.starts = t.sortByBranch(entries, at, from)
	for b := range f.next {
		f.next[b] = t.addFork(f.starts[b], f.starts[b+1], depth+1)
	}
	t.forks[index] = f
	return uint32(index)
}

// branchOf returns the branch that e belongs to in a fork on the given nibble.
func (t *gramTable) branchOf(e entry, at nibble) uint8 {
	if pattern, i := t.At(e.id), int(e.position)+int(at.offset); i >= 0 && i < len(pattern) {
		return pattern[i] >> at.shift & 15
	}
	return unreached
}

// sortByBranch sorts entries by their branch, and returns the index in t.entries at which each branch starts.
// The parameter first is the index of entries[0] there.
func (t *gramTable) sortByBranch(entries []entry, at nibble, first uint32) (starts [branches + 1]uint32) {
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

// mostVaried returns the nibble near the sample that best divides the entries, judging by eight of them.
// found is false if those eight do not differ there.
func (t *gramTable) mostVaried(entries []entry) (best nibble, found bool) {
	const judged, near = 8, 64
	// For each offset from -near on, the array seen has the sets of values of the low and the high nibble, and
	// the number of patterns that extend to the offset.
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
			// Each pattern that does not extend to the nibble halves the score, since it would go into the
			// branch that every search takes.
			if score := (bits.OnesCount16(values) - 1) << seen[j].reached; score > bestScore {
				best, bestScore = nibble{int32(j - near), uint8(4 * half)}, score
			}
		}
	}
	return best, bestScore > 0
}

// anyDifference returns a nibble in which some two of the entries differ, if there is one.
func (t *gramTable) anyDifference(entries []entry) (at nibble, found bool) {
	// The entries so far agree with each other. So it is enough to compare the next one with the longest part
	// before the sample and the longest part from the sample on.
	var before, after []byte
	for _, e := range entries {
		pattern := t.At(e.id)
		head, tail := pattern[:e.position], pattern[e.position:]
		for i := range min(len(tail), len(after)) {
			if tail[i] != after[i] {
				return nibbleOf(i, tail[i]^after[i]), true
			}
		}
		for i := 1; i <= min(len(head), len(before)); i++ {
			if differing := head[len(head)-i] ^ before[len(before)-i]; differing != 0 {
				return nibbleOf(-i, differing), true
			}
		}
		if len(head) > len(before) {
			before = head
		}
		if len(tail) > len(after) {
			after = tail
		}
	}
	return nibble{}, false
}

// nibbleOf returns a nibble of the byte at offset that has one of the bits that are set in the parameter
// differing.
func nibbleOf(offset int, differing byte) nibble {
	return nibble{int32(offset), uint8(bits.TrailingZeros8(differing) & 4)}
}

// descend follows the tree from the fork with the given index, which may be noFork, and calls compare on the
// entries that can match the text.
func (t *gramTable) descend(index uint32, entries []entry, s *lookup, out *engine.Sink) {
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
