package match_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

func patternsOf(hits []match.Hit) (patterns []int) {
	for _, hit := range hits {
		patterns = append(patterns, hit.Pattern)
	}
	slices.Sort(patterns)
	return slices.Compact(patterns)
}

// checkMatching checks AppendMatching against hits, which holds all the set's hits from a naive search.
func checkMatching(t *testing.T, set *match.Set, text []byte, hits []match.Hit) {
	t.Helper()
	require.Equal(t, append([]int{1 << 30}, patternsOf(hits)...), set.AppendMatching([]int{1 << 30}, text),
		"in %.200q", text)
}

func TestMatchingAgreesWithContains(t *testing.T) {
	random, arena := searchtest.NewRandom(1), searchtest.Guarded(t, 1<<18)
	for round := range searchtest.Scaled(300) {
		letters := []string{"ab", "ACGT", "etaoin shrdlu"}[round%3]
		text := searchtest.AtEdges(arena, random.Text(letters, random.IntN(2<<random.IntN(17))))[round%2]
		patterns := make([][]byte, random.IntN(2<<random.IntN(9)))
		var want []int
		for i := range patterns {
			if patterns[i] = random.Text(letters, random.IntN(14)+min(round%5, 1)); bytes.Contains(text, patterns[i]) {
				want = append(want, i)
			}
		}
		require.Equal(t, want, match.CompileSet(patterns).AppendMatching(nil, text), "round %d", round)
	}
	assert.Nil(t, new(match.Set).AppendMatching(nil, []byte("a")))
}

// The longer pattern ends with the first byte of a character. At the first occurrence that character is a
// letter, so the shorter pattern is not a whole word there. At the second it is a dash.
func TestAKnownPatternHidesNoShorterOne(t *testing.T) {
	patterns := asBytes("ab", "ab\xe2")
	for i := range 50 {
		patterns = append(patterns, bytes.Repeat([]byte("-"), i+1)) // these make the set use its automaton
	}
	dashes := bytes.Repeat([]byte("-"), 20_000)
	text, mode := slices.Concat(dashes, []byte("abⴀ-ab—-abⴀ"), dashes), searchMode{boundaries: true}
	checkMatching(t, match.CompileSet(patterns, mode.options()...), text, mode.hits(text, patterns))
}
