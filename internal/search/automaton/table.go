package automaton

import (
	"cmp"
	"math"
	"slices"
)

// TableStates is the most states that a Table can have.
const TableStates = math.MaxUint16 + 1

// Table is the DFA of a backward automaton: every transition is precomputed, so no failure links are
// followed. Its states have the same numbers as the automaton's.
type Table struct {
	// steps[b][state] is the state that follows state on reading the byte b. Each steps[b] is called a column. It
	// has an element for every uint16, so indexing needs no bounds check, and a step is a single load.
	steps [256]*[TableStates]uint16
	// used marks the text bytes that match a byte of some pattern. Any other byte leads back to the root.
	used    [256]bool
	longest int // the length of the longest pattern
}

// NewTable returns the Table for the backward automaton a. It returns nil if a has more than TableStates
// states, or if the table would have more than mostCells cells. There is a cell of two bytes for each state
// and each distinct byte of the patterns.
func NewTable(a *Automaton, mostCells int) *Table {
	states := a.States()
	if states > TableStates {
		return nil
	}
	letters := slices.Compact(slices.Sorted(slices.Values(a.keys[1:])))
	if len(letters)*states > mostCells {
		return nil
	}
	// The columns overlap in one array, since only one element for each state is ever read from each. An extra
	// column at the end stays zero, and serves all the bytes that are in no pattern.
	all := make([]uint16, len(letters)*states+TableStates)
	var columns [256]*[TableStates]uint16
	for i, b := range letters {
		columns[b] = (*[TableStates]uint16)(all[i*states:])
	}
	fails := make([]uint16, states)
	for s := range fails {
		fails[s] = uint16(a.nodes[s].fail)
		for child := a.nodes[s].firstChild; child < a.nodes[s+1].firstChild; child++ {
			columns[a.keys[child]][s] = uint16(child)
		}
	}
	// Where a state has no child, it takes the transition of its failure link. That state has a lower number, so
	// its transition is already final.
	for _, b := range letters {
		column := columns[b]
		for s, fail := range fails {
			if column[s] == 0 {
				column[s] = column[fail]
			}
		}
	}
	t := &Table{longest: a.longest}
	for b := range t.steps {
		column := columns[a.canonical[b]]
		t.used[b] = column != nil
		t.steps[b] = cmp.Or(column, (*[TableStates]uint16)(all[len(letters)*states:]))
	}
	return t
}

// Next returns the state after reading b, which comes before the bytes read so far.
func (t *Table) Next(state uint16, b byte) uint16 { return t.steps[b][state] }

// stateAt returns the state that reading text backwards from its end down to the offset at would give. It reads
// only the bytes that can affect that state: at most t.longest, and none beyond a byte that is in no pattern.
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

// Each step depends on the result of the previous load. To overlap those latencies, a block is split into
// lanes of laneSize bytes, whose steps are interleaved.
const lanes, laneSize = 8, 256

// BlockSize is the number of bytes for which Walk is fastest.
const BlockSize = lanes * laneSize

// Walk sets each states[i] to the state after reading text backwards from its end down to the offset i. text
// may be longer than states.
func (t *Table) Walk(text []byte, states []uint16) {
	// To find its starting state, each lane first reads up to t.longest bytes beyond its own end. Lanes are
	// only used if that is no more than the lane itself.
	if len(states) == BlockSize && t.longest <= laneSize {
		t.walkBlock(text, (*[BlockSize]uint16)(states))
		return
	}
	state := t.stateAt(text, len(states))
	for i := len(states) - 1; i >= 0; i-- {
		state = t.steps[text[i]][state]
		states[i] = state
	}
}

// walkBlock is Walk for exactly BlockSize states, which it computes in eight interleaved lanes.
func (t *Table) walkBlock(text []byte, states *[BlockSize]uint16) {
	start := func(lane int) uint16 { return t.stateAt(text, (lane+1)*laneSize) }
	block := (*[BlockSize]byte)(text)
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
