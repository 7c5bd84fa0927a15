package exact

import (
	"bytes"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/wordcmp"
)

// automaton is Aho-Corasick: slow beside the filters, but linear on any text. It reads
// patterns and text backwards, so that a state tells which patterns start at its byte.
// Its states are numbered breadth first, so a state's children lie together.
type automaton struct {
	*engine.Patterns
	sorted  []uint32 // the patterns, in the lexical order of their reverses
	longest int
	states  []state // and one more, to end the last one's children
	labels  []byte  // the byte that leads to each state
}

type state struct {
	firstChild int32
	fail       int32 // the state of the longest proper suffix
	output     int32 // the nearest state along fail, or this one, at which a pattern ends; or 0
	// The patterns that end here are sorted[first:first+ending].
	first, ending int32
}

type reversed struct {
	id    uint32
	bytes []byte
}

func sortedReverses(p *engine.Patterns, ids []uint32) []reversed {
	list := make([]reversed, len(ids))
	for i, id := range ids {
		list[i] = reversed{id, bytes.Clone(p.At(id))}
		slices.Reverse(list[i].bytes)
	}
	slices.SortFunc(list, func(x, y reversed) int { return bytes.Compare(x.bytes, y.bytes) })
	return list
}

func newAutomaton(p *engine.Patterns, ids []uint32) *automaton {
	a := &automaton{Patterns: p, sorted: make([]uint32, len(ids))}
	list := sortedReverses(p, ids)
	states, previous := 2, []byte(nil)
	for i, pattern := range list {
		a.sorted[i] = pattern.id
		states += len(pattern.bytes) - wordcmp.CommonPrefix(previous, pattern.bytes)
		previous = pattern.bytes
	}
	a.states = make([]state, 1, states)
	a.labels = make([]byte, 1, states)
	// The patterns below each state of this depth end before list[ends[i]].
	for ends := []int32{int32(len(ids))}; len(ends) > 0; a.longest++ {
		var nextEnds []int32
		level := len(a.states) - len(ends)
		for i, end := range ends {
			nextEnds = a.addChildren(int32(level+i), list[:end], a.longest, nextEnds)
		}
		ends = nextEnds
	}
	a.states = append(a.states, state{firstChild: int32(len(a.states))})
	a.link()
	return a
}

func (a *automaton) addChildren(parent int32, list []reversed, depth int, ends []int32) []int32 {
	a.states[parent].firstChild = int32(len(a.states))
	children := len(ends)
	for i := a.states[parent].first; int(i) < len(list); i++ {
		switch pattern := list[i].bytes; {
		case len(pattern) == depth:
			a.states[parent].ending++
		case len(ends) > children && a.labels[len(a.labels)-1] == pattern[depth]:
			ends[len(ends)-1]++
		default:
			a.states = append(a.states, state{first: i})
			a.labels = append(a.labels, pattern[depth])
			ends = append(ends, i+1)
		}
	}
	return ends
}

func (a *automaton) link() {
	for parent := range int32(len(a.states) - 1) {
		for child := a.states[parent].firstChild; child < a.states[parent+1].firstChild; child++ {
			s := &a.states[child]
			if parent > 0 {
				s.fail = a.step(a.states[parent].fail, a.labels[child])
			}
			s.output = child
			if s.ending == 0 {
				s.output = a.states[s.fail].output
			}
		}
	}
}

func (a *automaton) step(from int32, b byte) int32 {
	for ; ; from = a.states[from].fail {
		for child := a.states[from].firstChild; child < a.states[from+1].firstChild; child++ {
			if a.labels[child] == b {
				return child
			}
		}
		if from == 0 {
			return 0
		}
	}
}

func (a *automaton) Search(in engine.Segment, out *engine.Sink) {
	text, windows := in.Text(), in.Windows
	current, before := int32(0), len(out.Hits)
	for at, b := range slices.Backward(engine.Through(text, windows, a.longest)) {
		current = a.step(current, a.Fold(b))
		if at >= windows {
			continue
		}
		if out.OnlyFirst && a.states[current].output != 0 {
			out.Count, out.Hits = before, out.Hits[:before] // these lie further right
		}
		for found := a.states[current].output; found != 0; found = a.states[a.states[found].fail].output {
			for _, id := range a.sorted[a.states[found].first:][:a.states[found].ending] {
				out.Add(at, id)
			}
		}
	}
	slices.Reverse(out.Hits[before:])
}

// MostBytes bounds the patterns of an automaton, which counts in 32 bits.
const MostBytes = 1 << 29

// InAutomata cuts ids into lists that each fit an automaton. No pattern may be longer than MostBytes.
func InAutomata(p *engine.Patterns, ids []uint32) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		for len(ids) > 0 {
			n := 0
			for size := 0; n < len(ids) && size <= MostBytes; n++ {
				size += len(p.At(ids[n]))
			}
			if !yield(ids[:n]) {
				return
			}
			ids = ids[n:]
		}
	}
}
