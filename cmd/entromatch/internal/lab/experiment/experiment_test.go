package experiment

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/match"
)

func TestParseLengths(t *testing.T) {
	got, err := parseLengths("7, 2..4,10..21+5,3..30x3")
	require.NoError(t, err)
	assert.Equal(t, []int{2, 3, 4, 7, 9, 10, 15, 20, 27}, got)
	for list, want := range map[string]string{
		"": "not a whole number", "0": "not a whole number", "2-8": "a range is 10..20", "1..9+0": "not a whole number",
		"9..2": "ends before it starts", "1..9x1": "factor must be 2", "1..2000000000": "more than 100000 lengths",
	} {
		_, err := parseLengths(list)
		assert.ErrorContains(t, err, want, list)
	}
}

// The expected values are worked out from the textbook formulas and a table of t.
func TestStatistics(t *testing.T) {
	slope, ok := regress([]float64{1, 2, 3, 4, 5}, []float64{2, 4, 5, 4, 5})
	require.True(t, ok)
	assert.InDelta(t, 1/0.6, slope.BytesPerMS, 1e-9)
	assert.InDelta(t, 0.6, slope.RSquared, 1e-9)
	assert.InDelta(t, 1/(0.6+3.1824*0.28284), slope.Low, 1e-4)
	assert.Zero(t, slope.High)

	test, ok := welch([]float64{5, 6, 7}, []float64{1, 2, 3})
	require.True(t, ok)
	assert.InDelta(t, 4.899, test.T, 1e-3)
	assert.InDelta(t, 4, test.Freedom, 1e-9)
	assert.InDelta(t, 0.00805, test.P, 1e-5)

	_, ok = welch([]float64{1}, []float64{2})
	assert.False(t, ok)
	_, ok = regress([]float64{5, 5, 5}, []float64{1, 2, 3})
	assert.False(t, ok)
}

func TestRunRecordsEachRoundAndKeepsTextAsText(t *testing.T) {
	result, err := Run(&Experiment{
		TextName: "=cmd|' /C calc'!A0", Text: []byte("=========="), Absent: true, Patterns: 1, Rounds: 2,
		Algorithms: []match.Searcher{match.BruteForce(), match.FLPM()}, Sizes: []Size{{Pattern: 2, Text: 10}},
	}, func(int, int) {})
	require.NoError(t, err)
	require.Len(t, result.Measurements, 8)
	assert.Equal(t, match.Stats{Comparisons: 18, Shifts: 9, Matches: 9}, result.Measurements[2].Stats)
	assert.Equal(t, int64(9), result.Measurements[1].Candidates)
	assert.True(t, result.Measurements[7].Absent)
	assert.Zero(t, result.Measurements[7].Matches)

	var file strings.Builder
	require.NoError(t, result.WriteCSV(&file))
	rows, err := csv.NewReader(strings.NewReader(file.String())).ReadAll()
	require.NoError(t, err)
	assert.Equal(t, []string{"'=cmd|' /C calc'!A0", "bf", "'=="}, rows[1][1:4])
}

func TestPresetsHaveThePublishedSizes(t *testing.T) {
	for name, want := range map[string]int{
		"text-size": 11 + 91 + 100 + 100, "pattern-length": 20, "long-patterns": 7, "growing-text": 3 * 150,
	} {
		preset, err := PresetNamed(name)
		require.NoError(t, err)
		assert.Len(t, preset.build(20_000_000).Sizes, want, name)
	}
}
