package kmers

import "math"

// Complexity recognises low-complexity k-mers, such as those of the simple repeat (AT)n. The measure is the
// Shannon entropy of a k-mer's n overlapping triplets, divided by its upper bound, log2(n).
//
// That entropy is log2(n) - Σ c·log2(c) / n, where c is the count of each triplet. So a lower bound on the
// entropy is an upper bound on the sum. The sum is kept in fixed point, so that it can slide along a text
// without accumulating rounding errors.
type Complexity struct {
	triplets int   // n, which is k-2
	mostSum  int64 // a k-mer with a greater sum has low complexity
}

// sumUnit is 1 in the fixed-point format of the sum.
const sumUnit = 1 << 40

// sumSteps[c] is how much the sum grows when a triplet's count goes from c to c+1.
var sumSteps = func() (steps [MaxK]int64) {
	term := func(c int) int64 { return int64(math.Round(float64(c) * math.Log2(float64(max(c, 1))) * sumUnit)) }
	for c := range steps {
		steps[c] = term(c+1) - term(c)
	}
	return steps
}()

// NewComplexity returns a Complexity that leaves out the k-mers whose entropy, on a scale from 0 to 1, is
// below the parameter least. It returns nil if that bound is 0, since every k-mer then counts.
func NewComplexity(k int, least float64) *Complexity {
	const rounding = 1e-9 // so that an entropy of exactly the bound counts
	if least == 0 {
		return nil
	}
	n := float64(k - 2)
	return &Complexity{k - 2, int64(((1-least)*n*math.Log2(n) + rounding) * sumUnit)}
}

// markSimple marks the low-complexity k-mers that start in [from, to), and reports whether there are any.
func (c *Complexity) markSimple(b bases, from, to int, marks bitmap) (found bool) {
	const possibleTriplets = 64
	var counts [possibleTriplets]uint8
	var sum int64
	for at := from; at < to+c.triplets-1; at++ {
		entering := &counts[b.wordAt(at)%possibleTriplets]
		sum += sumSteps[*entering%MaxK]
		*entering++
		if start := at - c.triplets + 1; start >= from {
			if sum > c.mostSum {
				marks.set(start)
				found = true
			}
			leaving := &counts[b.wordAt(start)%possibleTriplets]
			*leaving--
			sum -= sumSteps[*leaving%MaxK]
		}
	}
	return found
}
