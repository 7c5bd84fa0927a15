package train

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestStatisticsOfAWorkedExample(t *testing.T) {
	x, y := []float64{1, 2, 3, 4}, []float64{2, 1, 4, 3}
	assert.InDelta(t, 1, rootMeanSquareDifference(x, y), 1e-12)
	assert.InDelta(t, 0.6, correlation(x, y), 1e-12)
	assert.True(t, math.IsNaN(correlation(x, []float64{0.25, 0.25, 0.25, 0.25})))
}
