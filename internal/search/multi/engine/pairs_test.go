package engine_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

func TestPoorestPairsIsShannonsOfThePoorestStretch(t *testing.T) {
	for bases, want := range map[string]float64{
		"": 0, "A": 0, "AC": 0, "ACG": 1, "acGU": math.Log2(3), "GCTAGC" + strings.Repeat("A", 16) + "CGTC": 0,
		strings.Repeat("AT", 20): 0.996791632, "AACAGATCCGCTGGTT": math.Log2(15),
	} {
		assert.InDelta(t, want, engine.PoorestPairs([]byte(bases)), 1e-6, bases)
	}
	random := searchtest.NewRandom(1)
	for range 500 {
		bases := random.Repetitive("AAATTCG", 2+random.IntN(80))
		pairs, want := make([]byte, len(bases)-1), math.Inf(1)
		for i := range pairs {
			pairs[i] = byte(4*strings.IndexByte("ACGT", bases[i]) + strings.IndexByte("ACGT", bases[i+1]))
			if n := min(len(pairs), 15); i+1 >= n {
				want = min(want, entropy.Shannon(pairs[i+1-n:i+1]))
			}
		}
		assert.InDelta(t, want, engine.PoorestPairs(bases), 1e-6, "%s", bases)
	}
}
