package automaton

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search/words"
)

// State stands for the first bytes of some pattern, in the order of reading. The zero State stands for no bytes.
type State uint32

// Match stands for all the patterns that have the same bytes. The zero Match stands for none.
type Match uint32

// Automaton takes 17 bytes for each state. It is immutable, and safe for concurrent use.
type Automaton struct {
	// nodes is sorted by length and then by bytes, so each state's children lie in a row.
	// One more node at the end closes the row of the last state.
	nodes []node
	keys  []byte // for each state, the byte that leads to it
	// fromRoot has the child of the zero State for each byte, or 0.
	fromRoot [256]State
	// canonical turns a byte of text into the byte that the patterns have for it.
	canonical [256]byte
	matches   []match  // the first is not used
	ids       []uint32 // the patterns of each Match, in ascending order
	longest   int      // of the patterns
	rule      words.Rule
	words     wordLinks
}

type node struct {
	length     uint32
	firstChild State
	fail       State // the longest proper suffix that is a state too
	match      Match // the longest suffix that is a pattern
}

type match struct {
	length        uint32
	first, copies uint32 // its patterns are ids[first:][:copies]
	// total counts the patterns of this Match and of all the shorter ones.
	total uint32
	// shorter is the next Match that is found wherever this one is.
	shorter Match
}

// Next returns the state after one more byte of text. Over a whole text it takes constant time for each byte.
func (a *Automaton) Next(s State, b byte) State {
	b = a.canonical[b]
	for ; s != 0; s = a.nodes[s].fail {
		if child := a.child(s, b); child != 0 {
			return child
		}
	}
	return a.fromRoot[b]
}

// child returns the state that is s followed by key, or 0 if there is none.
func (a *Automaton) child(s State, key byte) State {
	const few = 8 // keys are compared in less time than a call takes
	from, to := a.nodes[s].firstChild, a.nodes[s+1].firstChild
	if to-from > few {
		return a.childAmongMany(from, to, key)
	}
	for ; from < to; from++ {
		if a.keys[from] == key {
			return from
		}
	}
	return 0
}

func (a *Automaton) childAmongMany(from, to State, key byte) State {
	if i := bytes.IndexByte(a.keys[from:to], key); i >= 0 {
		return from + State(i)
	}
	return 0
}

// States returns how many there are.
func (a *Automaton) States() int { return len(a.keys) }

// Longest returns the length of the longest pattern.
func (a *Automaton) Longest() int { return a.longest }

// MatchAt returns the longest pattern that has been found on reaching s. That may be the empty pattern.
func (a *Automaton) MatchAt(s State) Match { return a.nodes[s].match }

// Length returns the length of a Match's patterns.
func (a *Automaton) Length(m Match) int { return int(a.matches[m].length) }

// Patterns returns the indexes of a Match's patterns, in ascending order.
func (a *Automaton) Patterns(m Match) []uint32 {
	return a.ids[a.matches[m].first:][:a.matches[m].copies]
}

// Total returns how many patterns m and all the shorter matches have.
func (a *Automaton) Total(m Match) int { return int(a.matches[m].total) }

// Shorter returns the next Match that is found wherever m is.
func (a *Automaton) Shorter(m Match) Match { return a.matches[m].shorter }
