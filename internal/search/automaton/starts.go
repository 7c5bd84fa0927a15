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

// AppendStarts reads text with a backward automaton, and appends a Start to dst for each offset in [0, windows)
// at which a pattern starts. The offsets are appended in descending order. The parameter windows may be
// len(text)+1, because the empty pattern also occurs at the very end. t is the automaton's Table, or nil if it
// has none.
func (a *Automaton) AppendStarts(dst []Start, text []byte, windows int, t *Table) []Start {
	// The text is read in chunks of this many bytes. Before each chunk, the loop checks for a run of one byte
	// that it can skip.
	const chunkSize = 64
	var state State
	if empty := a.MatchAt(0); windows > len(text) && empty != 0 {
		dst = append(dst, Start{uint32(len(text)), empty})
	}
	// Start reading where the longest pattern would end if it began at the last window, but not before the
	// last window's own byte, and not beyond the text.
	end := min(windows-1+min(a.longest, len(text)), len(text))
	end = max(end, min(windows, len(text)))
	for end > 0 {
		if b := text[end-1]; a.MatchAt(state) == 0 && a.Next(state, b) == state {
			end = startOfRun(text[:end], b) // more bytes b would neither change the state nor give a match
		}
		from, before := max(end-chunkSize, 0), len(dst)
		if from < windows && end > windows {
			from = windows
		}
		dst, state = a.appendChunk(dst, text, from, end, state, t)
		if from >= windows { // the chunk lies beyond the last window, and was read only for its state
			dst = dst[:before]
		}
		end = from
	}
	return dst
}

// appendChunk reads text[from:end] backwards, beginning in state. It appends the Starts that it finds to dst,
// and returns dst and the final state. To avoid a branch, it writes a Start for every offset, and keeps it
// only if there is a match.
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

// startOfRun returns the offset at which the run of b at the end of text starts. It compares whole words, so
// the result may be up to seven bytes after the true start.
func startOfRun(text []byte, b byte) int {
	const everyByte = 0x0101010101010101
	end := len(text)
	for end >= 8 && binary.LittleEndian.Uint64(text[end-8:end]) == uint64(b)*everyByte {
		end -= 8
	}
	return end
}
