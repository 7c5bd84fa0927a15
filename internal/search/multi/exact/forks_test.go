package exact

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/enginetest"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

func TestCrowdedRowsAgreeWithTheNaiveSearch(t *testing.T) {
	for round := range searchtest.Scaled(300) {
		random := searchtest.NewRandom(uint64(round))
		letters := []string{"ab", "aA!1q", "aaaaaaaaaaaaaaab", searchtest.AllBytes}[round%4]
		text := random.Repetitive(letters, 400+random.IntN(600))
		shortest, list := 1+random.IntN(30), make([][]byte, 20+random.IntN(300))
		for i := range list {
			list[i] = random.Substring(text, shortest+random.IntN([]int{1, 10, 300}[round%3]))
			if i%3 == 0 {
				list[i][random.IntN(len(list[i]))] ^= 1 << random.IntN(8)
			}
		}
		c := engine.Config{IgnoreCase: random.IntN(2) == 0, Exact: func(int) (int, int) { return 0, 0 }}
		g, in := enginetest.GroupOf(list, c, random), engine.Segment{Whole: text, Windows: 1 + random.IntN(len(text))}
		want, q := enginetest.Naive(in, list, c), 1+random.IntN(min(shortest, 16))
		stride := 1 + random.IntN(shortest-q+1)
		for name, e := range map[string]engine.Engine{
			"sampled": newSampled(g.Patterns, g.IDs(), q, stride),
			"rarest":  newRarestSampled(engine.NewCensus(g.Patterns, g.IDs(), q, math.MaxUint16), g.IDs(), stride),
			"paired":  newPaired(g.Planning, g.IDs()),
		} {
			out, first := engine.Sink{Room: math.MaxInt}, engine.Sink{Room: math.MaxInt, OnlyFirst: true}
			e.Search(in, &out)
			require.True(t, slices.Equal(want, out.Sorted()), "%s, round %d", name, round)
			e.Search(in, &first)
			require.True(t, len(want) == 0 || want[0] == first.Sorted()[0], "%s, round %d", name, round)
		}
	}
}

func TestForksKeepTheWorkForAFamilySmall(t *testing.T) {
	random, list := searchtest.NewRandom(1), make([][]byte, 6000)
	for i := range list {
		list[i] = append([]byte("https://www.example.com/products/catalog/"), random.Text("abcdefgh", 9)...)
	}
	g, text := enginetest.GroupOf(list[:5000], engine.Config{}, random), bytes.Join(list[4000:], nil)
	out := engine.Sink{Budget: engine.Budget{Limited: true, Steps: 3 * int64(len(text))}}
	newSampled(g.Patterns, g.IDs(), 8, 43).Search(engine.Segment{Whole: text, Windows: len(text)}, &out)
	require.False(t, out.Overspent())
	require.GreaterOrEqual(t, out.Count, 1000)
}
