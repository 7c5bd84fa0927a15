package multi

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/enginetest"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

func TestALargePanelStartsWithAQuickPlanAndMovesOnWithTheSameHits(t *testing.T) {
	random := searchtest.NewRandom(1)
	text := random.Text("ACGT", 20_000)
	list := make([][]byte, 30_000)
	for i := range list {
		list[i] = random.Text("ACGT", 16)
	}
	copy(text[100:], list[7])
	c := Config{Mismatches: 1, Indels: 1}
	hitsOf := func(s *Set) (all []Hit) {
		s.Search(Whole(text), func(_ int, hits []Hit) bool {
			all = append(all, hits...)
			return true
		})
		return all
	}
	g := compileGrowingFor(kernel.AVX2, strlist.Of(list), c)
	first := g.For(1000)
	require.Same(t, first, g.For(1000))
	last := g.For(1 << 30)
	require.Same(t, g.Final(), last)
	require.Less(t, last.Plan()[0].Cost, first.Plan()[0].Cost)
	require.Contains(t, hitsOf(first), engine.NewHit(100, 7))
	require.Equal(t, hitsOf(first), hitsOf(last))

	require.Len(t, compileGrowingFor(kernel.AVX2, strlist.Of(list[:100]), c).forLong.stages, 1)
	c.TextSize = 1000
	require.Len(t, compileGrowingFor(kernel.AVX2, strlist.Of(list), c).forLong.stages, 1)
}

func TestSingleReadsMoveOnFromABlockwisePlanWithTheSameHits(t *testing.T) {
	random := searchtest.NewRandom(1)
	list := make([][]byte, 24)
	for i := range list {
		list[i] = random.Text("ACGT", 8)
	}
	read := random.Text("ACGT", readLength)
	copy(read[100:], list[7])
	c := Config{Mismatches: 1, Exact: func(int) (head, tail int) { return 0, 0 }}
	want := enginetest.Naive(engine.Segment{Whole: read, Windows: len(read) + 1}, list, c)

	g := compileGrowingFor(kernel.AVX2, strlist.Of(list), c)
	first := g.For(len(read))
	require.True(t, first.passes[0].Blockwise)
	for range 100_000 {
		g.For(len(read))
	}
	later := g.For(len(read))
	require.False(t, later.passes[0].Blockwise)
	require.Equal(t, want, allHits(first, read))
	require.Equal(t, want, allHits(later, read))
	require.Same(t, first, g.For(1<<20), "a long text keeps its plan")
}

func TestASampleOfAGroupHasBothStrands(t *testing.T) {
	for _, count := range []int{2, 40, 800, 3732, 4096} {
		p := engine.NewPatterns(strlist.Of(slices.Repeat([][]byte{[]byte("ACGT")}, count)), Config{})
		g := engine.NewPlanning(&p, kernel.AVX2).NewGroup(engine.SampleIndexes(count, count), engine.Rich, true)
		ids, _ := g.Sample()
		odd := slices.DeleteFunc(slices.Clone(ids), func(id uint32) bool { return id%2 == 0 })
		require.InDelta(t, 0.5, float64(len(odd))/float64(len(ids)), 0.32, "of %d patterns", count)
	}
}
