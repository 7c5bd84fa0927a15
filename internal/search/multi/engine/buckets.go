package engine

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Buckets is how many groups of patterns a filter tells apart: one for each bit of a byte.
const Buckets = 8

// LengthCounts has the number of patterns of each length. The last stands for all longer ones too.
type LengthCounts [kernel.PairPositions + 1]int

// ShareBuckets gives out the buckets of a filter of pairs among the lengths, so that short patterns do not weaken long ones.
// It also estimates how often a window passes because it mixes the pairs of several patterns, and how often it agrees with one.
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
	for range spare {
		best, bestGain := 0, math.Inf(-1)
		for length, have := range buckets {
			if have > 0 && have < counts[length] {
				if gain := mixing(length, have) - mixing(length, have+1); gain > bestGain {
					best, bestGain = length, gain
				}
			}
		}
		if best > 0 {
			buckets[best], mixed = buckets[best]+1, mixed-bestGain
		}
	}
	return buckets, mixed, agreeing
}

// mixedChance is that of a window passing a bucket of n patterns of the given length. It does if
// each of its pairs of bytes is in one or another of them, at the same position.
func (a *Alphabet) mixedChance(length int, n float64) float64 {
	return power(1-math.Exp(-n*a.Chance(2)), max(length-1, 1))
}
