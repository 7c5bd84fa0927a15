package match_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

func TestLastIndexAtEveryDistanceFromTheEnd(t *testing.T) {
	random := searchtest.NewRandom(20)
	for _, m := range []int{1, 3, 20, 700} {
		pattern := random.Text("ACGT", m)
		for _, p := range []*match.Pattern{
			match.Compile(pattern), match.Horspool().Compile(bytes.ToLower(pattern), match.IgnoreCase()),
		} {
			for distance := range searchtest.Scaled(11_000) {
				if distance > 3000 && distance%512 > 1 && distance%512 < 511 {
					continue
				}
				text := append(bytes.Repeat(pattern, 2), make([]byte, distance)...)
				require.Equal(t, m, p.LastIndex(text), "%d bytes, %d from the end", m, distance)
				require.Equal(t, [2]bool{true, false}, [2]bool{p.Contains(text), p.Contains(text[m+1:])})
			}
		}
	}
}

func TestLastIndexAgreesWithBytesOnLongRepeats(t *testing.T) {
	random := searchtest.NewRandom(21)
	for round := range searchtest.Scaled(200) {
		text := random.Repetitive([]string{"AC", "ACGT", "etaoin shrdlu"}[round%3], 3000+random.IntN(200_000))
		pattern := random.Substring(text, random.IntN(1+random.IntN([]int{12, 100, 3000}[random.IntN(3)])))
		require.Equal(t, bytes.LastIndex(text, pattern), match.Compile(pattern).LastIndex(text), "round %d", round)
	}
}

func TestLastIndexAndWholeWordsAreLinear(t *testing.T) {
	n := searchtest.Scaled(400_000)
	for name, build := range searchtest.HardCases {
		for _, m := range []int{100, n / 20} {
			c, counted := build(n, m), counting.Wrap(match.Adaptive(nil))
			assert.Equal(t, lastOf(searchtest.Naive(c[0], c[1])), counted.Compile(c[1]).LastIndex(c[0]), name)
			words := counted.Compile(c[1], match.WholeWords())
			assert.Equal(t, [2]int{-1, -1}, [2]int{words.Index(c[0]), words.LastIndex(c[0])}, name)
			assert.LessOrEqual(t, counted.Stats().Comparisons, int64(6*n), name)
		}
	}
}

func TestLastIndexStopsNearTheEnd(t *testing.T) {
	counted := counting.Wrap(match.BruteForce())
	assert.Equal(t, 1<<20-1, counted.Compile([]byte("A")).LastIndex(bytes.Repeat([]byte("A"), 1<<20)))
	assert.Less(t, counted.Stats().Shifts, int64(1<<10))
}
