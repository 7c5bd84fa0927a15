package experiment

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Slope is an algorithm's speed at one pattern length, from the regression of search time on bytes
// searched. Low and High are its 95% confidence interval. High is 0 if the interval has no upper bound,
// because the data do not show that the time grows with the text.
type Slope struct {
	Algorithm     string  `json:"algorithm"`
	PatternLength int     `json:"pattern_length"`
	BytesPerMS    float64 `json:"bytes_per_ms"`
	Low           float64 `json:"low"`
	High          float64 `json:"high"`
	RSquared      float64 `json:"r_squared"`
}

// Test is Welch's two-sided t-test on two algorithms' bytes per millisecond.
type Test struct {
	PatternLength int     `json:"pattern_length"`
	Faster        string  `json:"faster"`
	Slower        string  `json:"slower"`
	Ratio         float64 `json:"ratio"` // Faster's mean speed over Slower's
	T             float64 `json:"t"`
	Freedom       float64 `json:"degrees_of_freedom"`
	P             float64 `json:"p"`
}

// groupBy groups the measurements by key, and no group is empty. The groups are in the order in which their
// keys first appear.
func groupBy[K comparable](all []Measurement, key func(*Measurement) K) (groups [][]Measurement) {
	index := map[K]int{}
	for i := range all {
		k := key(&all[i])
		if _, ok := index[k]; !ok {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], all[i])
	}
	return groups
}

// The ways to group measurements.
func byAlgorithm(m *Measurement) string  { return m.Algorithm }
func byPatternLength(m *Measurement) int { return m.PatternLength }
func byTextLength(m *Measurement) int    { return m.TextLength }
func byPattern(m *Measurement) [3]int    { return [3]int{m.TextLength, m.PatternLength, m.Pattern} }

// perPattern returns one value for each pattern: the median over its rounds. The rounds are not independent
// samples, so the statistics must not count them one by one.
func perPattern(all []Measurement, value func(*Measurement) float64) (values []float64) {
	for _, rounds := range groupBy(all, byPattern) {
		each := make([]float64, len(rounds))
		for i := range rounds {
			each[i] = value(&rounds[i])
		}
		slices.Sort(each)
		values = append(values, (each[(len(each)-1)/2]+each[len(each)/2])/2)
	}
	return values
}

// analyse returns, for each pattern length, each algorithm's slope and a t-test for each pair of
// algorithms. The tests of one length are ordered by the faster algorithm and then the slower, fastest
// first.
func analyse(all []Measurement) (slopes []Slope, tests []Test) {
	slopes, tests = []Slope{}, []Test{}
	type sample struct {
		algorithm string
		speeds    []float64
		mean      float64
	}
	for _, ofLength := range groupBy(all, byPatternLength) {
		length := ofLength[0].PatternLength
		var samples []sample
		for _, own := range groupBy(ofLength, byAlgorithm) {
			bytes := perPattern(own, func(m *Measurement) float64 { return float64(m.Searched) })
			ms := perPattern(own, func(m *Measurement) float64 { return m.SearchNS / 1e6 })
			if slope, ok := regress(bytes, ms); ok {
				slope.Algorithm, slope.PatternLength = own[0].Algorithm, length
				slopes = append(slopes, slope)
			}
			speeds := perPattern(own, func(m *Measurement) float64 { return float64(m.Searched) / m.SearchNS * 1e6 })
			samples = append(samples, sample{own[0].Algorithm, speeds, stat.Mean(speeds, nil)})
		}
		slices.SortStableFunc(samples, func(a, b sample) int { return cmp.Compare(b.mean, a.mean) })
		for i, faster := range samples {
			for _, slower := range samples[i+1:] {
				if test, ok := welch(faster.speeds, slower.speeds); ok {
					test.PatternLength = length
					test.Faster = faster.algorithm
					test.Slower = slower.algorithm
					tests = append(tests, test)
				}
			}
		}
	}
	return slopes, tests
}

// regress returns the speed that fits the times, in milliseconds, to the bytes searched. It regresses time on
// bytes, since only the bytes are known exactly, and inverts the slope. It reports false if there are fewer
// than three points, the bytes do not vary, or the slope is not positive.
func regress(bytes, ms []float64) (Slope, bool) {
	n := float64(len(bytes))
	if n < 3 || slices.Min(bytes) == slices.Max(bytes) {
		return Slope{}, false
	}
	intercept, slope := stat.LinearRegression(bytes, ms, nil, false)
	if !(slope > 0) {
		return Slope{}, false
	}
	s := Slope{BytesPerMS: 1 / slope, RSquared: stat.RSquared(bytes, ms, nil, intercept, slope)}
	standardError := math.Sqrt(max(1-s.RSquared, 0) * stat.Variance(ms, nil) / stat.Variance(bytes, nil) / (n - 2))
	margin := distuv.StudentsT{Sigma: 1, Nu: n - 2}.Quantile(0.975) * standardError
	s.Low = 1 / (slope + margin)
	if slope > margin {
		s.High = 1 / (slope - margin)
	}
	return s, true
}

// welch runs Welch's t-test on two samples. It reports false if they have no variance.
func welch(a, b []float64) (Test, bool) {
	meanA, varianceA := stat.MeanVariance(a, nil)
	meanB, varianceB := stat.MeanVariance(b, nil)
	nA, nB := float64(len(a)), float64(len(b))
	errorA, errorB := varianceA/nA, varianceB/nB
	if !(errorA+errorB > 0) { // also true for NaN, the variance of a single value
		return Test{}, false
	}
	test := Test{
		Ratio: meanA / meanB, T: (meanA - meanB) / math.Sqrt(errorA+errorB),
		Freedom: (errorA + errorB) * (errorA + errorB) / (errorA*errorA/(nA-1) + errorB*errorB/(nB-1)),
	}
	test.P = 2 * distuv.StudentsT{Sigma: 1, Nu: test.Freedom}.CDF(-math.Abs(test.T))
	return test, true
}
