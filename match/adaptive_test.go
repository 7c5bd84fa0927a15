package match_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/wordcmp"
)

func TestAdaptiveFindsEcoRIInLambda(t *testing.T) {
	assert.Equal(t, []int{21225, 26103, 31746, 39167, 44971},
		match.Adaptive(model.DNA()).FindAll(lambda.Genome(), []byte("GAATTC")))
}

func TestChooseFollowsTheRanking(t *testing.T) {
	choose := func(names ...string) string { return match.Adaptive(ranking(t, names...)).Choose([]byte("x")).Name() }
	widest := map[int]string{0: "vec64", 128: "vec128", 256: "vec256", 512: "vec512"}[wordcmp.VectorBits()]
	foreign := "vec128"
	if widest == foreign {
		foreign = "vec256"
	}
	assert.Equal(t, "kmp", choose("kmp", "vec64"))
	assert.Equal(t, "bm", choose("from-the-future", "bm"))
	assert.Equal(t, widest, choose("from-the-future"))
	assert.Equal(t, widest, choose("vec512", "vec256", "vec128", "vec64"))
	assert.Equal(t, "qgram", choose(foreign, "zt", "qgram"), "a narrower kernel stands in for a kernel")
	assert.Equal(t, "zt", choose(foreign, "zt", "bm"))
	assert.Equal(t, match.EPAPM().Name(), choose("epapm64", "epapm32"))
}

func TestWithLeavesTheOriginalAlone(t *testing.T) {
	plain := match.Adaptive(ranking(t, "backwards", "bm"))
	assert.Equal(t, "backwards", plain.With(nil, backwards()).Choose([]byte("x")).Name())
	assert.Equal(t, "bm", plain.Choose([]byte("x")).Name())
}

func TestAdaptiveCountsAsItsChoiceDoes(t *testing.T) {
	genome := lambda.Genome()
	for _, m := range []*model.Model{model.DNA(), model.PaperDNA()} {
		for _, length := range lengths {
			pattern := genome[1000 : 1000+length]
			adaptive := counting.Wrap(match.Adaptive(m))
			chosen := counting.Wrap(match.Adaptive(m).Choose(pattern))
			assert.Equal(t, chosen.FindAll(genome, pattern), adaptive.FindAll(genome, pattern))
			assert.Equal(t, chosen.Stats(), adaptive.Stats(), "%s at length %d", chosen.Name(), length)
		}
	}
}

func TestAdaptiveIsLinearWhateverTheModel(t *testing.T) {
	n, m := searchtest.Scaled(60_000), searchtest.Scaled(2_000)
	for name, build := range searchtest.HardCases {
		c := build(n, m)
		text, pattern := c[0], c[1]
		want := searchtest.Naive(text, pattern)
		for _, s := range append(match.Algorithms(), backwards(), counting.Wrap(match.BruteForce())) {
			adaptive := match.Adaptive(ranking(t, s.Name())).With(s)
			for _, opt := range []match.Option{nil, match.IgnoreCase()} {
				counted := counting.Wrap(adaptive)
				require.True(t, slices.Equal(want, counted.Compile(pattern, opt).FindAll(text)),
					"%s on %s", s.Name(), name)
				require.Less(t, counted.Stats().Comparisons, int64(8*n), "%s on %s", s.Name(), name)
				require.Equal(t, len(want), adaptive.Compile(pattern, opt).Count(text), "%s on %s", s.Name(), name)
			}
		}
	}
}

func TestPatternOfAMillionBytes(t *testing.T) {
	const m = 1_000_000
	pattern := searchtest.NewRandom(4).Text("ACGT", m)
	text := slices.Concat(pattern, []byte("N"), pattern[:m-1], pattern)
	for _, s := range append(match.Algorithms(), match.Adaptive(model.DNA())) {
		if !testing.Short() || isKernel(s) {
			assert.Equal(t, []int{0, 2 * m}, s.FindAll(text, pattern), s.Name())
		}
	}
	run := bytes.Repeat([]byte("A"), 3*m)
	assert.Equal(t, 2*m+1, match.Adaptive(nil).Compile(run[:m]).Count(run))
}

func TestAdaptiveOnRealCorpora(t *testing.T) {
	for corpus, m := range map[string]*model.Model{
		"ecoli.txt": model.DNA(), "plasmodium.txt": model.DNA(),
		"protein.txt": model.Protein(), "english.txt": model.English(),
	} {
		text, random := searchtest.Corpus(t, corpus), searchtest.NewRandom(5)
		for _, length := range []int{2, 6, 8, 16, 64, 256, 1024} {
			pattern := random.Substring(text, length)
			require.True(t, slices.Equal(searchtest.Naive(text, pattern), match.Adaptive(m).FindAll(text, pattern)),
				"%q in %s", pattern, corpus)
		}
	}
}

func TestAChangedRepeatIsPassedOverAndItsHitsAreNot(t *testing.T) {
	const n, m = 60_000, 3000
	for unit := 1; unit <= 200; unit += 200 / searchtest.Scaled(200) {
		c := searchtest.ChangedRepeat(unit, n, m)
		text, pattern := c[0], c[1]
		counted := counting.Wrap(match.QGram())
		require.Empty(t, counted.FindAll(text, pattern))
		require.Less(t, counted.Stats().Comparisons, int64(n/4), "unit %d", unit)

		want := []int{7 * unit, n / 2, n - m}
		for _, at := range want {
			copy(text[at:], pattern)
		}
		for _, s := range []match.Searcher{match.QGram(), match.VGram512(), match.Vec256(), match.Masks256()} {
			require.Equal(t, want, s.FindAll(text, pattern), "%s, unit %d", s.Name(), unit)
		}
	}
}

func TestAKernelBeatsAScalarThatComparesALittleLess(t *testing.T) {
	choose := func(metric model.Metric, ratio float64) string {
		spec := ranking(t, "zt", "bm", "qgram").Spec()
		spec.Training.Metric = metric
		for i, ratio := range []float64{1, 1.1, ratio} {
			spec.Classes[0].Ranking[i].Ratio = ratio
		}
		m, err := model.New(spec)
		require.NoError(t, err)
		return match.Adaptive(m).Choose([]byte("x")).Name()
	}
	assert.Equal(t, "qgram", choose(model.Comparisons, 1.9))
	assert.Equal(t, "zt", choose(model.Comparisons, 2.1))
	assert.Equal(t, "zt", choose(model.Time, 1.2))
}

func TestWithOverridesAKernelThatPassesAScalarAlgorithm(t *testing.T) {
	spec := ranking(t, "hor", "vec64").Spec()
	spec.Classes[0].Ranking[0].Ratio, spec.Classes[0].Ranking[1].Ratio = 1, 1.5
	m, err := model.New(spec)
	require.NoError(t, err)
	own := match.NewSearcher("vec64", func([]byte) match.ScanFunc {
		return func(_ []byte, r *match.Recorder) { r.Hit(1) }
	})
	require.Equal(t, []int{1}, match.Adaptive(m).With(own).FindAll([]byte("AC"), []byte("A")))
}
