package train_test

import (
	"bytes"
	"context"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/model/train"
)

func corpusOf(texts ...[]byte) (corpus []train.Text) {
	for _, text := range texts {
		corpus = append(corpus, train.Text{Name: "text", Bytes: text})
	}
	return corpus
}

func trained(t *testing.T, corpus []train.Text, opts train.Options) *model.Model {
	t.Helper()
	m, err := train.Train(t.Context(), corpus, opts)
	require.NoError(t, err)
	return m
}

func TestTheSeedAloneDecidesTheModel(t *testing.T) {
	file := func(seed uint64, cores int) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		var saved strings.Builder
		opts := train.Options{Patterns: 54, Window: 3000, Seed: seed}
		require.NoError(t, trained(t, corpusOf(lambda.Genome()), opts).Save(&saved))
		_, afterSeed, _ := strings.Cut(saved.String(), `"entropies"`)
		return afterSeed
	}
	assert.Equal(t, file(1, 1), file(1, 4))
	assert.NotEqual(t, file(1, 1), file(2, 1))
}

func TestRanksWorkedOutOnPaper(t *testing.T) {
	// AA in ten A: Morris-Pratt compares 10 times, and brute force 18.
	spec := trained(t, corpusOf([]byte("AAAAAAAAAA")), train.Options{
		Algorithms: []match.Searcher{match.BruteForce(), match.MorrisPratt()}, Lengths: []int{2},
	}).Spec()
	assert.Equal(t, []model.Class{{Entropy: 1, Length: 1, Patterns: 9, Ranking: []model.Rank{
		{Algorithm: "mp", Ratio: 1, PerByte: 1, Quartiles: [4]float64{0.5, 0.5, 0, 0}},
		{Algorithm: "bf", Ratio: 1.8, PerByte: 1.8, Quartiles: [4]float64{0, 0, 0.5, 0.5}},
	}}}, spec.Classes)
	assert.Equal(t, model.Entropies{Histogram: []int{9}}, spec.Training.Entropies)
}

func TestRandomPatternsComeEvenlyFromTheAlphabet(t *testing.T) {
	skewed := append(bytes.Repeat([]byte("A"), 500), "CGT"...)
	opts := train.Options{Algorithms: []match.Searcher{match.Horspool()}, Lengths: []int{100}, Patterns: 50}
	assert.Less(t, trained(t, corpusOf(skewed), opts).Spec().Training.Entropies.Mean, 0.1)
	opts.Draw = model.Random
	assert.Greater(t, trained(t, corpusOf(skewed), opts).Spec().Training.Entropies.Mean, 1.9)
}

func TestEveryTextOfALargeCorpusHasItsChance(t *testing.T) {
	corpus := slices.Concat(slices.Repeat(corpusOf([]byte("AAAA")), 100), slices.Repeat(corpusOf([]byte("ACGT")), 100))
	opts := train.Options{Algorithms: []match.Searcher{match.Horspool()}, Lengths: []int{4}, Patterns: 90}
	assert.InDelta(t, 1, trained(t, corpus, opts).Spec().Training.Entropies.Mean, 0.3)
}

func TestClassesCanBeSet(t *testing.T) {
	for asked, want := range map[entropy.Classes]entropy.Classes{
		{Count: 5}:           {Count: 5, Width: 0.4},
		{Width: 0.5}:         {Count: 4, Width: 0.5},
		{Count: 3, Width: 1}: {Count: 3, Width: 1},
	} {
		opts := train.Options{
			Algorithms: []match.Searcher{match.Horspool()},
			Lengths:    []int{4}, Patterns: 100, Window: 100, Entropy: asked,
		}
		assert.Equal(t, want, trained(t, corpusOf(lambda.Genome()), opts).Spec().Entropy)
	}
}

func TestTinyCorporaGiveSoundModels(t *testing.T) {
	for _, text := range []string{"A", "ACGTA", strings.Repeat("N", 40)} {
		for _, metric := range []model.Metric{model.Comparisons, model.Time} {
			m := trained(t, corpusOf([]byte(text)), train.Options{Metric: metric, Patterns: 20})
			assert.Equal(t, metric, m.Spec().Training.Metric)
			assert.Equal(t, []int{1, 3}, match.Adaptive(m).Compile([]byte("ana")).FindAllString("banana"))
		}
	}
}

