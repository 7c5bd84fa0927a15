package replace

import (
	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/words"
)

// tail follows the end of a growing text with a set's automaton. It notes the longest pattern at each offset
// on the way, so that bytes which are held back are not searched again whenever a few more arrive.
//
// An offset is open while further bytes can still change its longest hit.
type tail struct {
	*automaton.Follower
	words words.Rule
	state automaton.State
	start int // the offset in the text that longest[0] is for
	// longest has, for each byte that has been followed, the longest pattern that starts there. It is right once the offset is not open.
	longest []automaton.Match
}

// end returns the offset up to which the text has been followed.
func (t *tail) end() int { return t.start + len(t.longest) }

func (t *tail) restart(at int) { t.state, t.start, t.longest = 0, at, t.longest[:0] }

// follow takes the next bytes of the text, in their canonical form. It returns the steps that it has taken.
func (t *tail) follow(canonical []byte) (steps int) {
	empty := t.MatchAt(0)
	for _, b := range canonical {
		var visited int
		t.state, visited = t.Step(t.state, b, t.longest)
		t.longest, steps = append(t.longest, empty), steps+1+visited
	}
	return steps
}

// firstOpen returns the first open offset from the given one on, and closes the offsets before it.
func (t *tail) firstOpen(text []byte, from int) int {
	for ; t.state != 0; t.state = t.Stop(t.state, t.longest) {
		at := t.end() - t.Depth(t.state)
		// A hit whose end is checked stays open even if no longer pattern starts with it, since the next character decides about it.
		if at >= from && t.words.AllowsStart(text, at, t.end()) && (t.CanGrow(t.state) || t.words.ChecksEnd(text[at:t.end()])) {
			return at
		}
	}
	return t.end()
}

// closeAll is for the end of the text, where no offset is open.
func (t *tail) closeAll() {
	for t.state != 0 {
		t.state = t.Stop(t.state, t.longest)
	}
}

// patternAt returns the pattern of the longest hit at an offset that is not open.
func (t *tail) patternAt(text []byte, at int) (pattern int, found bool) {
	m := t.MatchAt(0)
	if at < t.end() {
		m = t.longest[at-t.start]
	}
	if m = t.LongestWord(m, text, at); m == 0 {
		return 0, false
	}
	return int(t.Patterns(m)[0]), true
}

// shift is for a text that has lost its first n bytes, in which no offset is open.
func (t *tail) shift(n int) {
	if t.start -= n; t.start < 0 {
		t.start, t.longest = 0, t.longest[:copy(t.longest, t.longest[-t.start:])]
	}
}
