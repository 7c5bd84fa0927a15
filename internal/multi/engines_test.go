package multi

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/searchtest"
)

// The plan hides an engine behind its costs, so each is also tested alone.
func TestEachEngineAgreesWithTheNaiveSearch(t *testing.T) {
	random := searchtest.NewRandom(1)
	for round := range 300 {
		text := random.Repetitive([]string{"ab", "ACGT", searchtest.AllBytes}[round%3], 60+random.IntN(600))
		shortest, windows := 1+random.IntN(24), 1+random.IntN(len(text))
		list, ids := make([][]byte, 1+random.IntN(16)), []uint32{}
		var want []Hit
		for i := range list {
			list[i], ids = random.Substring(text, shortest+random.IntN(20)), append(ids, uint32(i))
			for _, at := range searchtest.Naive(text, list[i]) {
				if at < windows {
					want = append(want, Hit(at)<<32|Hit(i))
				}
			}
		}
		slices.Sort(want)
		p, q := newPatterns(list, Config{}), 1+random.IntN(min(shortest, 16))
		for name, e := range map[string]engine{
			"automaton": newAutomaton(&p, ids),
			"sampled":   newSampled(&p, ids, q, shortest-q+1),
			"buckets":   newBuckets(&p, newAlphabet(&p), ids, 1+random.IntN(8)),
		} {
			var out sink
			e.search(text, windows, &out)
			require.True(t, slices.Equal(want, out.sorted()), "%s: %q in %q", name, list, text)
		}
	}
}

func TestRepeatsExhaustTheBudgetAndRealTextDoesNot(t *testing.T) {
	random := searchtest.NewRandom(2)
	list, ids := make([][]byte, 200), make([]uint32, 200)
	for i := range list {
		list[i], ids[i] = append(bytes.Repeat([]byte("A"), 500), random.Text("CGT", 10)...), uint32(i)
	}
	p := newPatterns(list, Config{})
	e := newSampled(&p, ids, 16, 50).(*sampled)
	assert.True(t, e.withinBudget(random.Text("ACGT", 10_000), 10_000, new(sink)))

	run := append(bytes.Repeat([]byte("A"), 10_000), list[7]...)
	assert.False(t, e.withinBudget(run, len(run), new(sink)))
	var out sink
	e.search(run, len(run), &out)
	assert.Contains(t, out.hits, Hit(10_000)<<32|7)
}

func TestOneShortPatternLeavesTheOthersStrideAlone(t *testing.T) {
	random := searchtest.NewRandom(3)
	list := make([][]byte, 1000)
	for i := range list {
		list[i] = random.Text("ACGT", 20)
	}
	alone, mixed := Compile(list, Config{}).engines, Compile(append(list, []byte("GA")), Config{}).engines
	require.Len(t, mixed, 2)
	assert.Equal(t, alone[0].(*sampled).stride, mixed[1].(*sampled).stride)
}