func TestBadRequestsAreNamed(t *testing.T) {
	dna := corpusOf([]byte("ACGTACGTAC"))
	broken := func(scan match.ScanFunc) []match.Searcher {
		return []match.Searcher{
			match.Horspool(), match.NewSearcher("broken", func([]byte) match.ScanFunc { return scan }),
		}
	}
	for want, c := range map[string]struct {
		corpus []train.Text
		opts   train.Options
	}{
		"the corpus is empty":          {nil, train.Options{}},
		`the text "text" is empty`:     {corpusOf(nil), train.Options{}},
		"too short for patterns of 32": {dna, train.Paper()},
		"length 0 is below 1":          {dna, train.Options{Lengths: []int{0}}},
		"-1 patterns":                  {dna, train.Options{Patterns: -1}},
		"too few for 6 lengths":        {dna, train.Options{Patterns: 2}},
		"unknown rule":                 {dna, train.Options{Rule: "best"}},
		"unknown metric":               {dna, train.Options{Metric: "joules"}},
		"unknown way to draw":          {dna, train.Options{Draw: "lots"}},
		"want a positive number":       {dna, train.Options{Entropy: entropy.Classes{Width: -1}}},
		"is nil":                       {dna, train.Options{Algorithms: []match.Searcher{nil}}},
		`"bm" is ranked twice`: {dna, train.Options{
			Algorithms: []match.Searcher{match.BoyerMoore(), match.BoyerMoore()},
		}},
		"0 times, but hor finds it": {dna, train.Options{Algorithms: broken(func([]byte, *match.Recorder) {})}},
		"without counting": {dna, train.Options{
			Lengths: []int{10}, Algorithms: broken(func(_ []byte, r *match.Recorder) { r.Hit(0) }),
		}},
	} {
		_, err := train.Train(t.Context(), c.corpus, c.opts)
		assert.ErrorContains(t, err, want)
	}
}

func TestProgressAndCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	opts := train.Options{Patterns: 5000, Window: 2000, Progress: func(done, total int) {
		calls++
		assert.Equal(t, [2]int{calls, 5000}, [2]int{done, total})
		if done == 3 {
			cancel()
		}
	}}
	_, err := train.Train(ctx, corpusOf(lambda.Genome()), opts)
	require.ErrorIs(t, err, context.Canceled)
	assert.Less(t, calls, 1000)
}

func TestValidationWorkedOutOnPaper(t *testing.T) {
	// This model has the two algorithms of TestRanksWorkedOutOnPaper the wrong way round.
	m, err := model.New(model.Spec{Entropy: entropy.Classes{Count: 1, Width: 1}, Classes: []model.Class{{
		Entropy: 1, Length: 1, Ranking: []model.Rank{
			{Algorithm: "bf", Ratio: 1, Quartiles: [4]float64{1, 0, 0, 0}},
			{Algorithm: "mp", Ratio: 2, Quartiles: [4]float64{1, 0, 0, 0}},
		},
	}}})
	require.NoError(t, err)
	v, err := train.Validate(t.Context(), m, corpusOf([]byte("AAAAAAAAAA")), train.Options{Lengths: []int{2}})
	require.NoError(t, err)
	assert.InDelta(t, 0.5, v.Classes[0].Similarity, 1e-4) // 1 − √(2/8)
	assert.InDelta(t, 0, v.Classes[0].Pearson, 1e-4)
	assert.Equal(t, train.Outcome{Best: 0, Ratio: 1.8}, v.Pick)
	assert.Equal(t, train.Outcome{Best: 1, Ratio: 1}, v.BestSingle)
	assert.Equal(t, "mp", v.BestAlgorithm)
	assert.False(t, v.SeenText)
}

func TestValidateNeedsEveryAlgorithmOfTheModel(t *testing.T) {
	corpus := corpusOf([]byte("ACGTACGTAC"))
	m := trained(t, corpus, train.Options{})
	v, err := train.Validate(t.Context(), m, corpus, train.Options{})
	require.NoError(t, err)
	assert.True(t, v.SeenText)

	spec := m.Spec()
	spec.Classes[0].Ranking[0].Algorithm = "stranger"
	m, err = model.New(spec)
	require.NoError(t, err)
	_, err = train.Validate(t.Context(), m, corpus, train.Options{})
	require.ErrorContains(t, err, `ranks "stranger"`)
	_, err = train.Validate(t.Context(), nil, corpus, train.Options{})
	require.ErrorContains(t, err, "no model")
}

func TestEvenTrainingFillsLowEntropyAndPoolsTheRest(t *testing.T) {
	text := slices.Concat(lambda.Genome(), bytes.Repeat([]byte("A"), 150), bytes.Repeat([]byte("AT"), 75))
	opts := train.Options{
		Algorithms: []match.Searcher{match.BoyerMoore()}, Lengths: []int{20}, Patterns: 300, Window: 100,
	}
	lowest := func() model.Class {
		m, err := train.Train(t.Context(), []train.Text{{Bytes: text}}, opts)
		require.NoError(t, err)
		total := 0
		for _, c := range m.Spec().Classes {
			assert.GreaterOrEqual(t, c.Patterns, 20)
			total += c.Patterns
		}
		assert.Equal(t, opts.Patterns, total)
		return m.Spec().Classes[0]
	}
	assert.Greater(t, lowest().Entropy, 3)
	opts.Even = true
	assert.Equal(t, 1, lowest().Entropy)
	assert.GreaterOrEqual(t, lowest().Patterns, 50)
}
