package multi

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/enginetest"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

func keyedStretches(list [][]byte, c Config) engine.Stretches {
	p := engine.NewPatterns(strlist.Of(list), c)
	return newPlanner(&p, kernel.AVX2).withLoose().Keyed
}

func TestAlikePatternsAreKeyedWhereTheyDiffer(t *testing.T) {
	random := searchtest.NewRandom(1)
	flank := []byte("TTGTGGAAAGGACGAAACACCG")
	var alike, unlike [][]byte
	var want engine.Stretches
	for range 500 { // as on the two strands
		guide := random.Text("ACGT", 20)
		alike = append(alike, slices.Concat(flank, guide), slices.Concat(guide, flank))
		unlike = append(unlike, random.Text("ACGT", 42))
		want = append(want, engine.Stretch{From: 22, To: 42}, engine.Stretch{From: 0, To: 20})
	}
	assert.Equal(t, want, keyedStretches(alike, Config{Mismatches: 1}))
	assert.Nil(t, keyedStretches(unlike, Config{Mismatches: 1}))
	assert.Nil(t, keyedStretches(alike, Config{}), "exact patterns have their families")
}

func TestAStretchThatMatchesEverywhereIsNotKeyed(t *testing.T) {
	random := searchtest.NewRandom(1)
	var adapters [][]byte
	for range 96 {
		adapters = append(adapters, slices.Concat(
			[]byte("GATCGGAAGAGCACACGTCTGAACTCCAGTCAC"), random.Text("ACGT", 8), []byte("ATCTCGTATGCCGTCTTCTGCTTG")))
	}
	assert.NotNil(t, keyedStretches(adapters, Config{Mismatches: 1}))
	assert.Nil(t, keyedStretches(adapters, Config{Mismatches: 3}))
	assert.Nil(t, keyedStretches(adapters, Config{Mismatches: 2, Indels: 2}))
}

func TestKeysAreChosenByWhatTheSharedBasesCostTheirEngine(t *testing.T) {
	random := searchtest.NewRandom(1)
	family := func(count int, before string, length int, after string) (list [][]byte) {
		for range count {
			list = append(list, slices.Concat([]byte(before), random.Text("ACGT", length), []byte(after)))
		}
		return list
	}
	adapters := family(4000, "GATCGGAAGAGCACACGTCTGAACTCCAGTCAC", 10, "ATCTCGTATGCCGTCTTCTGCTTG")
	assert.NotNil(t, keyedStretches(adapters, Config{Mismatches: 2}), "a whole part would lie in a flank")
	assert.NotNil(t, keyedStretches(adapters, Config{Mismatches: 1, Indels: 1}), "each would be aligned along a flank")
	indexes := family(1000, "TCTTGTGGAAAGGACGAAACAC", 10, "GTTTTAGAGCTAGAAATAGCAA")
	assert.NotNil(t, keyedStretches(indexes, Config{Mismatches: 1}), "most grams of either half are shared")
	primers := family(4000, "", 16, "TTTTTTTTTTTTTTTTTT")
	assert.Nil(t, keyedStretches(primers, Config{Mismatches: 2}), "a spaced key is longer than the flank")
}

func TestARunThatAllPatternsHaveIsNotWhereTheyDiffer(t *testing.T) {
	random := searchtest.NewRandom(1)
	var primers [][]byte
	for range 96 {
		primers = append(primers, slices.Concat(
			random.Text("ACGT", 16), []byte("GTGGCCGATGTTTCGCATCGGCG"), bytes.Repeat([]byte("T"), 30)))
	}
	want := slices.Repeat(engine.Stretches{{From: 0, To: 16}}, len(primers))
	assert.Equal(t, want, keyedStretches(primers, Config{Mismatches: 1}))
}

func TestAlikePatternsWithDifferencesAgreeWithTheNaiveSearch(t *testing.T) {
	for round := range searchtest.Scaled(40) {
		random, letters := searchtest.NewRandom(uint64(round)), []string{"ACGT", "ACDEFGHIKLMNPQRSTVWY"}[round%2]
		before, after := random.Text(letters, []int{0, 22, 80}[round%3]), random.Text(letters, 15+random.IntN(10))
		c := Config{
			Mismatches: 1 + random.IntN(2), Indels: round % 5 / 4,
			Exact: func(id int) (int, int) { return id % 2, round % 4 },
		}
		own, list := 1+random.IntN(24), make([][]byte, 100)
		var text []byte
		for i := range list {
			list[i] = slices.Concat(before, random.Text(letters, own+random.IntN(3)), after)
			if i%10 == 0 {
				hit := random.Edited(list[i], letters, c.Indels)
				hit[random.IntN(len(hit))] = letters[0]
				text = append(text, hit...)
			}
		}
		// Each engine runs with the stretches, whether or not the planner would choose them.
		s := unplanned(strlist.Of(list), c)
		pl := newPlanner(&s.patterns, kernel.Widest).withLoose()
		pl.Keyed, _ = pl.DistinctStretches()
		require.NotNil(t, pl.Keyed)
		want := enginetest.Naive(engine.Segment{Whole: text, Windows: len(text) + 1}, list, c)
		for _, trial := range pl.trialsOf(s) {
			set := trial.Build(engine.CostsFor(kernel.AVX2))
			require.True(t, slices.Equal(want, allHits(set, text)), "%s in round %d", set.passes[0].Name, round)
		}
	}
}
