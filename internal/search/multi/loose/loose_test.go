package loose

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/entromatch/entromatch/internal/dev/enginetest"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

func TestEachEngineAgreesWithTheNaiveSearch(t *testing.T) { enginetest.Engines(eachAlone).Run(t) }

func FuzzEngines(f *testing.F) { enginetest.Engines(eachAlone).Fuzz(f, false) }

func FuzzIndels(f *testing.F) { enginetest.Engines(eachAlone).Fuzz(f, true) }

func eachAlone(g *engine.Group, random searchtest.Random) map[string][]engine.Pass {
	pl, ids, all := g.Planning, g.IDs(), map[string][]engine.Pass{}
	add := func(name string, e engine.Engine) { all[name] = append(all[name], engine.Pass{Engine: e}) }
	all["direct"] = Direct(g, math.Inf(1)).Build(ids)
	if g.Indels == 0 {
		length := min(g.ShortestKeyed, keyedBytes)
		if unchanged := 1 + random.IntN(3); !g.Alphabet.AnyWild && unchanged+g.Mismatches <= length {
			if keys := blockKeys(pl.Patterns, length, unchanged); keys != nil {
				add("blocks", newBlocks(pl, ids, keys))
			}
		}
		add("masks", newMasked(pl.Patterns, newSymbolRows(pl), ids, random.IntN(2)*random.IntN(g.Shortest)))
	} else {
		add("bit vectors", &Proposed{pl.Patterns, newBitVectors(pl, ids)})
		s := Shares{1 + random.IntN(g.Mismatches+1), g.Mismatches}
		longest := min(g.Shortest, kernel.StripeSpan-2*s.Of(0)) / s.Parts
		if longest > 0 && s.Of(0) <= kernel.MostEdits {
			length := longest - random.IntN(2)*random.IntN(longest)
			add("diagonals", &Proposed{pl.Patterns, newDiagonals(pl, ids, cut{s, length})})
		}
	}
	for _, id := range ids {
		if partsOf(pl, id) == nil {
			all["parts"] = append(all["parts"], BestDirect(g).build([]uint32{id})...)
		} else {
			all["parts"] = append(all["parts"], naiveExact(pl.Patterns).partsPass(pl, []uint32{id}, 0))
		}
	}
	return all
}

// crowded proposes so many patterns at every window that the candidates fill up.
type crowded struct {
	patterns uint32
	most     int
}

func (c *crowded) Propose(in engine.Segment, to *Candidates, _ *engine.Sink) {
	for at := 0; at < in.Windows && !to.IsFull(); at++ {
		for id := range c.patterns {
			to.AddNear(id, at)
		}
		c.most = max(c.most, len(to.list))
	}
}

func TestCandidatesStayBoundedAndNoHitIsLost(t *testing.T) {
	random := searchtest.NewRandom(1)
	text := random.Text("AC", 6000)
	c := engine.Config{Mismatches: 1, Indels: 1, Exact: func(int) (int, int) { return 0, 0 }}
	list := make([][]byte, 50)
	for i := range list {
		list[i] = random.Substring(text, 10)
	}
	in := engine.Segment{Whole: text, Windows: len(text)}
	source, out := &crowded{patterns: 50}, engine.Sink{Room: math.MaxInt}
	(&Proposed{enginetest.GroupOf(list, c, random).Patterns, source}).Search(in, &out)
	assert.True(t, slices.Equal(enginetest.Naive(in, list, c), out.Sorted()))
	assert.InDelta(t, 1<<17, source.most, 50)
}

// naiveExact stands in for the planner, which an engine's tests cannot import.
func naiveExact(p *engine.Patterns) ExactCompiler {
	return func(list *strlist.List) ExactSearch {
		return func(text []byte, visit func(int, []engine.Hit) bool) {
			if p.IgnoreCase {
				text = searchtest.Upper(text)
			}
			for i := range list.Len() {
				for _, at := range searchtest.IndexLoop(text, list.At(i)) {
					visit(at, []engine.Hit{engine.NewHit(0, uint32(i))})
				}
			}
		}
	}
}
