package automaton

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/words"
	"github.com/entromatch/entromatch/internal/strlist"
)

// naiveAt returns the patterns for which has holds, the longest first and then by index.
func naiveAt(patterns [][]byte, has func(pattern []byte) bool) (ids []uint32) {
	for id, pattern := range patterns {
		if has(pattern) {
			ids = append(ids, uint32(id))
		}
	}
	slices.SortStableFunc(ids, func(a, b uint32) int { return len(patterns[b]) - len(patterns[a]) })
	return ids
}

func (a *Automaton) allFrom(m Match) (ids []uint32) {
	for ; m != 0; m = a.Shorter(m) {
		ids = append(ids, a.Patterns(m)...)
	}
	return ids
}

func (a *Automaton) allOf(matches func(func(Match) bool)) (ids []uint32) {
	for m := range matches {
		ids = append(ids, a.Patterns(m)...)
	}
	return ids
}

// eachCase calls check with random texts and patterns. The patterns are substrings of the text, so that they
// nest and overlap. Some are empty, equal to each other, or cut inside a character.
func eachCase(check func(text []byte, patterns [][]byte, from Source, random searchtest.Random)) {
	for round := range searchtest.Scaled(400) {
		random := searchtest.NewRandom(uint64(round))
		alphabet := []string{"ab", "a ", "aaaaaaab", "a \xc3\xa9", searchtest.AllBytes}[round%5]
		text := random.Repetitive(alphabet, 40+random.IntN(300))
		patterns := make([][]byte, random.IntN(40))
		from := Source{Words: []words.Rule{words.Whole, words.Boundaries}[round%2]}
		for id := range patterns {
			patterns[id], from.IDs = random.Substring(text, random.IntN(2+round%30)), append(from.IDs, uint32(id))
		}
		from.List = strlist.Of(patterns)
		check(text, patterns, from, random)
	}
}

func TestBackwardsEachOffsetGetsThePatternsThatStartThere(t *testing.T) {
	eachCase(func(text []byte, patterns [][]byte, from Source, random searchtest.Random) {
		a, windows := NewBackward(from), len(text)+1-random.IntN(2)*random.IntN(len(text))
		starts := a.AppendStarts(nil, text, windows, nil)
		require.Equal(t, starts, a.AppendStarts(nil, text, windows, NewTable(a, math.MaxInt)))
		for at := windows - 1; at >= 0; at-- {
			var m Match
			if len(starts) > 0 && int(starts[0].Offset) == at {
				m, starts = starts[0].Match, starts[1:]
			}
			startsHere := func(p []byte) bool { return bytes.HasPrefix(text[at:], p) }
			require.Equal(t, naiveAt(patterns, startsHere), a.allFrom(m))
			require.Len(t, a.allFrom(m), a.Total(m))
			wordStartsHere := func(p []byte) bool { return startsHere(p) && from.Words.Allows(text, at, at+len(p)) }
			require.Equal(t, naiveAt(patterns, wordStartsHere), a.allOf(a.WordsAt(m, text, at)))
		}
		require.Empty(t, starts)
	})
}

func TestForwardsEachOffsetGetsThePatternsThatEndThere(t *testing.T) {
	eachCase(func(text []byte, patterns [][]byte, from Source, _ searchtest.Random) {
		a, state := NewForward(from), State(0)
		for end := 1; end <= len(text); end++ {
			state = a.Next(state, text[end-1])
			endsHere := func(p []byte) bool { return bytes.HasSuffix(text[:end], p) }
			require.Equal(t, naiveAt(patterns, endsHere), a.allFrom(a.MatchAt(state)))
			wordEndsHere := func(p []byte) bool { return endsHere(p) && from.Words.Allows(text, end-len(p), end) }
			require.Equal(t, naiveAt(patterns, wordEndsHere), a.allOf(a.WordsBefore(a.MatchAt(state), text, end)))
		}
	})
}

func TestAFollowerFindsTheLongestPatternsAndStopsEachPathOnce(t *testing.T) {
	eachCase(func(text []byte, patterns [][]byte, from Source, _ searchtest.Random) {
		f, state, stopped := NewFollower(NewForward(from), from.List), State(0), 0
		var longest []Match
		for _, b := range text {
			var visited int
			state, visited = f.Step(state, b, longest)
			longest, stopped = append(longest, f.MatchAt(0)), stopped+visited
		}
		for ; state != 0; stopped++ {
			state = f.Stop(state, longest)
		}
		require.LessOrEqual(t, stopped, len(text))
		for at, m := range longest {
			startsHere := func(p []byte) bool { return bytes.HasPrefix(text[at:], p) }
			require.Equal(t, firstOf(naiveAt(patterns, startsHere)), firstOf(f.Patterns(m)))
			wordStartsHere := func(p []byte) bool { return startsHere(p) && from.Words.Allows(text, at, at+len(p)) }
			require.Equal(t, firstOf(naiveAt(patterns, wordStartsHere)),
				firstOf(f.Patterns(f.LongestWord(m, text, at))))
		}
	})
}

func firstOf(ids []uint32) int {
	if len(ids) == 0 {
		return -1
	}
	return int(ids[0])
}

// The patterns are all the prefixes of a run of one letter, so many end in the middle of a character. The links
// must skip nested patterns despite these, although a text could continue an incomplete character in any way.
func TestTheLinksForWholeWordsSkipNestedPatterns(t *testing.T) {
	for _, letter := range []string{"a", "é", "語", "𐐀"} {
		run, from := bytes.Repeat([]byte(letter), 200), Source{List: new(strlist.List), Words: words.Whole}
		for id := range run {
			from.List.Add(run[:id+1])
			from.IDs = append(from.IDs, uint32(id))
		}
		backward, follower := NewBackward(from), NewFollower(NewForward(from), from.List)
		for _, link := range []func(Match) Match{
			func(m Match) Match { return backward.words[m].shorter },
			func(m Match) Match { return follower.prefixes[m].shorter },
		} {
			for m := range Match(len(run)) {
				tried := 0
				for m++; m != 0; m = link(m) {
					tried++
				}
				require.LessOrEqual(t, tried, 4, letter)
			}
		}
	}
}
