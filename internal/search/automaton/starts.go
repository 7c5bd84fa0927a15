package automaton

import (
	"encoding/binary"
	"slices"

	"github.com/entromatch/entromatch/internal/search"
)

// Start is an offset at which a pattern starts, and the longest Match there.
type Start struct {
	Offset uint32
	Match  Match
}

// AppendStarts reads text with a backward automaton. It appends a Start for each offset before windows at which
// a pattern starts, the last offset first. windows may be one more than the length of text, for the empty pattern.
// t is the automaton's table, or nil.
func (a *Automaton) AppendStarts(dst []Start, text []byte, windows int, t *Table) []Start {
	// Between chunks, the loop looks for a run that it can skip.
	const chunkSize = 64
	var state State
	if empty := a.MatchAt(0); windows > len(text) && empty != 0 {
		dst = append(dst, Start{uint32(len(text)), empty})
	}
	end := min(windows-1+min(a.longest, len(text)), len(text))
	end = max(end, min(windows, len(text)))
	for end > 0 {
		if b := text[end-1]; a.MatchAt(state) == 0 && a.Next(state, b) == state {
			end = startOfRun(text[:end], b) // a run of b leaves the state as it is
		}
		from, before := max(end-chunkSize, 0), len(dst)
		if from < windows && end > windows {
			from = windows
		}
		dst, state = a.appendChunk(dst, text, from, end, state, t)
		if from >= windows { // these bytes only complete the patterns that start before them
			dst = dst[:before]
		}
		end = from
	}
	return dst
}

// appendChunk reads text[from:end], and returns the state after it. It does not branch on whether a pattern starts.
func (a *Automaton) appendChunk(dst []Start, text []byte, from, end int, state State, t *Table) ([]Start, State) {
	n, nodes := len(dst), a.nodes
	dst = slices.Grow(dst, end-from)[:n+end-from]
	for at := end - 1; at >= from; at-- {
		if t != nil {
			state = State(t.steps[text[at]][uint16(state)])
		} else {
			state = a.Next(state, text[at])
		}
		m := nodes[state].match
		dst[n] = Start{uint32(at), m}
		n += int(search.One(m != 0))
	}
	return dst[:n], state
}

// startOfRun returns where the run of b starts that text ends with, give or take a word.
func startOfRun(text []byte, b byte) int {
	const everyByte = 0x0101010101010101
	end := len(text)
	for end >= 8 && binary.LittleEndian.Uint64(text[end-8:end]) == uint64(b)*everyByte {
		end -= 8
	}
	return end
}
