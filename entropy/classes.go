package entropy

import "math"

// Classes cuts entropy into Count classes of equal Width, starting from 0.
type Classes struct {
	Count int     `json:"classes"`
	Width float64 `json:"width"`
}

// Fit returns classes that span a sample of entropies. With count 0 or less
// there are round(2·∛n) of them, for n distinct rounded entropies.
func Fit(sample []float64, count int) Classes {
	distinct := map[float64]bool{}
	highest := 0.0
	for _, h := range sample {
		distinct[Round(h)] = true
		highest = max(highest, Round(h))
	}
	if count <= 0 {
		count = max(1, int(math.Round(2*math.Cbrt(float64(len(distinct))))))
	}
	if highest == 0 {
		highest = 1
	}
	return Classes{Count: count, Width: highest / float64(count)}
}

// Of returns the class of the entropy h once it is rounded, from 1 to Count.
// A class includes its lower edge, and the first and the last are open-ended.
func (c Classes) Of(h float64) int {
	below := Round(h)/c.Width + slack
	switch {
	case below >= float64(c.Count):
		return max(c.Count, 1)
	case below >= 1:
		return int(below) + 1
	default:
		return 1
	}
}
