package classic

import "github.com/entromatch/entromatch/internal/search"

// EBOM is Extended Backward Oracle Matching. It reads a window from right to left with the factor oracle of
// the reversed pattern, an automaton that accepts every substring of the reversed pattern and possibly other
// strings. When a byte has no transition, the window shifts past that byte. The first two transitions are
// made with a single table lookup.
//
// Cost: O(m + σ²) preprocessing and memory for a pattern of σ symbols; O(nm) at worst.
// Source: Faro and Lecroq, 2008.
//
//go:noinline
func EBOM[M search.Mode](pattern []byte) search.Scan {
	m := len(pattern)
	if m == 1 {
		return BruteForce[M](pattern)
	}
	o, afterPair := newOracle(pattern), newPairTable(pattern)
	for i := 1; i < m; i++ {
		*afterPair.of(pattern[i-1], pattern[i]) = o.step(o.step(0, pattern[i]), pattern[i-1])
	}
	return func(text []byte, r *search.Run) {
		for at := 0; at <= len(text)-m && search.Proceed[M](r); {
			window := text[at : at+m]
			i, state := m-2, *afterPair.of(window[m-2], window[m-1])
			for i > 0 && state != 0 {
				i--
				state = o.step(state, window[i])
			}
			if search.Counts[M]() {
				r.Tally.Steps(m-i, state == 0)
			}
			// The only string of m bytes that the oracle accepts is the reversed pattern, so a window that
			// has been read to its start needs no verification.
			if state != 0 && !r.Report(at) {
				return
			}
			at += i + 1
		}
	}
}

// oracle is the factor oracle of a reversed pattern of m bytes. Its states are 0 to m. State s has an
// implicit transition to s+1 on the byte pattern[m-1-s], and a linked list of further transitions. There are
// fewer than m further transitions in all.
type oracle struct {
	pattern []byte
	first   []int // for each state, 1 + the index in oracle.further of the head of its list, or 0
	further []transition
}

// transition is an element of a state's list. The field by is its byte, and the field to is the state that it
// leads to. The field next is 1 + the index of the next element in oracle.further, or 0 at the end of the list.
type transition struct {
	by       byte
	to, next int
}

func newOracle(pattern []byte) *oracle {
	m := len(pattern)
	o := &oracle{pattern: pattern, first: make([]int, m+1)}
	// supply[s] is the state that the oracle reaches on the longest repeated suffix of the first s bytes of
	// the reversed pattern.
	supply := make([]int, m+1)
	supply[0] = -1
	for state := 1; state <= m; state++ {
		b, from := pattern[m-state], supply[state-1]
		for ; from >= 0 && o.step(from, b) == 0; from = supply[from] {
			o.further = append(o.further, transition{b, state, o.first[from]})
			o.first[from] = len(o.further)
		}
		if from >= 0 {
			supply[state] = o.step(from, b)
		}
	}
	return o
}

// step returns the state that follows state on the byte b, or 0 if there is no such transition.
func (o *oracle) step(state int, b byte) int {
	if last := len(o.pattern) - 1; state <= last && o.pattern[last-state] == b {
		return state + 1
	}
	for link := o.first[state]; link != 0; link = o.further[link-1].next {
		if o.further[link-1].by == b {
			return o.further[link-1].to
		}
	}
	return 0
}
