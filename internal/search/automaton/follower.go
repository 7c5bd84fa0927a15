package automaton

import "github.com/entromatch/entromatch/internal/strlist"

// Follower finds the longest pattern at each offset of a text that arrives byte by byte, in constant time
// for each byte however the patterns nest. It is immutable, and safe for concurrent use.
//
// Think of a path down the trie from each offset of the text. The paths that still go on are the current
// state and the states along its fail links. A path stops at the first byte that it has no child for. The
// longest pattern at its offset is then known: it is the last one that the path has passed.
//
// Each path stops once, so there is constant time to handle that. The difficulty is to find the paths that stop
// without visiting those that go on. A plain step visits only the ones that are longer than the longest survivor.
// The others lie in gaps between survivors, and which they are depends only on the new state. So they are listed beforehand.
type Follower struct {
	*Automaton
	// passed has, for each state, the longest pattern that its bytes start with.
	passed []Match
	// prefixes links each Match to the shorter ones that it starts with.
	prefixes wordLinks
	// firstGap has, for each state, its first gap or 0. It is nil if no state has one, as in most sets.
	firstGap []uint32
	gaps     []gap
	// pairs has a bit for each two bytes that are neighbours in some pattern.
	pairs [256][256 / 8]byte
}

// gap is paths that stop together: first, and those along its fail links that are at least as long as survivor.
// The gaps after this one are those of survivor, which is the state that the next path has moved on to.
type gap struct{ first, survivor State }

// NewFollower takes a forward automaton and the list that it was built from.
func NewFollower(a *Automaton, list *strlist.List) *Follower {
	f := &Follower{Automaton: a, passed: make([]Match, a.States()), prefixes: a.newWordLinks(), gaps: make([]gap, 1)}
	if f.passed[0] = a.MatchAt(0); f.passed[0] != 0 && f.prefixes != nil {
		a.linkPrefix(f.prefixes, f.passed[0], 0, nil)
	}
	for parent := range State(a.States()) {
		for child := a.nodes[parent].firstChild; child < a.nodes[parent+1].firstChild; child++ {
			f.passed[child] = f.passed[parent]
			if own := a.MatchAt(child); own != 0 && a.Length(own) == f.Depth(child) {
				if f.passed[child] = own; f.prefixes != nil {
					a.linkPrefix(f.prefixes, own, f.passed[parent], list.At(int(a.Patterns(own)[0])))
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

// listGaps leaves out a gap whose paths have passed no pattern, since nothing is to be noted of those.
func (f *Follower) listGaps(parent, child State) {
	g, matters := gap{f.Fail(parent), f.Fail(child)}, false
	for s := g.first; f.isIn(s, g) && !matters; s = f.Fail(s) {
		matters = f.passed[s] != f.passed[0]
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

func (f *Follower) isIn(s State, g gap) bool { return s != 0 && f.Depth(s) >= f.Depth(g.survivor) }

// Step is Next for a canonical byte. longest has an entry for each byte before that one. For each path that stops
// and has passed a pattern, Step sets the entry of its offset. It also returns how many paths it has visited.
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
		for s := g.first; f.isIn(s, g); s = f.Stop(s, longest) {
			visited++
		}
		survivor = g.survivor
	}
	return next, visited
}

// Stop ends the path s, which is not 0, as Step would. It returns the next shorter path.
func (f *Follower) Stop(s State, longest []Match) State {
	longest[len(longest)-f.Depth(s)] = f.passed[s]
	return f.Fail(s)
}

// Depth returns the number of bytes that s stands for.
func (f *Follower) Depth(s State) int { return int(f.nodes[s].length) }

// Fail returns the longest path that s ends with, other than itself.
func (f *Follower) Fail(s State) State { return f.nodes[s].fail }

// CanGrow reports whether a longer pattern starts with s.
func (f *Follower) CanGrow(s State) bool { return f.nodes[s].firstChild < f.nodes[s+1].firstChild }

// LastBreak returns the last offset in a canonical text whose byte follows the one before it in no pattern,
// or else 0. No hit spans a break, so the automaton can start afresh there.
func (f *Follower) LastBreak(text []byte) int {
	for i := len(text) - 1; i > 0; i-- {
		if b := text[i]; f.pairs[text[i-1]][b/8]&(1<<(b%8)) == 0 {
			return i
		}
	}
	return 0
}
