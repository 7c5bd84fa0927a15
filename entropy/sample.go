package entropy

import (
	"fmt"
	"math"
)

// SampleSize returns how many patterns to draw from a population of the given size, so that the sample
// estimates any proportion to within margin, at the given confidence level. The paper that this package
// follows uses confidence 0.95 and margin 0.01.
//
// It returns an error unless population is at least 1, and confidence and margin lie strictly between 0 and 1.
func SampleSize(population int, confidence, margin float64) (int, error) {
	switch {
	case population < 1:
		return 0, fmt.Errorf("entropy: population is %d, want 1 or more", population)
	case !(confidence > 0 && confidence < 1):
		return 0, fmt.Errorf("entropy: confidence is %v, want between 0 and 1", confidence)
	case !(margin > 0 && margin < 1):
		return 0, fmt.Errorf("entropy: margin is %v, want between 0 and 1", margin)
	}
	const worstVariance = 0.25                // p(1−p) at p = 0.5
	z := math.Sqrt2 * math.Erfinv(confidence) // the two-sided z-score
	// unbounded is the sample size for an infinite population. The next line corrects it for a finite one.
	unbounded := z * z * worstVariance / (margin * margin)
	size := math.Ceil(1 / (1/unbounded + 1/float64(population)))
	if size >= float64(population) {
		return population, nil
	}
	return max(1, int(size)), nil
}
