package multi

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/strlist"
)

// testWildcards lets R, Y and N stand for bases. In an ambiguous text, N matches any letter.
func testWildcards(ambiguous bool) *Wildcards {
	w := new(Wildcards)
	for b := range w {
		w[b][b], w['.'][b] = true, true
		w[b]['N'] = ambiguous && ascii.IsLetter(byte(b)) || b == '.'
	}
	for code, bases := range map[byte]string{'R': "AG", 'Y': "CT", 'N': "ACGT"} {
		w[code][code] = ambiguous
		for _, base := range bases {
			w[code][base] = true
		}
	}
	return w
}

func naiveLoose(text []byte, windows int, list [][]byte, c Config) (hits []Hit) {
	if c.IgnoreCase {
		text = searchtest.Upper(text)
	}
	for id, pattern := range list {
		if c.IgnoreCase {
			pattern = searchtest.Upper(pattern)
		}
		head, tail := c.Exact(id)
		for at := 0; at < windows && at+len(pattern) <= len(text); at++ {
			wrong := 0
			for i := 0; i < len(pattern) && wrong <= c.Mismatches; i++ {
				switch b := text[at+i]; {
				case c.Wildcards == nil && b == pattern[i], c.Wildcards != nil && c.Wildcards[pattern[i]][b]:
				case i < head || i >= len(pattern)-tail:
					wrong = math.MaxInt
				default:
					wrong++
				}
			}
			if wrong <= c.Mismatches {
				hits = append(hits, Hit(at)<<32|Hit(id))
			}
		}
	}
	slices.Sort(hits)
	return hits
}

func looseCase(text []byte, random searchtest.Random) (list [][]byte, c Config) {
	shortest := min([]int{4, 12, 20, 20, 40, 150}[random.IntN(6)], len(text)/2)
	head, tail := random.IntN(2)*random.IntN(8), random.IntN(2)*random.IntN(8)
	c = Config{
		IgnoreCase: random.IntN(2) == 0, Mismatches: random.IntN(1 + random.IntN([]int{5, 5, shortest + 1}[random.IntN(3)])),
		Wildcards: []*Wildcards{nil, nil, testWildcards(false), testWildcards(true)}[random.IntN(4)],
		Exact:     func(id int) (int, int) { return head * (id % 2), tail },
	}
	for range 1 + random.IntN(12) {
		pattern := random.Substring(text, shortest+random.IntN(min(shortest, 30)))
		for range random.IntN(c.Mismatches + 3) {
			pattern[random.IntN(len(pattern))] = "ACGTRYN.a"[random.IntN(9)]
		}
		list = append(list, pattern)
	}
	return list, c
}

func checkLooseEngines(t *testing.T, text []byte, random searchtest.Random) {
	list, c := looseCase(text, random)
	windows := 1 + random.IntN(len(text)+1)
	want, p := naiveLoose(text, windows, list, c), newPatterns(strlist.Of(list), c)
	ids, shortest := make([]uint32, len(list)), seedSpan
	for i := range ids {
		ids[i], shortest = uint32(i), min(shortest, len(list[i]))
	}
	for name, add := range map[string]func(*planner){
		"planned": func(pl *planner) { pl.addLoose(ids) },
		"masked":  func(pl *planner) { pl.add(newMasked(&p, pl.alphabet, ids, random.IntN(2)*random.IntN(shortest))) },
		"pieces": func(pl *planner) {
			for _, id := range ids {
				if piecesOf(&p, pl.alphabet, id) == nil {
					pl.addDirect([]uint32{id})
				} else {
					pl.add(newPieces(&p, pl.alphabet, []uint32{id}, pl.width))
				}
			}
		},
		"seeded": func(pl *planner) {
			pl.alphabet.size = 4
			all := slices.DeleteFunc(slices.Collect(pl.seedings(shortest)), func(s seeding) bool { return s.q > 9 && random.IntN(20) > 0 || s.share(0) > 2 })
			if len(all) == 0 {
				pl.addDirect(slices.Clone(ids))
				return
			}
			s, starts := all[random.IntN(len(all))], make([]uint8, len(ids))
			for i := range starts {
				starts[i] = uint8(random.IntN(shortest - s.length() + 1))
			}
			for i, id := range ids {
				start, variants := s.place(pl.alphabet, p.at(id))
				if variants > mostVariants {
					pl.addDirect(slices.Clone(ids))
					return
				}
				if pl.alphabet.hasWildcard(p.at(id)) {
					starts[i] = uint8(start)
				}
			}
			pl.addSeedTable(ids, starts, s)
		},
	} {
		pl := planner{patterns: &p, alphabet: newAlphabet(&p), width: kernel.Widest, mostSeeds: mostSeeds}
		add(&pl)
		out := sink{room: math.MaxInt}
		for _, e := range pl.engines {
			e.search(text, windows, &out)
		}
		require.True(t, slices.Equal(want, out.sorted()), "%s, K = %d: %q in %.300q", name, c.Mismatches, list, text)
	}
}

func TestEachLooseEngineAgreesWithTheNaiveSearch(t *testing.T) {
	arena := searchtest.Guarded(t, 1<<16)
	for round := range searchtest.Scaled(600) {
		random := searchtest.NewRandom(uint64(round))
		alphabet := []string{"ACGT", "ACGT", "AACCGGTTNacgtR\n", "ACDEFGHIKLMNPQRSTVWY", searchtest.AllBytes}[round%5]
		text := random.Repetitive(alphabet, 20+random.IntN([]int{100, 3000, 3000, 20_000}[round%4]))
		checkLooseEngines(t, searchtest.AtEdges(arena, text)[random.IntN(2)], random)
	}
}

func FuzzLooseEngines(f *testing.F) {
	f.Add([]byte("GATTACANNNNacgtRCCGTAGGCTAGCTAGGATC"), uint16(2500), uint64(1))
	f.Fuzz(func(t *testing.T, unit []byte, length uint16, seed uint64) {
		if n := 20 + int(length%5000); len(unit) > 0 {
			checkLooseEngines(t, bytes.Repeat(unit, n/len(unit)+1)[:n], searchtest.NewRandom(seed))
		}
	})
}

func TestLargePanelsTakeOnePassOrAsManyAsTheirSeedsNeed(t *testing.T) {
	random := searchtest.NewRandom(1)
	text, list, ids := random.Text("ACGT", 3000), make([][]byte, 1000), make([]uint32, 1000)
	for i := range list {
		list[i], ids[i] = append(random.Substring(text, 20), "NGG"...), uint32(i)
		list[i][5], list[i][12] = 'N', 'N'
	}
	for _, k := range []int{0, 3} {
		c := Config{Wildcards: testWildcards(false), Mismatches: k, Exact: func(int) (int, int) { return 0, 3 }}
		want := naiveLoose(text, len(text), list, c)
		eachWidth(t, func(t *testing.T, width kernel.Width) {
			set := compileFor(width, strlist.Of(list), c)
			require.Len(t, set.engines, 1)
			table := set.engines[0].engine.(*seeded).seedTable

			pl := planner{patterns: &set.patterns, alphabet: newAlphabet(&set.patterns), width: width, mostSeeds: len(table.seeds) / 3}
			pl.addLoose(ids)
			require.GreaterOrEqual(t, len(pl.engines), 3)
			out := sink{room: math.MaxInt}
			for _, e := range pl.engines {
				require.LessOrEqual(t, len(e.engine.(*seeded).seeds), pl.mostSeeds)
				e.search(text, len(text), &out)
			}
			require.Equal(t, want, out.sorted())
		})
	}
}
