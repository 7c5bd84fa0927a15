package multi

import (
	"math"
	"testing"
	"time"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/exact"
	"github.com/entromatch/entromatch/internal/search/multi/loose"
	"github.com/entromatch/entromatch/internal/search/multi/seeds"
	"github.com/entromatch/entromatch/internal/strlist"
)

func parts(g *engine.Group, bound float64) engine.Offer {
	return loose.ExactCompiler((&planner{Planning: g.Planning}).compileExact).Parts(g, bound)
}

func seeded(g *engine.Group, bound float64) engine.Offer {
	return (&seeds.Limits{Seeds: mostSeeds, TableMembers: seeds.MostMembers}).Offer(g, bound)
}

// costCases has, for each cost constant, a set whose time with one kind of engine is mostly that cost.
// A case that names two is read after the one for the first alone.
var costCases = []struct {
	constants, corpus  string
	kind               engine.Kind
	patterns, length   int
	mismatches, indels int
}{
	{"singleCost", "english", exact.Singles, 8, 8, 0, 0},
	{"probeCost", "english", exact.Buckets, 16, 8, 0, 0},
	{"siftCost", "english", exact.Paired, 16, 8, 0, 0},
	{"siftCost dropCost", "english", exact.Paired, 2000, 5, 0, 0},
	{"tableCost", "english", exact.Tabled, 2000, 5, 0, 0},
	{"SampleCost", "humanx", exact.Sampled, 100, 16, 0, 0},
	{"SampleCost VerifyCost", "humanx", exact.Sampled, 2000, 8, 0, 0},
	{"SampleCost farSampleCost gramBuildCost", "humanx", exact.Sampled, 200_000, 20, 0, 0},
	{"stepCost", "humanx", loose.Direct, 32, 20, 3, 0},
	{"levelCost", "humanx", loose.Direct, 8, 24, 3, 3},
	{"wordCost", "humanx", loose.Direct, 1, 1000, 100, 100},
	{"SampleCost of parts", "protein", parts, 1000, 24, 2, 0},
	{"cellCost", "protein", parts, 1000, 12, 2, 2},
	{"packCost keyCost", "humanx", seeded, 100, 31, 2, 0},
	{"keyCost farKeyCost buildCost", "humanx", seeded, 200_000, 31, 2, 0},
	{"keyCost rowCost", "humanx", seeded, 2000, 20, 3, 0},
	{"rowCost flankCost", "humanx", seeded, 20_000, 20, 4, 0},
	{"rowCost alignedFlankCost", "humanx", seeded, 2000, 20, 3, 3},
}

// BenchmarkCosts gives what the planner's constants are taken from: the nanoseconds for a byte of text beside
// the engine's estimate, and the milliseconds that it takes to build. An estimate includes those, spread
// over [engine.Group.Horizon].
func BenchmarkCosts(b *testing.B) {
	letters := map[string]string{"english": "etaoinshrdlucmfwyp", "humanx": "ACGT", "protein": "ACDEFGHIKLMNPQRSTVWY"}
	for _, c := range costCases {
		b.Run(c.constants, func(b *testing.B) {
			text := searchtest.Corpus(b, c.corpus+"-unseen.txt")[:2_000_000]
			random, list := searchtest.NewRandom(1), new(strlist.List)
			for range c.patterns {
				list.Add(random.Text(letters[c.corpus], c.length))
			}
			set := unplanned(list, Config{Mismatches: c.mismatches, Indels: c.indels})
			literals, others, _ := sortIntoCells(newPlanner(&set.patterns, kernel.Widest).Planning, new(exact.Families))
			group := append(literals[engine.Rich], others[engine.Rich]...)[0]
			offer, start := c.kind(&group, math.Inf(1)), time.Now()
			passes := offer.Build(group.IDs())
			built := time.Since(start)
			for i := range passes {
				passes[i].Literal = group.Literal
			}
			set = set.withPasses(passes)
			set.fallback.credit.fill(math.MaxInt64 / 4) // so that the engine is timed, and never the automaton
			for b.Loop() {
				set.Count(Whole(text))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(text)), "ns/byte")
			b.ReportMetric(offer.Cost, "estimate")
			b.ReportMetric(built.Seconds()*1000, "ms-to-build")
			b.Log(set.passes[0].Name, set.passes[0].Detail)
		})
	}
}
