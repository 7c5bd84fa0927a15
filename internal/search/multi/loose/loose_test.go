package loose

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

func naive(in engine.Segment, list [][]byte, c engine.Config) (hits []engine.Hit) {
	fold := map[bool]func([]byte) []byte{false: bytes.Clone, true: searchtest.Upper}[c.IgnoreCase]
	records := [][]byte{fold(in.Whole)}
	if in.Separated {
		records = bytes.Split(records[0], []byte{engine.Separator})
	}
	for id, pattern := range list {
		limits := searchtest.Limits{Matches: (*[256][256]bool)(c.Wildcards), Differences: c.Mismatches, Indels: c.Indels}
		limits.Head, limits.Tail = c.Exact(id)
		offset := -in.Start
		for _, record := range records {
			for _, s := range limits.Hits(fold(pattern), record) {
				if at := offset + s.Start; at >= 0 && at < in.Windows {
					hits = append(hits, engine.NewHit(at, uint32(id)))
				}
			}
			offset += len(record) + 1
		}
	}
	slices.Sort(hits)
	return hits
}

func randomCase(text []byte, withIndels bool, random searchtest.Random) (list [][]byte, c engine.Config) {
	shortest := min([]int{4, 12, 20, 20, 31, 40, 70, 150}[random.IntN(8)], len(text)/2)
	head, tail := random.IntN(2)*random.IntN(8), random.IntN(2)*random.IntN(8)
	c = engine.Config{
		IgnoreCase: random.IntN(2) == 0, Mismatches: random.IntN(1 + random.IntN([]int{6, 6, shortest + 1}[random.IntN(3)])),
		Wildcards: (*engine.Wildcards)([]*[256][256]bool{nil, nil, searchtest.Wildcards(false), searchtest.Wildcards(true)}[random.IntN(4)]),
		Exact:     func(id int) (int, int) { return head * (id % 2), tail },
	}
	if withIndels {
		c.Mismatches = min(c.Mismatches+1, shortest-1, 40)
		c.Indels = min([]int{1, 1 + random.IntN(c.Mismatches), c.Mismatches}[random.IntN(3)], 5)
	}
	const letters = "ACGTACGTRYN.a"
	for n := 1 + random.IntN([]int{12, 4}[min(c.Indels, 1)]); len(list) < n; {
		pattern := random.Substring(text, shortest+random.IntN(min(shortest, 30)))
		for range random.IntN(c.Mismatches - c.Indels + 3) {
			pattern[random.IntN(len(pattern))] = letters[random.IntN(len(letters))]
		}
		if pattern = random.Edited(pattern, letters, random.IntN(c.Indels+1)); len(pattern) >= shortest {
			list = append(list, pattern)
		}
	}
	return list, c
}

