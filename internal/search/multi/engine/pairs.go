package engine

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/packed"
)

// entropySpan is the number of bases over which [PoorestPairs] measures the entropy at a time.
const entropySpan = 16

// PoorestPairs returns the lowest dinucleotide entropy of any stretch of 16 bases: the Shannon entropy of its
// pairs of neighbouring bases, from 0 to 3.9 bits. The result is 0 if bases holds a run of that length, and
// about 1 if it holds a repeat of two bases, however varied the rest is. Fewer than 16 bases are measured as
// one stretch. Case is ignored, U is T, and any other byte counts as some base.
func PoorestPairs(bases []byte) float64 {
	pairs := min(len(bases), entropySpan) - 1
	if pairs < 1 {
		return 0
	}
	// counts holds a 4-bit counter for each of the 16 dinucleotides, and place returns a counter's bit
	// offset. sum is the sum of count·log2(count) over the counters. The highest sum gives the lowest
	// entropy.
	var counts uint64
	var sum, highest int32
	place := func(i int) uint { return uint(packed.Code(bases[i]))<<4 | uint(packed.Code(bases[i+1]))<<2 }
	for i := range len(bases) - 1 {
		if i >= pairs {
			leaving := place(i - pairs)
			counts -= 1 << leaving
			sum -= growth[counts>>leaving&15]
		}
		entering := place(i)
		sum += growth[counts>>entering&15]
		counts += 1 << entering
		highest = max(highest, sum)
	}
	return float64(weighted[pairs]-highest) / float64(oneBit*pairs)
}

// oneBit is one bit of entropy in fixed point. Integers keep the sliding sum exact.
const oneBit = 1 << 24

// weighted[n] is n·log2(n) in fixed point, and growth[n] is weighted[n+1] - weighted[n].
var weighted, growth = func() (weighted, growth [entropySpan]int32) {
	for count := 1; count < entropySpan; count++ {
		weighted[count] = int32(math.Round(float64(count*oneBit) * math.Log2(float64(count))))
		growth[count-1] = weighted[count] - weighted[count-1]
	}
	return weighted, growth
}()
