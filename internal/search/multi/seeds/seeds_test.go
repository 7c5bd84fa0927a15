package seeds

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/enginetest"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/loose"
)

func TestEachEngineAgreesWithTheNaiveSearch(t *testing.T) { enginetest.Engines(eachAlone).Run(t) }

func FuzzEngines(f *testing.F) { enginetest.Engines(eachAlone).Fuzz(f, false) }

func FuzzIndels(f *testing.F) { enginetest.Engines(eachAlone).Fuzz(f, true) }

// eachAlone builds a table with any layout, and one with a layout that has long or spaced keys, or variants.
func eachAlone(g *engine.Group, random searchtest.Random) map[string][]engine.Pass {
	all := map[string][]engine.Pass{}
	choices := slices.DeleteFunc(slices.Collect(layouts(&g.Config, g.ShortestKeyed, true)), func(s layout) bool {
		return s.variants(g.Indels) > 6000
	})
	special := slices.DeleteFunc(slices.Clone(choices), func(s layout) bool {
		return s.span() <= longestKey && s.keys == s.stride && s.Of(0) == 0
	})
	for _, from := range [][]layout{choices, special} {
		if len(from) > 0 {
			s := from[random.IntN(len(from))]
			if table := randomTable(g, s, random); table != nil {
				all[s.String()] = []engine.Pass{table.loosePass(g.Planning, loose.BestDirect(g))}
			}
		}
	}
	return all
}

func randomTable(g *engine.Group, s layout, random searchtest.Random) *table {
	starts := make([]uint8, g.Count)
	for i := range starts {
		pattern := g.KeyedBytes(uint32(i))
		codes := codePlacesOf(g.Alphabet, pattern)
		start, factor := s.place(&codes, seedSpan)
		if factor*s.variants(g.Indels) > mostVariants {
			return nil
		} else if !g.Alphabet.HasWildcard(pattern) {
			start = random.IntN(min(len(pattern), seedSpan) - s.length() + 1)
		}
		starts[i] = uint8(start)
	}
	return newTable(g.Planning, g.IDs(), starts, s, 0) // so few slots that variants share them
}

func TestSomeRotationOfEachCycleSkipsAllMismatches(t *testing.T) {
	for mismatches, some := range cycles {
		for _, cycle := range some {
			n, taken := len(cycle), uint(0)
			for i, mark := range cycle + cycle {
				if mark == '#' {
					taken |= 1 << i
				}
			}
			for wrong := range uint(1) << n {
				skipped := bits.OnesCount(wrong) != mismatches
				for rotation := range n {
					skipped = skipped || taken>>rotation&wrong == 0
				}
				require.True(t, skipped, "%s: %b", cycle, wrong)
			}
		}
	}
}
