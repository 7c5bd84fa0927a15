package match_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// placed copies text to an offset from the start of a cache line, with no capacity to spare.
func placed(arena, text []byte, offset int) []byte {
	return slices.Clip(append(arena[offset:offset], text...))
}

func TestARepeatAfterAChangeOfStage(t *testing.T) {
	times := strings.Repeat
	for _, c := range []struct {
		pattern, text string
		hits          int
	}{
		{times("A", 24), times("G", 2000) + times(times("A", 23)+"T", 8) + times("A", 67), 44},
		{times("AC", 20), times("G", 503) + times("AC", 37), 18},
		{times("A", 31), times(times("A", 27)+"T", 18) + times("A", 45), 15},
		{times("A", 9), times("G", 444) + times(times("A", 6)+"T", 10) + times("A", 11), 3},
	} {
		arena := searchtest.Guarded(t, 1<<13)
		for offset := range 64 {
			text := placed(arena, []byte(c.text), offset)
			kernels := slices.DeleteFunc(match.Algorithms(), func(s match.Searcher) bool { return !isKernel(s) })
			for _, s := range kernels {
				require.Equal(t, c.hits, s.Compile([]byte(c.pattern)).Count(text),
					"%s for %s at offset %d", s.Name(), c.pattern, offset)
			}
		}
	}
}

func TestKernelsOnBrokenRepeats(t *testing.T) {
	arena, random := searchtest.Guarded(t, 1<<16), searchtest.NewRandom(1)
	kernels := slices.DeleteFunc(match.Algorithms(), func(s match.Searcher) bool { return !isKernel(s) })
	for round := range searchtest.Scaled(3000) {
		text, pattern := random.BrokenRepeats()
		text = placed(arena, text, random.IntN(64))
		want := searchtest.Naive(text, pattern)
		for _, s := range []match.Searcher{match.QGram(), match.Adaptive(nil), kernels[round%len(kernels)]} {
			for _, opts := range [][]match.Option{nil, {match.IgnoreCase()}} {
				require.True(t, slices.Equal(want, s.Compile(pattern, opts...).FindAll(text)),
					"%s in round %d", s.Name(), round)
			}
		}
	}
}
