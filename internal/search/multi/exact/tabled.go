package exact

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// tabled reads every byte of the text with an Aho-Corasick DFA, which runs backwards. It suits dictionaries
// whose hits are so dense that a filter would let most windows pass.
type tabled struct {
	automaton.Table
	// If reading a byte leads to a state, the patterns that start at that byte are
	// ids[first[state]:][:hits[state]], in ascending order. newTabled makes sure that their number fits a
	// uint8.
	hits  [automaton.TableStates]uint8
	first []uint32
	ids   []uint32
}

// mostTabled bounds the total length of the patterns that Tabled offers to take. It exceeds the number of
// states in a table because words share states, so a dictionary of this size usually fits.
const mostTabled = 2 * automaton.TableStates

// Tabled offers one pass of a DFA for a literal group, at a cost that does not depend on the patterns. It is
// an [engine.Kind].
func Tabled(g *engine.Group, bound float64) engine.Offer {
	if !g.Literal || g.Longest >= longPattern || g.Bytes >= mostTabled || g.Costs.Table >= bound {
		return engine.Offer{}
	}
	pl, cost := g.Planning, g.Costs.Table
	return engine.Offer{Cost: cost, Build: func(ids []uint32) []engine.Pass {
		t, fits := newTabled(pl.Patterns, ids)
		if !fits {
			return nil
		}
		pass := pl.NewPass("tabled", "", t, ids, cost)
		pass.Contains = t.contains
		return []engine.Pass{pass}
	}}
}

// newTabled builds the DFA. fits is false if there are too many states, or if more than 255 patterns can
// start at one offset.
func newTabled(p *engine.Patterns, ids []uint32) (_ *tabled, fits bool) {
	a := automaton.NewBackward(p.Source(ids))
	steps := automaton.NewTable(a, math.MaxInt)
	if steps == nil {
		return nil, false
	}
	t := &tabled{Table: *steps, first: make([]uint32, a.States())}
	listed := make([]uint32, len(ids)+1) // for each Match, 1 + the start of its list in t.ids, or 0 if it has none yet
	for state := range t.first {
		m := a.MatchAt(automaton.State(state))
		if a.Total(m) > math.MaxUint8 {
			return nil, false
		}
		if listed[m] == 0 {
			listed[m] = uint32(len(t.ids)) + 1
			for shorter := m; shorter != 0; shorter = a.Shorter(shorter) {
				t.ids = append(t.ids, a.Patterns(shorter)...)
			}
			slices.Sort(t.ids[listed[m]-1:])
		}
		t.hits[state], t.first[state] = uint8(a.Total(m)), listed[m]-1
	}
	return t, true
}

func (t *tabled) idsOf(state uint16) []uint32 { return t.ids[t.first[state]:][:t.hits[state]] }

// Search takes constant time for each byte, so only its hits count against the [engine.Budget]. If just the
// first hit is wanted, it starts with a small block of text and doubles the size.
func (t *tabled) Search(in engine.Segment, out *engine.Sink) {
	text := in.Text()
	windows, size := min(in.Windows, len(text)), len(out.States)
	if out.OnlyFirst {
		size = 8
	}
	for from := 0; from < windows && !out.HasFirst() && !out.Overspent(); size = min(2*size, len(out.States)) {
		states := out.States[:min(windows-from, size)]
		if t.Walk(text[from:], states); out.Count < out.Room {
			t.report(states, from, out)
		} else {
			out.Count += t.count(states)
		}
		from += len(states)
	}
}

// count returns the number of hits that the states stand for.
func (t *tabled) count(states []uint16) (n int) {
	for _, state := range states {
		n += int(t.hits[state])
	}
	return n
}

// report adds the hits of the states to out. The parameter from is the offset of states[0].
func (t *tabled) report(states []uint16, from int, out *engine.Sink) {
	// The places with hits are listed first, without a branch that the CPU could not predict.
	places, n := slices.Grow(out.Offsets[:0], len(states))[:len(states)], 0
	for i, state := range states {
		places[n] = i
		n += int(search.One(t.hits[state] != 0))
	}
	out.Offsets = places
	for _, i := range places[:n] {
		for _, id := range t.idsOf(states[i]) {
			out.Add(from+i, id)
		}
		if out.HasFirst() || out.Overspent() {
			return
		}
	}
}

// contains reports whether text has a hit. It reads backwards, and stops at the first hit that it meets.
func (t *tabled) contains(text []byte) bool {
	state := uint16(0)
	for i := len(text) - 1; i >= 0; i-- {
		state = t.Next(state, text[i])
		if t.hits[state] != 0 {
			return true
		}
	}
	return false
}
