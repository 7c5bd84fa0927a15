package automaton

import (
	"cmp"
	"math"
	"slices"
)

// TableStates is the most states that a Table can have.
const TableStates = math.MaxUint16 + 1

// Table is a backward automaton with every step worked out beforehand: a DFA. Its states have the automaton's numbers.
type Table struct {
	// steps[b][state] is the state after the byte b. A uint16 indexes these arrays
	// without a bounds check, so a step is a single load.
	steps [256]*[TableStates]uint16
	// used has the bytes that some pattern matches. Any other leads back to the zero State.
	used    [256]bool
	longest int
}

// NewTable returns nil if a has too many states, or if the table would have more than mostCells cells of two bytes.
func NewTable(a *Automaton, mostCells int) *Table {
	states := a.States()
	if states > TableStates {
		return nil
	}
	letters := slices.Compact(slices.Sorted(slices.Values(a.keys[1:])))
	if len(letters)*states > mostCells {
		return nil
	}
	// The columns overlap, since only the start of each is ever read. The last column stays zero.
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

// stateAt returns the state after reading text backwards down to the offset at.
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

// A step waits for the one before it, so a block is read in several lanes side by side.
const lanes, laneSize = 8, 256

// BlockSize is the number of bytes for which Walk is fastest.
const BlockSize = lanes * laneSize

// Walk gives each of the first len(states) bytes of text its state.
func (t *Table) Walk(text []byte, states []uint16) {
	// Each lane first reads as far ahead as the longest pattern, which must be short beside it.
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
