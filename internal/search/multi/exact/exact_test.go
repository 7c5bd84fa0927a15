package exact

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

// checkEngines tests each engine alone, since the planner would only ever run the cheapest.
func checkEngines(t *testing.T, text []byte, random searchtest.Random) {
	shortest, windows := 1+random.IntN(24), 1+random.IntN(len(text))
	list, ids := make([][]byte, 1+random.IntN(16)), []uint32{}
	var want []engine.Hit
	for i := range list {
		list[i] = random.Substring(text, shortest+random.IntN(20))
		ids = append(ids, uint32(i))
		for _, at := range searchtest.Naive(text, list[i]) {
			if at < windows {
				want = append(want, engine.NewHit(at, uint32(i)))
			}
		}
	}
	slices.Sort(want)
	p, q := engine.NewPatterns(strlist.Of(list), engine.Config{}), 1+random.IntN(min(shortest, 16))
	table, fits := newTabled(&p, ids)
	require.True(t, fits)
	for name, e := range map[string]engine.Engine{
		"tabled":  table,
		"sampled": newSampled(&p, ids, q, shortest-q+1),
		"paired":  newPaired(engine.NewPlanning(&p, kernel.Widest), ids),
		"buckets": newBuckets(&p, engine.NewAlphabet(&p), ids, 1+random.IntN(8)),
	} {
		out := engine.Sink{Room: math.MaxInt}
		e.Search(engine.Segment{Whole: text, Windows: windows}, &out)
		require.True(t, slices.Equal(want, out.Sorted()), "%s: %q in %q", name, list, text)
		first := engine.Sink{Room: math.MaxInt, OnlyFirst: true}
		e.Search(engine.Segment{Whole: text, Windows: windows}, &first)
		atFirst := slices.DeleteFunc(slices.Clone(want), func(hit engine.Hit) bool {
			return hit.Offset() > want[0].Offset()
		})
		require.True(t, slices.Equal(atFirst, first.Sorted()[:min(len(atFirst), first.Count)]),
			"%s: %q in %q", name, list, text)
		var counted engine.Sink
		e.Search(engine.Segment{Whole: text, Windows: windows}, &counted)
		require.Equal(t, len(want), counted.Count, "%s: %q in %q", name, list, text)
	}
}

func TestEachEngineAgreesWithTheNaiveSearch(t *testing.T) {
	random := searchtest.NewRandom(1)
	for round := range 300 {
		letters := []string{"ab", "ACGT", searchtest.AllBytes}[round%3]
		checkEngines(t, random.Repetitive(letters, 60+random.IntN([]int{600, 6000}[round%2])), random)
	}
}

func FuzzEngines(f *testing.F) {
	f.Add([]byte("In the beginning, ACGTTGCA\x00\xff"), uint16(300), uint64(1))
	f.Fuzz(func(t *testing.T, unit []byte, length uint16, seed uint64) {
		if n := 60 + int(length%4000); len(unit) > 0 {
			checkEngines(t, bytes.Repeat(unit, n/len(unit)+1)[:n], searchtest.NewRandom(seed))
		}
	})
}

func TestRepeatsExhaustTheBudgetAndRealTextDoesNot(t *testing.T) {
	random := searchtest.NewRandom(2)
	list, ids := make([][]byte, 200), make([]uint32, 200)
	for i := range list {
		list[i] = bytes.Repeat([]byte("A"), 60+i)
		ids[i] = uint32(i)
	}
	p := engine.NewPatterns(strlist.Of(list), engine.Config{})
	table, fits := newTabled(&p, ids)
	require.True(t, fits)
	for name, e := range map[string]engine.Engine{
		"sampled": newSampled(&p, ids, 16, 45), "paired": newPaired(engine.NewPlanning(&p, kernel.Widest), ids),
		"buckets": newBuckets(&p, engine.NewAlphabet(&p), ids[:16], 8), "tabled": table,
	} {
		const size = 100_000
		stepsLeft := func(text []byte) int64 {
			out := engine.Sink{Budget: engine.Budget{Limited: true, Steps: size, PerHit: -1}, Room: math.MaxInt}
			e.Search(engine.Segment{Whole: text, Windows: len(text)}, &out)
			return out.StepsLeft()
		}
		assert.Positive(t, stepsLeft(random.Text("ACGT", size)), name)
		assert.InDelta(t, -200, stepsLeft(bytes.Repeat([]byte("A"), size)), 199,
			"%s stops as soon as it has overspent", name)
	}
}
