package engine

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/packed"
)

// stretch is the number of bases that [PoorestPairs] judges at a time.
const stretch = 16

// PoorestPairs returns the lowest Shannon entropy that the pairs of neighbouring bases have in any
// stretch of 16 bases, from 0 to 3.9 bits. It is 0 if bases holds a run of that length, and about 1 if
// it holds a repeat of two bases, however varied the rest is. Fewer than 16 bases are judged
// together. Case is ignored, U is T, and any other byte counts as some base.
func PoorestPairs(bases []byte) float64 {
	pairs := min(len(bases), stretch) - 1
	if pairs < 1 {
		return 0
	}
	// counts has four bits for each of the 16 pairs, and sum is that of count·log2(count) over them.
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
	return float64(weighted[pairs]-highest) / float64(unit*pairs)
}

// unit is one bit. Whole numbers keep the sliding sum exact.
const unit = 1 << 24

// weighted is count·log2(count), and growth what one more adds to that.
var weighted, growth = func() (weighted, growth [stretch]int32) {
	for count := 1; count < stretch; count++ {
		weighted[count] = int32(math.Round(float64(count*unit) * math.Log2(float64(count))))
		growth[count-1] = weighted[count] - weighted[count-1]
	}
	return weighted, growth
}()
