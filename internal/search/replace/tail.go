package replace

import (
	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/words"
)

// tail runs a set's Aho-Corasick automaton over the end of a growing text. It records the longest
// pattern at each offset as it goes, so that the bytes which a writer holds back are not searched
// again whenever a few more arrive.
//
// An offset is open as long as further bytes can change the longest hit that starts there. A path is the
// walk down the trie from one offset of the text, as automaton.Follower describes.
type tail struct {
	*automaton.Follower
	words words.Rule
	state automaton.State // the state after the bytes read so far
	start int             // the offset in the text that longest[0] stands for
	// longest has, for each byte that the automaton has read, the longest pattern that starts there. An entry
	// is only valid once its offset is no longer open.
	longest []automaton.Match
}

// end returns the offset up to which the automaton has read the text.
func (t *tail) end() int { return t.start + len(t.longest) }

// restart discards all that t has recorded, and prepares it to read the text from the offset at.
func (t *tail) restart(at int) { t.state, t.start, t.longest = 0, at, t.longest[:0] }

// follow feeds the next bytes of the text to the automaton. They must be in the set's canonical form. It
// returns the work done, as the number of bytes read plus the number of paths stopped.
func (t *tail) follow(canonical []byte) (steps int) {
	empty := t.MatchAt(0)
	for _, b := range canonical {
		var visited int
		t.state, visited = t.Step(t.state, b, t.longest)
		t.longest, steps = append(t.longest, empty), steps+1+visited
	}
	return steps
}

// firstOpen returns the first open offset that is not before the offset from, or t.end() if there is none. It
// stops the automaton's paths that start before the result, which makes their entries in t.longest valid.
func (t *tail) firstOpen(text []byte, from int) int {
	for ; t.state != 0; t.state = t.Stop(t.state, t.longest) {
		at := t.end() - t.Depth(t.state)
		// The offset is open if a hit may start there and the path can still grow. If the whole-word rule
		// checks the end of the hit, the offset is open even if the path cannot grow, because the next
		// character decides whether the hit is kept.
		if at >= from && t.words.AllowsStart(text, at, t.end()) &&
			(t.CanGrow(t.state) || t.words.ChecksEnd(text[at:t.end()])) {
			return at
		}
	}
	return t.end()
}

// closeAll stops all of the automaton's paths, which makes every entry of t.longest valid. It is called when
// the text has ended.
func (t *tail) closeAll() {
	for t.state != 0 {
		t.state = t.Stop(t.state, t.longest)
	}
}

// patternAt returns the pattern index of the longest hit that starts at the offset at, and whether there is a
// hit. Among equal patterns it returns the lowest index. The offset must not be open.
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

// shift adjusts t after the first n bytes have been removed from the text. No offset among those
// bytes may be open.
func (t *tail) shift(n int) {
	if t.start -= n; t.start < 0 {
		t.start, t.longest = 0, t.longest[:copy(t.longest, t.longest[-t.start:])]
	}
}
