package automaton

import "github.com/entromatch/entromatch/internal/strlist"

// Follower finds the longest pattern that starts at each offset of a text that arrives byte by byte. It takes
// amortised constant time for each byte, however the patterns nest. It is immutable, and safe for concurrent use.
//
// Think of a separate path down the trie for each offset of the text. The paths that are still alive
// are the current state and the states along its failure links. A path stops at the first byte for
// which its state has no child. The longest pattern at the path's offset is then known: it is the
// last pattern that the path went through.
//
// Each path stops only once, so handling every stop takes linear time in all. The difficulty is to find the
// paths that stop without visiting the survivors, which are the paths that continue. An ordinary Aho-Corasick
// step visits only the stopping paths that are longer than the longest survivor. The other stopping paths lie
// in gaps between survivors. Which paths these are depends only on the new state, so the gaps are listed when
// the Follower is built.
type Follower struct {
	*Automaton
	// longestPrefix has, for each state, the longest pattern that is a prefix of the state's bytes, or 0.
	longestPrefix []Match
	// prefixes has the whole-word links from each Match to the shorter matches that are its prefixes.
	prefixes wordLinks
	// firstGap has, for each state, the index in gaps of the state's first gap, or 0 if it has none. firstGap
	// is nil if no state has a gap, which is the case for most sets.
	firstGap []uint32
	gaps     []gap // element 0 is not used
	// pairs is a bit set of the pairs of bytes that are adjacent in some pattern. The pair x, y is bit y%8 of
	// pairs[x][y/8].
	pairs [256][256 / 8]byte
}

// gap is a series of paths that stop at the same byte. For a gap g, it consists of the state g.first and the
// states along its failure links, as long as they are at least as deep as g.survivor. That is the state that the
// next shorter path moves to, or the root if no shorter path continues. Any further gaps are listed under it.
type gap struct{ first, survivor State }

// NewFollower returns a Follower for a, which must be a forward automaton that was built from list.
func NewFollower(a *Automaton, list *strlist.List) *Follower {
	f := &Follower{
		Automaton: a, longestPrefix: make([]Match, a.States()), prefixes: a.newWordLinks(), gaps: make([]gap, 1),
	}
	if f.longestPrefix[0] = a.MatchAt(0); f.longestPrefix[0] != 0 && f.prefixes != nil {
		a.linkPrefix(f.prefixes, f.longestPrefix[0], 0, nil)
	}
	for parent := range State(a.States()) {
		for child := a.nodes[parent].firstChild; child < a.nodes[parent+1].firstChild; child++ {
			f.longestPrefix[child] = f.longestPrefix[parent]
			if own := a.MatchAt(child); own != 0 && a.Length(own) == f.Depth(child) {
				if f.longestPrefix[child] = own; f.prefixes != nil {
					a.linkPrefix(f.prefixes, own, f.longestPrefix[parent], list.At(int(a.Patterns(own)[0])))
				}
			}
			if key := a.keys[child]; parent != 0 {
				f.pairs[a.keys[parent]][key/8] |= 1 << (key % 8)
				f.listGaps(parent, child)
			}
		}
	}
	return f
}

// listGaps sets firstGap[child] for the step from parent to child. If no path in that step's gap has gone
// through a non-empty pattern, Step has nothing to record there. The gap is then left out, and child refers
// directly to the survivor's first gap.
func (f *Follower) listGaps(parent, child State) {
	g, matters := gap{f.Fail(parent), f.Fail(child)}, false
	for s := g.first; f.inGap(s, g) && !matters; s = f.Fail(s) {
		matters = f.longestPrefix[s] != f.longestPrefix[0]
	}
	if matters && f.firstGap == nil {
		f.firstGap = make([]uint32, f.States())
	}
	if matters {
		f.firstGap[child], f.gaps = uint32(len(f.gaps)), append(f.gaps, g)
	} else if f.firstGap != nil {
		f.firstGap[child] = f.firstGap[g.survivor]
	}
}

// inGap reports whether s, which is g.first or a state along its failure links, is one of the paths of g.
func (f *Follower) inGap(s State, g gap) bool { return s != 0 && f.Depth(s) >= f.Depth(g.survivor) }

// Step returns the state that follows s on reading b, as Next does, except that b must already be canonical:
// in upper case, if case is ignored. It also returns how many stopping paths it has visited.
//
// The slice longest must have one entry for each byte read before b, which the caller initialises to MatchAt(0).
// For each path that stops at b and has gone through a pattern, Step stores the longest such pattern in the entry
// for the offset at which the path began.
func (f *Follower) Step(s State, b byte, longest []Match) (next State, visited int) {
	for ; s != 0; s, visited = f.Stop(s, longest), visited+1 {
		if next = f.child(s, b); next != 0 {
			break
		}
	}
	if s == 0 {
		return f.fromRoot[b], visited
	}
	for survivor := next; f.firstGap != nil && f.firstGap[survivor] != 0; {
		g := f.gaps[f.firstGap[survivor]]
		for s := g.first; f.inGap(s, g); s = f.Stop(s, longest) {
			visited++
		}
		survivor = g.survivor
	}
	return next, visited
}

// Stop ends the path whose state is s, and records its longest pattern in the slice longest, as Step does. It
// returns the state of the next shorter path. s must not be the root.
func (f *Follower) Stop(s State, longest []Match) State {
	longest[len(longest)-f.Depth(s)] = f.longestPrefix[s]
	return f.Fail(s)
}

// Depth returns the number of bytes that s stands for.
func (f *Follower) Depth(s State) int { return int(f.nodes[s].length) }

// Fail returns the failure link of s: the longest proper suffix of s that is also a state.
func (f *Follower) Fail(s State) State { return f.nodes[s].fail }

// CanGrow reports whether s has a child, which means that it is a proper prefix of some pattern.
func (f *Follower) CanGrow(s State) bool { return f.nodes[s].firstChild < f.nodes[s+1].firstChild }

// LastBreak returns the offset of the last break in text, or 0 if there is none. An offset i is a break if no
// pattern contains text[i-1] directly followed by text[i]. No hit can span a break, so the automaton can
// restart from the root there. text must be in canonical form.
func (f *Follower) LastBreak(text []byte) int {
	for i := len(text) - 1; i > 0; i-- {
		if b := text[i]; f.pairs[text[i-1]][b/8]&(1<<(b%8)) == 0 {
			return i
		}
	}
	return 0
}
