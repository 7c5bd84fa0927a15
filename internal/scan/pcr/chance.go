package pcr

import (
	"math"

	"github.com/entromatch/entromatch/internal/scan"
)

// chancesOf returns, for each number of substitutions, the chance that random bases have a target's site at one position.
func chancesOf(target []byte) (chances []float64) {
	const mostDifferences = 40 // which bounds the time of an alignment
	// In logarithms, since the chance of a long primer is too small for a float.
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
		logChance += math.Log(3 * float64(len(target)-d) / float64(d+1))
	}
	return chances
}

// isBetterThanChance reports whether random bases would seldom have so good a site of a primer at any of some positions.
func (f *siteFinder) isBetterThanChance(primer, differences, indels int, positions int64) bool {
	const seldom = 0.001
	// Each difference is one of three substitutions, or an indel. There are five of those, but several
	// often give the same text. A test checks how often random bases then pass for a site.
	const waysOfIndel = 4
	chances := f.pattern(primer, scan.Plus).chance
	if differences >= len(chances) {
		return false
	}
	ways, term := 1.0, 1.0 // relative to substitutions alone
	for i := range indels {
		term *= float64(differences-i) / float64(i+1) * waysOfIndel / 3
		ways += term
	}
	return chances[differences]*ways*float64(positions+int64(2*indels)) <= seldom
}
