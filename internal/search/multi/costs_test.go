package multi

import (
	"fmt"
	"slices"
	"testing"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/strlist"
)

// BenchmarkEngines gives the nanoseconds a byte that the planner's costs are taken from.
func BenchmarkEngines(b *testing.B) {
	text := searchtest.Corpus(b, "english.txt")[:1<<20]
	random := searchtest.NewRandom(1)
	for _, length := range []int{3, 5, 8} {
		for _, n := range []int{1, 8, 16, 64, 256, 2048} {
			list, ids := make([][]byte, n), make([]uint32, n)
			for i := range list {
				ids[i] = uint32(i)
				list[i] = random.Text("etaoinshrdlucmfwyp", length)
			}
			p := newPatterns(strlist.Of(list), Config{})
			for name, add := range map[string]func(*planner){
				"singles": func(pl *planner) { pl.addSingles(ids) },
				"buckets": func(pl *planner) { pl.addBuckets(slices.Clone(ids), 2*bucketCount, min(length, 5)) },
				"paired":  func(pl *planner) { pl.addPaired(ids) },
				"sampled": func(pl *planner) { pl.addSampled(ids, length, 1) },
				"tabled":  func(pl *planner) { pl.addTabled(ids, pl.addPaired) },
				"planned": func(pl *planner) { pl.engines = plan(&p, kernel.Widest) },
			} {
				pl := planner{patterns: &p, alphabet: newAlphabet(&p)}
				add(&pl)
				set := Set{patterns: p, engines: pl.engines, longest: length}
				b.Run(fmt.Sprintf("%d of %d/%s", n, length, name), func(b *testing.B) {
					for b.Loop() {
						set.Count(Whole(text))
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(text)), "ns/byte")
				})
			}
		}
	}
}
