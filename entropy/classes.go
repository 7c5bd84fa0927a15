package entropy

import "math"

// Classes divides the range of entropies into Count intervals of equal Width, starting from 0. Width is
// in bits per byte.
type Classes struct {
	Count int     `json:"classes"`
	Width float64 `json:"width"`
}

// Fit returns count classes that together span from 0 to the highest entropy in sample. If the sample has
// no entropy above 0, they span from 0 to 1.
//
// If count is 0 or less, Fit chooses round(2·∛n) classes, and at least one. Here n is the number of
// distinct entropies in the sample after [Round].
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

// Of returns the class of the entropy h, from 1 to c.Count. It first rounds h with [Round]. A class includes
// its lower boundary. The first class also takes every lower value, and the last class every higher value.
func (c Classes) Of(h float64) int {
	below := Round(h)/c.Width + epsilon // its whole part is the number of classes below h
	switch {
	case below >= float64(c.Count):
		return max(c.Count, 1)
	case below >= 1:
		return int(below) + 1
	default:
		return 1
	}
}
