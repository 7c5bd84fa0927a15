package engine

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Buckets is the number of subsets of the patterns that a filter tells apart: one for each bit of a byte.
const Buckets = 8

// LengthCounts holds a count for each pattern length. The last element covers all greater lengths too.
type LengthCounts [kernel.PairPositions + 1]int

// ShareBuckets divides the buckets of a filter on byte pairs among the pattern lengths, and returns how many
// each length gets. A bucket holds only one length, so that short patterns do not weaken the filter for long
// ones. The parameter counts has the number of patterns of each length.
//
// It also returns two estimates for one window. The result mixed is the rate of false positives, where a window
// passes by combining the pairs of several patterns. The result agreeing is the rate at which a window matches
// the filtered bytes of a pattern.
func (a *Alphabet) ShareBuckets(counts *LengthCounts) (buckets LengthCounts, mixed, agreeing float64) {
	mixing := func(length, buckets int) float64 {
		return float64(buckets) * a.mixedChance(length, float64(counts[length])/float64(buckets))
	}
	spare := Buckets
	for length, n := range counts {
		if n > 0 {
			buckets[length], spare = 1, spare-1
			mixed, agreeing = mixed+mixing(length, 1), agreeing+float64(n)*a.Chance(length)
		}
	}
	// Each remaining bucket goes to the length at which it removes the most false positives.
	for range spare {
		best, bestGain := 0, math.Inf(-1)
		for length, have := range buckets {
			if have > 0 && have < counts[length] {
				if gain := mixing(length, have) - mixing(length, have+1); gain > bestGain {
					best, bestGain = length, gain
				}
			}
		}
		if best > 0 { // otherwise no length has more patterns than buckets
			buckets[best], mixed = buckets[best]+1, mixed-bestGain
		}
	}
	return buckets, mixed, agreeing
}

// mixedChance returns the probability that a window passes a bucket of n patterns of the given length. A
// window passes if each of its byte pairs occurs at the same position in any of those patterns.
func (a *Alphabet) mixedChance(length int, n float64) float64 {
	return power(1-math.Exp(-n*a.Chance(2)), max(length-1, 1))
}
