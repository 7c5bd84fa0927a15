package automaton

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/words"
	"github.com/entromatch/entromatch/internal/strlist"
	"github.com/entromatch/entromatch/wordcmp"
)

// MostBytes is the limit on the total length of an automaton's patterns. Each byte may need a state, and a
// State has 32 bits. The root and the sentinel node take two more.
const MostBytes = min(math.MaxUint32, math.MaxInt) - 2

// Source describes the patterns that an automaton is built from. The automaton keeps no reference to them.
type Source struct {
	List *strlist.List
	// IDs are the indexes of the patterns to take from List.
	IDs []uint32
	// IgnoreCase makes ASCII letters of the text match in either case. The patterns must then be in upper case.
	IgnoreCase bool
	// Words is the whole-word rule that WordsAt, WordsBefore and LongestWord apply.
	Words words.Rule
}

// NewBackward returns an automaton that reads a text from its end to its start.
func NewBackward(from Source) *Automaton {
	size := 0
	for _, id := range from.IDs {
		size += len(from.List.At(int(id)))
	}
	reversed := make([]byte, 0, size)
	a := build(from, func(pattern []byte) []byte {
		reversed = append(reversed, pattern...)
		pattern = reversed[len(reversed)-len(pattern):]
		slices.Reverse(pattern)
		return pattern
	})
	a.linkMatches(from.List, a.linkPrefix)
	return a
}

// NewForward returns an automaton that reads a text from its start.
func NewForward(from Source) *Automaton {
	a := build(from, func(pattern []byte) []byte { return pattern })
	a.linkMatches(from.List, a.linkSuffix)
	return a
}

// entry is a pattern's index, and its bytes in the order in which the automaton reads them.
type entry struct {
	id    uint32
	bytes []byte
}

// build returns the trie of the patterns, without failure links or links between matches. inReadingOrder
// returns a pattern's bytes in the order in which the automaton reads them.
func build(from Source, inReadingOrder func(pattern []byte) []byte) *Automaton {
	a, sorted := &Automaton{rule: from.Words}, make([]entry, len(from.IDs))
	for i, id := range from.IDs {
		sorted[i] = entry{id, inReadingOrder(from.List.At(int(id)))}
		a.longest = max(a.longest, len(sorted[i].bytes))
	}
	slices.SortFunc(sorted, func(x, y entry) int {
		return cmp.Or(bytes.Compare(x.bytes, y.bytes), cmp.Compare(x.id, y.id))
	})
	a.addStates(sorted)
	for child := a.nodes[0].firstChild; child < a.nodes[1].firstChild; child++ {
		a.fromRoot[a.keys[child]] = child
	}
	for b := range a.canonical {
		if a.canonical[b] = byte(b); from.IgnoreCase {
			a.canonical[b] = ascii.Upper(byte(b))
		}
	}
	return a
}

// addStates creates the states and matches for the patterns, which must be sorted by their bytes. A first
// loop counts the states of each length, so that a second can put each state directly in its final place.
func (a *Automaton) addStates(sorted []entry) {
	// shared[i] is the length of the prefix that pattern i shares with pattern i-1. Since the patterns are
	// sorted, pattern i needs a new state for exactly the prefixes that are longer than that.
	shared := make([]int, len(sorted))
	// At first, next[length] counts the states of that length. The counts are then turned into running
	// totals, after which next[length] is the next unused State of that length.
	next := make([]State, a.longest+2)
	next[0] = 1
	for i, e := range sorted {
		if i > 0 {
			shared[i] = wordcmp.CommonPrefix(sorted[i-1].bytes, e.bytes)
		}
		for length := shared[i] + 1; length <= len(e.bytes); length++ {
			next[length]++
		}
	}
	var total State
	for length, count := range next {
		next[length], total = total, total+count
	}
	next[0] = 1 // the root already occupies State 0
	a.nodes, a.keys = make([]node, total+1), make([]byte, total)
	a.nodes[0].firstChild, a.nodes[total].firstChild = 1, total
	a.matches, a.ids = make([]match, 1, 1+len(sorted)), make([]uint32, len(sorted))
	for i, e := range sorted {
		for length := shared[i] + 1; length <= len(e.bytes); length++ {
			a.nodes[next[length]] = node{length: uint32(length), firstChild: next[length+1]}
			a.keys[next[length]] = e.bytes[length-1]
			next[length]++
		}
		last := &a.nodes[next[len(e.bytes)]-1]
		if last.match == 0 {
			last.match = Match(len(a.matches))
			a.matches = append(a.matches, match{length: last.length, first: uint32(i)})
		}
		a.ids[i] = e.id
		a.matches[last.match].copies++
	}
}

// linkMatches sets the failure link and the match of each state, and the links between matches. It visits the
// states in order of length, because a state's links are derived from those of shorter states. Unless the
// rule is words.Anywhere, it also calls linkWords for each match, to fill a.words.
func (a *Automaton) linkMatches(
	list *strlist.List, linkWords func(links wordLinks, own, shorter Match, pattern []byte),
) {
	a.words = a.newWordLinks()
	if m := a.nodes[0].match; m != 0 {
		if a.matches[m].total = a.matches[m].copies; a.words != nil {
			linkWords(a.words, m, 0, nil)
		}
	}
	for parent := range State(a.States()) {
		for child := a.nodes[parent].firstChild; child < a.nodes[parent+1].firstChild; child++ {
			n := &a.nodes[child]
			if parent != 0 {
				n.fail = a.Next(a.nodes[parent].fail, a.keys[child])
			}
			inherited := a.nodes[n.fail].match
			if n.match == 0 {
				n.match = inherited
				continue
			}
			own := &a.matches[n.match]
			if own.shorter, own.total = inherited, own.copies+a.matches[inherited].total; a.words != nil {
				linkWords(a.words, n.match, inherited, list.At(int(a.ids[own.first])))
			}
		}
	}
}
