package pcr

import (
	"math"

	"github.com/entromatch/entromatch/internal/scan"
)

// chancesOf returns, for each number d of substitutions, the probability that uniformly random bases match
// target with d substitutions at one given position. d goes up to half of the target's length, or to
// mostDifferences. The probability for d > 0 is an overestimate if target has IUPAC codes.
func chancesOf(target []byte) (chances []float64) {
	const mostDifferences = 40 // bounds the time of an alignment
	// Work in logarithms, since the probability for a long primer would underflow a float64.
	logChance := 0.0
	for _, want := range target {
		matches := 0
		for _, base := range []byte("ACGT") {
			if rules().plain.Table()[want][base] {
				matches++
			}
		}
		logChance += math.Log(float64(max(matches, 1)) / 4)
	}
	for d := 0; d <= min(len(target)/2, mostDifferences); d++ {
		chances = append(chances, math.Exp(logChance))
		// The next substitution is at one of the remaining positions, and has one of 3 other bases.
		logChance += math.Log(3 * float64(len(target)-d) / float64(d+1))
	}
	return chances
}

// isBetterThanChance reports whether a site of a primer is unlikely to be a chance match. The site has the
// given number of differences, which include the given number of indels, and was found by trying the given
// number of positions. The expected number of such sites in random bases must not exceed mostExpected.
func (f *siteFinder) isBetterThanChance(primer, differences, indels int, positions int64) bool {
	const mostExpected = 0.001
	// At one position there are three possible substitutions, and five indels: one lost base, or any of
	// four added ones. Different indels often give the same text, so they count as four. A test checks how
	// often random bases then pass for a site.
	const waysOfIndel = 4
	chances := f.pattern(primer, scan.Plus).chance
	if differences >= len(chances) {
		return false
	}
	// ways is the number of variants with up to that many indels, relative to those with substitutions
	// alone.
	ways, term := 1.0, 1.0
	for i := range indels {
		term *= float64(differences-i) / float64(i+1) * waysOfIndel / 3
		ways += term
	}
	return chances[differences]*ways*float64(positions+int64(2*indels)) <= mostExpected
}
