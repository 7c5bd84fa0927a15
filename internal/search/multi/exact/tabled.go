package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Table is the automaton with every step worked out beforehand. It is for dictionaries
// whose hits lie so close together that a filter would let most windows pass.
type Table struct {
	// steps[b][state] is the state after the byte b. A uint16
	// indexes these arrays without a check, so a step is a single load.
	steps [256]*[mostStates]uint16
	// used has the bytes that some pattern matches. Any other leads back to the first state.
	used [256]bool
	// The patterns that start at a state's byte are ids[first[state]:][:hits[state]], ascending.
	hits    [mostStates]uint8
	first   []uint32
	ids     []uint32
	longest int
}

const mostStates = math.MaxUint16 + 1

const (
	tableCost = 0.9
	// Words share states, so a dictionary of up to this many bytes usually fits a table.
	mostTabled = 2 * mostStates
)

// Tabled offers one pass for a dictionary, at a cost that does not depend on its words.
func Tabled(g *engine.Group, bound float64) engine.Offer {
	if !g.Literal || g.Longest >= longPattern || g.Bytes >= mostTabled || tableCost >= bound {
		return engine.Offer{}
	}
	pl := g.Planning
	return engine.Offer{Cost: tableCost, Build: func(ids []uint32) []engine.Pass {
		if t, fits := newTabled(pl.Patterns, ids); fits {
			return []engine.Pass{pl.NewPass("tabled", "", t, ids, tableCost)}
		}
		return nil
	}}
}

// newTabled fails if there are too many states, or too many patterns start at one place.
func newTabled(p *engine.Patterns, ids []uint32) (*Table, bool) {
	a := newAutomaton(p, ids)
	if len(a.labels) > mostStates {
		return nil, false
	}
	t := &Table{longest: a.longest}
	if !t.listHits(a) {
		return nil, false
	}
	t.fillSteps(a)
	return t, true
}

func (t *Table) listHits(a *automaton) (fits bool) {
	t.first = make([]uint32, len(a.labels))
	for i, s := range a.states[:len(a.labels)] {
		t.hits[i], t.first[i] = t.hits[s.fail], t.first[s.fail]
		if s.ending == 0 {
			continue
		}
		if int(t.hits[i])+int(s.ending) > math.MaxUint8 {
			return false
		}
		first := len(t.ids)
		t.ids = append(t.ids, t.idsOf(uint16(i))...)
		t.ids = append(t.ids, a.sorted[s.first:][:s.ending]...)
		slices.Sort(t.ids[first:])
		t.hits[i], t.first[i] = uint8(len(t.ids)-first), uint32(first)
	}
	return true
}

func (t *Table) fillSteps(a *automaton) {
	states, letters := len(a.labels), slices.Compact(slices.Sorted(slices.Values(a.labels[1:])))
	// The columns overlap, since only the start of each is ever read. The last stays zero.
	all := make([]uint16, len(letters)*states+mostStates)
	var own [256]*[mostStates]uint16
	for i, b := range letters {
		own[b] = (*[mostStates]uint16)(all[i*states:])
	}
	fails := make([]uint16, states)
	for i := range fails {
		fails[i] = uint16(a.states[i].fail)
		for child := a.states[i].firstChild; child < a.states[i+1].firstChild; child++ {
			own[a.labels[child]][i] = uint16(child)
		}
	}
	for _, b := range letters {
		column := own[b]
		for i, fail := range fails {
			if column[i] == 0 {
				column[i] = column[fail]
			}
		}
	}
	for b := range t.steps {
		column := own[a.Fold(byte(b))]
		t.used[b] = column != nil
		t.steps[b] = cmp.Or(column, (*[mostStates]uint16)(all[len(letters)*states:]))
	}
}

func (t *Table) idsOf(state uint16) []uint32 { return t.ids[t.first[state]:][:t.hits[state]] }

// stateAt returns the state in which the search leaves text[at].
func (t *Table) stateAt(text []byte, at int) (state uint16) {
	end := at
	for end < len(text) && end-at < t.longest && t.used[text[end]] {
		end++
	}
	for i := end - 1; i >= at; i-- {
		state = t.steps[text[i]][state]
	}
	return state
}

// walk gives the first len(states) bytes of text their states.
func (t *Table) walk(text []byte, states []uint16) {
	state := t.stateAt(text, len(states))
	for i := len(states) - 1; i >= 0; i-- {
		state = t.steps[text[i]][state]
		states[i] = state
	}
}

// A step waits for the one before it, so a block is walked in several lanes side by side.
const lanes, laneSize = 8, 256

func (t *Table) walkBlock(text []byte, states *[lanes * laneSize]uint16) {
	start := func(lane int) uint16 { return t.stateAt(text, (lane+1)*laneSize) }
	block := (*[len(states)]byte)(text)
	step := func(state uint16, at int) uint16 {
		state = t.steps[block[at]][state]
		states[at] = state
		return state
	}
	a, b, c, d, e, f, g, h := start(0), start(1), start(2), start(3), start(4), start(5), start(6), start(7)
	for i := laneSize - 1; i >= 0; i-- {
		a, b = step(a, i), step(b, i+laneSize)
		c, d = step(c, i+2*laneSize), step(d, i+3*laneSize)
		e, f = step(e, i+4*laneSize), step(f, i+5*laneSize)
		g, h = step(g, i+6*laneSize), step(h, i+7*laneSize)
	}
}

// Search implements [engine.Engine].
func (t *Table) Search(in engine.Segment, out *engine.Sink) {
	text, windows := in.Text(), in.Windows
	windows = min(windows, len(text))
	size := len(out.States)
	if out.OnlyFirst {
		size = 8
	}
	for from := 0; from < windows && !out.HasFirst(); size = min(2*size, len(out.States)) {
		states := out.States[:min(windows-from, size)]
		if len(states) == len(out.States) {
			t.walkBlock(text[from:], &out.States)
		} else {
			t.walk(text[from:], states)
		}
		if out.Count < out.Room {
			t.report(states, from, out)
		} else {
			out.Count += t.count(states)
		}
		from += len(states)
	}
}

func (t *Table) count(states []uint16) (n int) {
	for _, state := range states {
		n += int(t.hits[state])
	}
	return n
}

func (t *Table) report(states []uint16, from int, out *engine.Sink) {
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
		if out.HasFirst() {
			return
		}
	}
}

// Contains reports whether text has a hit. It reads backwards, and stops at the first that it meets.
func (t *Table) Contains(text []byte) bool {
	state := uint16(0)
	for i := len(text) - 1; i >= 0; i-- {
		state = t.steps[text[i]][state]
		if t.hits[state] != 0 {
			return true
		}
	}
	return false
}
