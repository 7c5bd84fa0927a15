package classic

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search"
)

// HashChain looks up the window's last q-gram in a hash table. The entry has a bit for each q-gram that
// directly precedes that q-gram somewhere in the pattern. The search follows these links leftwards through
// the window, q bytes at a time, and shifts past the first link that the pattern does not have. It verifies
// the window if the whole chain holds.
//
// Cost: O(m) preprocessing and memory, at least 16 KiB; about n/(m-q+1) at best, O(nm) at worst.
// Source: Palmer, Faro and Scafiti, 2024.
//
//go:noinline
func HashChain[M search.Mode](pattern []byte) search.Scan {
	m := len(pattern)
	q := gramFor(m)
	// The table has at least 4,096 slots, and more slots than the pattern has bytes. If it filled up, nearly
	// every chain would hold by chance.
	hashShift := uint(64-max(bits.Len(uint(m)), 12)) & 63
	before := make([]uint32, 1<<(64-hashShift))
	// The top bits of a gram's hash select its slot, and the next five select its bit among the 32 of an entry.
	slot := func(hash uint64) uint64 { return hash >> hashShift }
	link := func(hash uint64) uint32 { return 1 << (hash << 5 >> hashShift & 31) }
	for end := q; end <= m; end++ {
		// A gram near the start of the pattern has no complete gram before it. Its entry must still be
		// non-zero to show that it occurs, so it gets the bit of the pattern's first gram.
		before[slot(gramHash(pattern, end, q))] |= link(gramHash(pattern, max(end-q, q), q))
	}
	return func(text []byte, r *search.Run) {
		for at := 0; at <= len(text)-m && search.Proceed[M](r); {
			start, tests := at+m-q, 1 // start is the offset of the gram that was read last
			links := before[slot(gramHash(text, at+m, q))]
			intact := links != 0
			for ; intact && start-q >= at; tests++ {
				hash := gramHash(text, start, q)
				start -= q
				intact = links&link(hash) != 0
				links = before[slot(hash)]
			}
			if search.Counts[M]() {
				r.Tally.Steps(tests, !intact)
			}
			if !intact {
				at = start + 1
				continue
			}
			search.Candidate[M](r)
			if search.SameBytes[M](text, at, pattern, 0, r) && !r.Report(at) {
				return
			}
			at++
		}
	}
}