// naiveExact stands in for the planner, which this package cannot import.
func naiveExact(p *engine.Patterns) func(*strlist.List) engine.ExactSearch {
	return func(list *strlist.List) engine.ExactSearch {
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

// eachAlone builds every engine that can take the group, whatever it would cost, and set up at random.
func eachAlone(g *engine.Group, random searchtest.Random) map[string][]engine.Pass {
	pl, ids, all := g.Planning, g.IDs(), map[string][]engine.Pass{}
	add := func(name string, e engine.Engine) { all[name] = append(all[name], engine.Pass{Engine: e}) }
	all["direct"] = Direct(g, math.Inf(1)).Build(ids)
	if g.Indels == 0 {
		add("masks", newMasked(pl.Patterns, newSymbolRows(pl), ids, random.IntN(2)*random.IntN(g.Shortest)))
	} else {
		add("bit vectors", &proposed{pl.Patterns, newBitVectors(pl, ids)})
		s := shares{1 + random.IntN(g.Mismatches+1), g.Mismatches}
		if longest := min(g.Shortest, kernel.StripeSpan-2*s.of(0)) / s.parts; longest > 0 && s.of(0) <= kernel.MostEdits {
			add("diagonals", &proposed{pl.Patterns, newDiagonals(pl, ids, cut{s, longest - random.IntN(2)*random.IntN(longest)})})
		}
	}
	for _, id := range ids {
		if partsOf(pl, id) == nil {
			all["parts"] = append(all["parts"], directFor(g).build([]uint32{id})...)
		} else {
			add("parts", newParted(pl, []uint32{id}))
		}
	}
	choices := slices.DeleteFunc(slices.Collect(seedings(&g.Config, g.Shortest, true)), func(s seeding) bool { return s.variants(g.Indels) > 6000 })
	special := slices.DeleteFunc(slices.Clone(choices), func(s seeding) bool { return s.span() <= longestKey && s.keys == s.stride && s.of(0) == 0 })
	for _, from := range [][]seeding{choices, special} {
		if len(from) > 0 {
			s := from[random.IntN(len(from))]
			if table := randomTable(g, s, random); table != nil {
				all[fmt.Sprint("seeds: ", s)] = []engine.Pass{{Engine: table.asEngine(pl, false, directFor(g))}}
			}
		}
	}
	return all
}

func randomTable(g *engine.Group, s seeding, random searchtest.Random) *seedTable {
	starts := make([]uint8, g.Count)
	for i := range starts {
		pattern := g.At(uint32(i))
		codes := codePlacesOf(g.Alphabet, pattern)
		start, factor := s.place(&codes, seedSpan)
		if factor*s.variants(g.Indels) > mostVariants {
			return nil
		} else if !g.Alphabet.HasWildcard(pattern) {
			start = random.IntN(min(len(pattern), seedSpan) - s.length() + 1)
		}
		starts[i] = uint8(start)
	}
	return newSeedTable(g.Planning, g.IDs(), starts, s, 0) // so few slots that variants share them
}

func groupOf(list [][]byte, c engine.Config) *engine.Group {
	p, ids := engine.NewPatterns(strlist.Of(list), c), make([]uint32, len(list))
	for i := range ids {
		ids[i] = uint32(i)
	}
	pl := &engine.Planning{Patterns: &p, Alphabet: engine.NewAlphabet(&p), Width: kernel.Widest, CompileExact: naiveExact(&p)}
	g := pl.NewGroup(ids, engine.Rich, false)
	return &g
}

func checkEachAlone(t *testing.T, in engine.Segment, list [][]byte, c engine.Config, random searchtest.Random) {
	t.Helper()
	want := naive(in, list, c)
	for name, passes := range eachAlone(groupOf(list, c), random) {
		out := engine.Sink{Room: math.MaxInt}
		for _, pass := range passes {
			pass.Search(in, &out)
		}
		if got := out.Sorted(); !slices.Equal(want, got) {
			t.Fatalf("%s, K = %d, G = %d: %q in %.300q from %d:\n got %.9x\nwant %.9x", name, c.Mismatches, c.Indels, list, in.Whole, in.Start, got, want)
		}
	}
}

func checkRandomCase(t *testing.T, text []byte, withIndels bool, random searchtest.Random) {
	list, c := randomCase(text, withIndels, random)
	in := engine.Segment{Whole: text, Start: random.IntN(2) * random.IntN(len(text)), Separated: withIndels && random.IntN(2) == 0}
	in.Windows = len(text) + 1 - in.Start - random.IntN(2)*random.IntN(len(text)-in.Start)
	checkEachAlone(t, in, list, c, random)
}

var alphabets = []string{"ACGT", "ACGT", "AACCGGTTNacgtR\n", "ACDEFGHIKLMNPQRSTVWY", searchtest.AllBytes, "AAAAAACN"}

func TestEachEngineAgreesWithTheNaiveSearch(t *testing.T) {
	arena := searchtest.Guarded(t, 1<<16)
	for round := range searchtest.Scaled(600) {
		random := searchtest.NewRandom(uint64(round))
		text := random.Repetitive(alphabets[round%5], 20+random.IntN([]int{100, 3000, 3000, 20_000}[round%4]))
		checkRandomCase(t, searchtest.AtEdges(arena, text)[random.IntN(2)], false, random)
	}
}

func TestEachEngineFindsTheHitsOfTheDefinitionWithIndels(t *testing.T) {
	arena := searchtest.Guarded(t, 1<<16)
	for round := range searchtest.Scaled(700) {
		random := searchtest.NewRandom(uint64(round))
		text := random.Repetitive(alphabets[round%6], 20+random.IntN([]int{60, 200, 200, 400, 3000}[round%5]))
		checkRandomCase(t, searchtest.AtEdges(arena, text)[random.IntN(2)], true, random)
	}
}

// Random cases seldom have every difference that they may. These all do, at every kind of place.
func TestHitsAtTheLimitAreFoundInEveryBlock(t *testing.T) {
	for round := range searchtest.Scaled(60) {
		random := searchtest.NewRandom(uint64(round))
		c := engine.Config{Mismatches: 1 + round%4, Exact: func(int) (int, int) { return 0, 0 }}
		c.Indels = random.IntN(c.Mismatches + 1)
		pattern := random.Text([]string{"ACGT", "AAAT"}[round%2], 18+random.IntN(50))
		var text []byte
		for len(text) < []int{4000, 18_000}[round%5/4] {
			copied := bytes.Clone(pattern)
			for range c.Mismatches - c.Indels {
				copied[random.IntN(len(copied))] = "ACGT"[random.IntN(4)]
			}
			text = append(append(text, random.Edited(copied, "ACGT", c.Indels)...), random.Text("ACGT", random.IntN(4))...)
		}
		checkEachAlone(t, engine.Segment{Whole: text, Windows: len(text)}, [][]byte{pattern}, c, random)
	}
}

func FuzzEngines(f *testing.F) {
	f.Add([]byte("GATTACANNNNacgtRCCGTAGGCTAGCTAGGATC"), uint16(2500), uint64(1))
	f.Fuzz(func(t *testing.T, unit []byte, length uint16, seed uint64) {
		if n := 20 + int(length%5000); len(unit) > 0 {
			checkRandomCase(t, bytes.Repeat(unit, n/len(unit)+1)[:n], false, searchtest.NewRandom(seed))
		}
	})
}

func FuzzIndels(f *testing.F) {
	f.Add([]byte("GATTACANNNNacgtRCCGTAGG\nCTAGCTAGGATC"), uint16(250), uint64(1))
	f.Fuzz(func(t *testing.T, unit []byte, length uint16, seed uint64) {
		if n := 20 + int(length%400); len(unit) > 0 {
			checkRandomCase(t, bytes.Repeat(unit, n/len(unit)+1)[:n], true, searchtest.NewRandom(seed))
		}
	})
}

func TestSomeRotationOfEachCycleSkipsAllMismatches(t *testing.T) {
	for mismatches, cycles := range periods {
		for _, cycle := range cycles {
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

// crowded proposes so many patterns at every window that the candidates fill up.
type crowded struct {
	patterns uint32
	most     int
}

func (c *crowded) propose(in engine.Segment, to *candidates, _ *engine.Sink) {
	for at := 0; at < in.Windows && !to.isFull(); at++ {
		for id := range c.patterns {
			to.addNear(id, at)
		}
		c.most = max(c.most, len(to.list))
	}
}

func TestCandidatesStayBoundedAndNoHitIsLost(t *testing.T) {
	random := searchtest.NewRandom(1)
	text, c := random.Text("AC", 6000), engine.Config{Mismatches: 1, Indels: 1, Exact: func(int) (int, int) { return 0, 0 }}
	list := make([][]byte, 50)
	for i := range list {
		list[i] = random.Substring(text, 10)
	}
	in, source, out := engine.Segment{Whole: text, Windows: len(text)}, &crowded{patterns: 50}, engine.Sink{Room: math.MaxInt}
	(&proposed{groupOf(list, c).Patterns, source}).Search(in, &out)
	assert.True(t, slices.Equal(naive(in, list, c), out.Sorted()))
	assert.InDelta(t, 1<<17, source.most, 50)
}
