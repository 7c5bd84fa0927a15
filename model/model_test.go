package model_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

func saved(tb testing.TB, m *model.Model) string {
	tb.Helper()
	var file strings.Builder
	require.NoError(tb, m.Save(&file))
	return file.String()
}

// formatOne is a file as the first release saved it. It must never be edited.
func formatOne(tb testing.TB) string {
	tb.Helper()
	file, err := os.ReadFile("testdata/format-1.json")
	require.NoError(tb, err)
	return string(file)
}

func best(m *model.Model, pattern string) string {
	return slices.Collect(m.Ranking([]byte(pattern)))[0].Algorithm
}

func TestFormatOneOpensWhole(t *testing.T) {
	m, err := model.Load(strings.NewReader(formatOne(t)))
	require.NoError(t, err)
	assert.Equal(t, formatOne(t), saved(t, m))
	assert.Equal(t, []int{16}, m.Spec().LengthEdges)
	assert.Equal(t, "qgram", best(m, "AC"))
	assert.Equal(t, "bm", slices.Collect(m.Ranking([]byte("ACGTTGCAACGTTGCA")))[1].Algorithm)
}

func TestEmbeddedModelsRankEveryAlgorithmInEveryClass(t *testing.T) {
	for name, m := range map[string]*model.Model{
		"dna": model.DNA(), "protein": model.Protein(), "english": model.English(), "default": model.Default(),
	} {
		file, err := os.ReadFile("embedded/" + name + ".json")
		require.NoError(t, err)
		assert.Equal(t, string(file), saved(t, m))
		for _, class := range m.Spec().Classes {
			require.Len(t, class.Ranking, len(match.Algorithms()))
		}
	}
}

func TestPaperModelsPickAsThePaperDoes(t *testing.T) {
	picks := func(m *model.Model) (names string) {
		for _, class := range m.Spec().Classes {
			names += class.Ranking[0].Algorithm + " "
		}
		return names
	}
	assert.Equal(t, "qs bm bm bm bm bm bm bm bm ", picks(model.PaperDNA()))
	assert.Equal(t, "qs qs qs qs qs bm qs bm ", picks(model.PaperEnglish()))
	assert.Equal(t, "qs", best(model.PaperEnglish(), "AACAAAAA"), "class 2 is empty")
	assert.Equal(t, "bm", best(model.PaperEnglish(), "e name of the LORD. And the LORD"))
}

func TestAnEmptyClassBorrowsFromTheNearest(t *testing.T) {
	class := func(entropyClass, lengthClass int, name string) model.Class {
		return model.Class{Entropy: entropyClass, Length: lengthClass, Ranking: []model.Rank{{Algorithm: name}}}
	}
	spec := model.Spec{
		Name: `odd "{[\ name`, Entropy: entropy.Classes{Count: 5, Width: 0.5}, LengthEdges: []int{5, 9},
		Classes: []model.Class{class(1, 1, "low"), class(5, 1, "high"), class(1, 2, "longer")},
	}
	m, err := model.New(spec)
	require.NoError(t, err)
	m, err = model.Load(strings.NewReader(saved(t, m)))
	require.NoError(t, err)
	assert.Equal(t, spec, m.Spec())
	m.Spec().Classes[0].Ranking[0].Algorithm = "changed"
	for pattern, want := range map[string]string{
		"": "low", "AAAC": "low", "AACG": "high", "ACGTN": "longer", "ACGTACGTAC": "longer",
	} {
		assert.Equal(t, want, best(m, pattern), pattern)
	}
}

func TestLoadNamesWhatIsWrong(t *testing.T) {
	good := formatOne(t)
	edit := func(from, to string) string {
		require.Contains(t, good, from)
		return strings.Replace(good, from, to, 1)
	}
	for _, c := range [][2]string{
		{" \n", "is empty"},
		{"hello", "line 1 is not valid JSON"},
		{"null", "not a model file"},
		{`{"a":1}`, "not a model file"},
		{`{"format":1}`, "0 entropy classes"},
		{good + good, "goes on after the model"},
		{good + strings.Repeat(" ", 16<<20), "larger than the limit of 16 MiB"},
		{`{"classes":{"new":"shape"},"extra":1,"format":2}`, "format 2, newer"},
		{edit(`"ranking"`, `"rnaking"`), `unknown field "rnaking"`},
		{edit(`"length_edges":[16]`, `"length_edges":[16,16]`), "not positive and ascending"},
		{edit(`"classes":2`, `"classes":2000000000`), "want 1 to 64"},
		{edit(`"width":`, `"width":-`), "want a positive number"},
		{edit(`"entropy_class":1`, `"entropy_class":3`), "outside the model's 2 by 2 classes"},
		{edit(`"entropy_class":1`, `"entropy_class":2`), "listed twice"},
		{edit(`"qs"`, `"bm"`), `"bm" is ranked twice`},
		{edit(`"qs"`, `""`), "is not an algorithm's name"},
		{edit(`"qs"`, "\"q\xff\""), "not in UTF-8"},
		{edit(`"ratio":`, `"ratio":-`), "negative or not finite"},
		{edit(`"quartiles":[`, `"quartiles":[7,`), "quartile share of 7"},
		{edit(`"mean-ratio"`, `"vibes"`), `unknown rule "vibes"`},
	} {
		_, err := model.Load(strings.NewReader(c[0]))
		assert.ErrorContains(t, err, c[1])
	}
	for n := 1; n < len(strings.TrimSpace(good)); n++ {
		_, err := model.Load(strings.NewReader(good[:n]))
		require.ErrorContains(t, err, "cut off")
	}
	broken := errors.New("broken disk")
	_, err := model.Load(io.MultiReader(strings.NewReader(good), iotest.ErrReader(broken)))
	require.ErrorIs(t, err, broken)
	require.ErrorContains(t, new(model.Model).Save(io.Discard), "empty")
}

func TestLoadReadsWhatWindowsSaves(t *testing.T) {
	good := formatOne(t)
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(good)
	require.NoError(t, err)
	for _, file := range []string{wide, "\uFEFF" + strings.ReplaceAll(good, "\n", "\r\n")} {
		m, err := model.Load(strings.NewReader(file))
		require.NoError(t, err)
		assert.Equal(t, good, saved(t, m))
	}
}

func FuzzLoad(f *testing.F) {
	f.Add([]byte(formatOne(f)))
	f.Fuzz(func(t *testing.T, file []byte) {
		m, err := model.Load(bytes.NewReader(file))
		if err != nil {
			return
		}
		again, err := model.Load(strings.NewReader(saved(t, m)))
		require.NoError(t, err)
		require.Equal(t, saved(t, m), saved(t, again))
		require.Equal(t, []int{1, 3}, match.Adaptive(m).Compile([]byte("ana")).FindAllString("banana"))
	})
}
