package entropy_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

func TestShannon(t *testing.T) {
	for pattern, want := range map[string]float64{
		"TCGTAACT": 1.905639062, "e name of the LORD. And the LORD": 3.698391111, "AACAAAAA": 0.543564443,
		"CAAG": 1.5, "off from": 2.155639062, "Mm": 1, "": 0, "AAA": 0, searchtest.AllBytes: 8,
	} {
		for _, repeats := range []int{1, 85, 301} {
			assert.InDelta(t, want, entropy.Shannon([]byte(strings.Repeat(pattern, repeats))), 1e-9,
				"%q × %d", pattern, repeats)
		}
	}
}

func TestSampleSize(t *testing.T) {
	for population, want := range map[int]int{7682: 4269, 2043: 1685, 1: 1, math.MaxInt32: 9604} {
		got, err := entropy.SampleSize(population, 0.95, 0.01)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	_, err := entropy.SampleSize(0, 0.95, 0.01)
	require.ErrorContains(t, err, "population")
	_, err = entropy.SampleSize(10, 95, 0.01)
	require.ErrorContains(t, err, "confidence")
	_, err = entropy.SampleSize(10, 0.95, math.NaN())
	require.ErrorContains(t, err, "margin")
}

func TestFit(t *testing.T) {
	for distinct, want := range map[int]int{91: 9, 105: 9, 8: 4, 1: 2} {
		var sample []float64
		for i := range distinct {
			sample = append(sample, 2-float64(i)/100, 2.001-float64(i)/100)
		}
		assert.Equal(t, entropy.Classes{Count: want, Width: 2 / float64(want)}, entropy.Fit(sample, 0))
	}
	assert.Equal(t, entropy.Classes{Count: 4, Width: 0.25}, entropy.Fit([]float64{0}, 4))
}

func TestAClassIncludesItsLowerEdgeAndTheEndsAreOpen(t *testing.T) {
	classes := entropy.Classes{Count: 9, Width: 0.1}
	for h, want := range map[float64]int{-1: 1, 0: 1, 0.09: 1, 0.096: 2, 0.3: 4, 0.7: 8, 0.8: 9, 8: 9} {
		assert.Equal(t, want, classes.Of(h), "%v", h)
	}
	assert.Equal(t, 1, entropy.Classes{}.Of(0))
}
