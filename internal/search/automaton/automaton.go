package automaton

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search/words"
)

// State identifies a node of the trie. It stands for a prefix of some pattern, with the bytes in the order in
// which the automaton reads them. The zero State is the root, and stands for the empty prefix.
type State uint32

// Match identifies a distinct pattern, and stands for all the patterns that have the same bytes. The zero
// Match means that there is no match.
type Match uint32

// Automaton is a trie of patterns with failure links. It takes 17 bytes for each state. It is immutable, and
// safe for concurrent use.
type Automaton struct {
	// nodes is indexed by State. The states are sorted by length and then by bytes, so the children of state
	// s are consecutive: they run from nodes[s].firstChild up to nodes[s+1].firstChild. A sentinel node at
	// the end makes this hold for the last state too.
	nodes []node
	keys  []byte // for each state, the byte on the edge from its parent
	// fromRoot has the root's child for each byte, or 0 if there is no such child.
	fromRoot [256]State
	// canonical maps a byte of text to the byte that the patterns use for it. It converts to upper case if
	// case is ignored, and is otherwise the identity.
	canonical [256]byte
	matches   []match  // indexed by Match; element 0 stays zero
	ids       []uint32 // pattern indexes, grouped by Match and ascending within each group
	longest   int      // the length of the longest pattern
	rule      words.Rule
	words     wordLinks // nil if the rule is words.Anywhere
}

// node holds the data of one State.
type node struct {
	length     uint32 // the number of bytes that the state stands for
	firstChild State
	fail       State // the failure link: the longest proper suffix that is also a state
	match      Match // the longest suffix that is a pattern, which may be the state itself
}

// match holds the data of one Match.
type match struct {
	length        uint32
	first, copies uint32 // its patterns are ids[first:][:copies]
	// total is the number of patterns in this Match and in all those that are reached by following the field shorter.
	total uint32
	// shorter is the longest other Match that is found wherever this Match is, or 0.
	shorter Match
}

// Next returns the state that follows s on reading the text byte b. One call may follow many failure links,
// but over a whole text the time for each byte is amortised constant.
func (a *Automaton) Next(s State, b byte) State {
	b = a.canonical[b]
	for ; s != 0; s = a.nodes[s].fail {
		if child := a.child(s, b); child != 0 {
			return child
		}
	}
	return a.fromRoot[b]
}

// child returns the child of s for the canonical byte key, or 0 if there is none.
func (a *Automaton) child(s State, key byte) State {
	const few = 8 // a loop compares this many keys in less time than a call of bytes.IndexByte takes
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

// childAmongMany returns the state in [from, to) that has the given key, or 0 if there is none.
func (a *Automaton) childAmongMany(from, to State, key byte) State {
	if i := bytes.IndexByte(a.keys[from:to], key); i >= 0 {
		return from + State(i)
	}
	return 0
}

// States returns the number of states, including the root.
func (a *Automaton) States() int { return len(a.keys) }

// Longest returns the length of the longest pattern.
func (a *Automaton) Longest() int { return a.longest }

// MatchAt returns the longest pattern that is found on reaching s, or 0 if there is none. The result may be
// the empty pattern.
func (a *Automaton) MatchAt(s State) Match { return a.nodes[s].match }

// Length returns the length of a Match's patterns.
func (a *Automaton) Length(m Match) int { return int(a.matches[m].length) }

// Patterns returns the indexes of a Match's patterns, in ascending order.
func (a *Automaton) Patterns(m Match) []uint32 {
	return a.ids[a.matches[m].first:][:a.matches[m].copies]
}

// Total returns the number of patterns that are found wherever m is: those of m and of all its shorter matches.
func (a *Automaton) Total(m Match) int { return int(a.matches[m].total) }

// Shorter returns the longest other Match that is found wherever m is, or 0 if there is none.
func (a *Automaton) Shorter(m Match) Match { return a.matches[m].shorter }
