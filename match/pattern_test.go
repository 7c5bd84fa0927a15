package match_test

import (
	"bytes"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/group"
	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

func TestByName(t *testing.T) {
	for _, s := range match.Algorithms() {
		found, err := match.ByName(s.Name())
		require.NoError(t, err)
		assert.Equal(t, s, found)
	}
	_, err := match.ByName("boyer")
	require.ErrorContains(t, err, `unknown algorithm "boyer", want one of bf, mp`)
	_, err = match.KarpRabinWith(256, 0)
	require.ErrorContains(t, err, "modulus is 0")
}

func TestPatternOwnsItsBytesAndIsSafeToShare(t *testing.T) {
	genome := lambda.Genome()
	eachSearcher(t, func(t *testing.T, s match.Searcher) {
		pattern := bytes.Clone(genome[30_000:30_020])
		compiled := s.Compile(pattern, match.IgnoreCase())
		clear(pattern)
		var running sync.WaitGroup
		for range 3 {
			group.Go(&running, func() { assert.Equal(t, []int{30_000}, compiled.FindAll(genome)) })
		}
		running.Wait()
	})
}

func TestZeroPatternIsTheEmptyPattern(t *testing.T) {
	assert.Equal(t, []int{0, 1, 2}, new(match.Pattern).FindAllString("ab"))
}

func TestAppendAllLeavesSpareCapacityAlone(t *testing.T) {
	buffer := slices.Repeat([]int{-1}, 20)
	got := match.Adaptive(nil).Compile([]byte("ab")).AppendAll(buffer[:1], []byte("ababab"))
	assert.Equal(t, []int{-1, 0, 2, 4}, got)
	assert.Equal(t, slices.Repeat([]int{-1}, 16), buffer[4:])
}

func TestAllStopsEarly(t *testing.T) {
	searched := int64(0)
	p := match.BruteForce().Compile([]byte("A")).Observe(func(s match.Stats) { searched += s.Shifts })
	for at := range p.All(bytes.Repeat([]byte("A"), 1<<20)) {
		if at == 2 {
			break
		}
	}
	assert.Less(t, searched, int64(1<<13))
}

func TestCompiledSearchDoesNotAllocate(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector empties pools")
	}
	genome, buffer := lambda.Genome(), make([]int, 0, 1<<13)
	asString := string(genome)
	for _, m := range []int{2, 8, 20, 100} {
		for _, n := range []int{150, len(genome)} {
			p, text := match.Adaptive(model.DNA()).Compile(genome[20:20+m]), genome[:n]
			assert.Zero(t, testing.AllocsPerRun(10, func() {
				p.Count(text)
				p.Index(text)
				p.AppendAll(buffer, text)
				p.CountString(asString[:n])
			}), "%d in %d bytes", m, n)
		}
	}
}

func TestStringSearches(t *testing.T) {
	p := match.Adaptive(nil).Compile([]byte("ana"))
	assert.Equal(t, []int{1, 3}, p.FindAllString("banana"))
	assert.Equal(t, 2, p.CountString("banana"))
	assert.Equal(t, 1, p.IndexString("banana"))
	assert.Equal(t, -1, p.IndexString(""))
}

func TestParallelGivesTheSameResult(t *testing.T) {
	const n = 3<<20 + 5
	text := searchtest.NewRandom(6).Text("ACGT", n)
	for _, workers := range []int{3, 0, 2, 100} {
		if testing.Short() && workers != 3 {
			break
		}
		for _, m := range []int{0, 1, 9, 300, 1_200_000} {
			for _, seam := range []int{n / 2, n / 3} {
				pattern := text[seam-m/2:][:m]
				want := match.Adaptive(nil).FindAll(text, pattern)
				parallel := match.Adaptive(nil).Compile(pattern, match.Parallel(workers))
				require.True(t, slices.Contains(want, seam-m/2))
				require.True(t, slices.Equal(want, parallel.FindAll(text)), "%d workers, length %d", workers, m)
				require.Equal(t, len(want), parallel.Count(text))
			}
		}
	}
}

func TestFindAllDoesNotKeepRoomForHitsThatNeverCame(t *testing.T) {
	text := make([]byte, 4<<20)
	copy(text, bytes.Repeat([]byte("N"), 100_000))
	offsets := match.Adaptive(nil).FindAll(text, []byte("N"))
	assert.Len(t, offsets, 100_000)
	assert.Less(t, cap(offsets), 400_000)
}
