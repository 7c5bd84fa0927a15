package match_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

func TestPatternDisjointAgreesWithANaiveSearch(t *testing.T) {
	random := searchtest.NewRandom(31)
	for round := range searchtest.Scaled(100) {
		var text []byte
		for range 1 + random.IntN(3) { // repeats that outlast a batch, and what breaks them
			unit := scrapText(random, 1+random.IntN(3))
			text = append(text, bytes.Repeat(unit, random.IntN(9000)/len(unit))...)
			text = append(text, scrapText(random, 1+random.IntN(3))...)
		}
		mode, patterns := modes[round%len(modes)], [][]byte{random.Substring(text, min(len(text), 1+random.IntN(20)))}
		var want []int
		for _, hit := range naiveDisjoint(mode.hits(text, patterns), patterns) {
			want = append(want, hit.Offset)
		}
		hits := match.Compile(patterns[0], mode.options()...).Disjoint(text)
		require.True(t, slices.Equal(want, slices.Collect(hits)), "round %d", round)
		if mode == (searchMode{}) {
			require.Len(t, want, bytes.Count(text, patterns[0]))
		}
		seen, last := 0, random.IntN(len(want)+1)
		for range hits {
			if seen++; seen > last {
				break
			}
		}
		require.Equal(t, min(last+1, len(want)), seen)
	}
}

func TestPatternDisjointFindsTheEmptyPatternAsBytesCountDoes(t *testing.T) {
	text := []byte("aé \xff")
	assert.Equal(t, []int{0, 1, 3, 4, 5}, slices.Collect(new(match.Pattern).Disjoint(text)))
	assert.Equal(t, 5, bytes.Count(text, nil))
	assert.Equal(t, []int{4, 5}, slices.Collect(match.CompileString("", match.WholeWords()).Disjoint(text)))
	assert.Equal(t, []int{0}, slices.Collect(match.CompileString("").Disjoint(nil)))
}

func BenchmarkPatternDisjointOnARepeat(b *testing.B) {
	text := bytes.Repeat([]byte("a"), 1<<20)
	for _, length := range []int{2, 16, 1000} {
		pattern := strings.Repeat("a", length)
		b.Run(fmt.Sprintf("%d/Disjoint", length), func(b *testing.B) {
			for p := match.CompileString(pattern); b.Loop(); {
				for range p.Disjoint(text) {
				}
			}
		})
		b.Run(fmt.Sprintf("%d/bytes.Count", length), func(b *testing.B) {
			for b.Loop() {
				bytes.Count(text, []byte(pattern))
			}
		})
	}
}
