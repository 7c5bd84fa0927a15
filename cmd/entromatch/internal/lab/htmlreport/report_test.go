package htmlreport_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/chart"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/experiment"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/htmlreport"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

const hostile = "<script>&\"\x00\xff"

// checkPage returns the text of all figures, as an XML parser sees it.
func checkPage(t *testing.T, page *htmlreport.Page) (texts []string) {
	t.Helper()
	var html strings.Builder
	require.NoError(t, page.WriteHTML(&html))
	assert.NotContains(t, html.String(), "<script")
	assert.NotContains(t, html.String(), "NaN")
	assert.NotRegexp(t, `(src|href)=`, html.String())
	assert.Contains(t, html.String(), `&lt;script&gt;&amp;`)
	for name, figure := range page.Figures() {
		for decoder := xml.NewDecoder(bytes.NewReader(figure.SVG())); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			}
			require.NoError(t, err, name)
			if text, ok := token.(xml.CharData); ok {
				texts = append(texts, string(text))
			}
		}
	}
	return texts
}

func TestNamesInAModelStayText(t *testing.T) {
	spec := model.PaperDNA().Spec()
	spec.Name, spec.Training.Corpus = hostile, []model.Text{{Name: hostile}}
	spec.Classes[0].Ranking[0].Algorithm = "</text><script>"
	assert.Contains(t, checkPage(t, htmlreport.Model(spec, nil)), "</text><script>")
}

func TestComparisonsOfAnyShapeCanBeDrawn(t *testing.T) {
	for _, sizes := range [][]experiment.Size{
		{{Pattern: 1, Text: 1}},
		{{Pattern: 2, Text: 10}, {Pattern: 2, Text: 900}, {Pattern: 2, Text: 5000}},
	} {
		result, err := experiment.Run(&experiment.Experiment{
			TextName: hostile, Alphabet: "<&", Algorithms: []match.Searcher{match.BruteForce(), match.QGram()},
			Sizes: sizes, Patterns: 1, Rounds: 1,
		}, func(int, int) {})
		require.NoError(t, err)
		page := htmlreport.Comparison(result)
		texts := checkPage(t, page)
		assert.Contains(t, texts, "qgram")
		assert.Equal(t, len(sizes) > 1, slices.Contains(texts, "comparisons (per search), logarithmic"))

		var file bytes.Buffer
		require.NoError(t, page.Sections[1].Figures[0].Write(&file, "png"))
		_, err = png.Decode(&file)
		require.NoError(t, err)
	}
}

func TestEachAlgorithmHasAColourOfItsOwn(t *testing.T) {
	var seen []color.RGBA
	for _, s := range append(match.Algorithms(), match.Adaptive(nil)) {
		assert.NotContains(t, seen, chart.Colour(s.Name()), s.Name())
		seen = append(seen, chart.Colour(s.Name()))
	}
}

func TestManyAlgorithmsGetAHeatMapAndFewColouredLines(t *testing.T) {
	result := &experiment.Result{Text: hostile}
	for _, length := range []int{2, 8} {
		for i, s := range append(match.Algorithms(), match.Adaptive(nil)) {
			m := experiment.Measurement{
				Algorithm: s.Name(), PatternLength: length, TextLength: 100, SearchNS: float64(2000 + i),
			}
			m.Comparisons = 50
			switch {
			case s.Name() == "adaptive":
				m.SearchNS = 500
			case s.Name() == "qgram" && length == 8:
				m.SearchNS, m.Comparisons = 1000, 20
			}
			result.Measurements = append(result.Measurements, m)
		}
	}
	page := htmlreport.Comparison(result)
	assert.Equal(t, [][]string{
		{"2", "bf", "2", "bf", "50", "0.25×", "1.00×"},
		{"8", "qgram", "1", "qgram", "20", "0.50×", "2.50×"},
	}, page.Sections[0].Table[1:])
	assert.Subset(t, checkPage(t, page), []string{
		"Comparisons over the best, text of 100 bytes", "2.50", fmt.Sprint(len(match.Algorithms())-5, " others"),
	})
}
