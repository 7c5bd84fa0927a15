package multi

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/exact"
	"github.com/entromatch/entromatch/internal/strlist"
)

// eachWidth plans for every kind of CPU, whichever this one is.
func eachWidth(t *testing.T, test func(t *testing.T, width kernel.Width)) {
	t.Helper()
	for _, width := range []kernel.Width{kernel.Word, kernel.NEON, kernel.AVX2, kernel.AVX512} {
		t.Run(fmt.Sprint(width), func(t *testing.T) { test(t, width) })
	}
}

func TestWordsOfMixedLengthsShareOnePass(t *testing.T) { eachWidth(t, testWordsOfMixedLengths) }

func testWordsOfMixedLengths(t *testing.T, width kernel.Width) {
	const letters = "etaoinshrdlucmfwypETAOIN@`\x00\x80\xe5 "
	random := searchtest.NewRandom(5)
	text := random.Repetitive(letters, 50_000)
	list := make([][]byte, 400)
	for i := range list {
		m := 3 + i%10
		list[i] = [][]byte{random.Text(letters, m), random.Substring(text, m), text[len(text)-m:]}[i%3]
	}
	for ignoreCase, fold := range map[bool]func([]byte) []byte{false: bytes.Clone, true: searchtest.Upper} {
		set := compileFor(width, strlist.Of(list), Config{IgnoreCase: ignoreCase})
		require.Len(t, set.passes, 1)
		require.Equal(t, map[bool]string{true: "tabled", false: "paired"}[width == kernel.Word], set.passes[0].Name)
		require.True(t, slices.Equal(naiveHits(text, list, fold), allHits(set, text)), "ignoring case: %t", ignoreCase)
	}
}

func TestOneShortPatternLeavesTheOthersStrideAlone(t *testing.T) {
	eachWidth(t, func(t *testing.T, width kernel.Width) {
		random := searchtest.NewRandom(3)
		list := make([][]byte, 1000)
		for i := range list {
			list[i] = random.Text("ACGT", 20)
		}
		alone := compileFor(width, strlist.Of(list), Config{}).passes
		mixed := compileFor(width, strlist.Of(append(list, []byte("GA"))), Config{}).passes
		require.Len(t, mixed, 2)
		assert.Equal(t, alone[0].Name, mixed[1].Name)
		assert.Regexp(t, `stride ([4-9]|1\d)$`, mixed[1].Detail)
		assert.Equal(t, alone[0].Detail, mixed[1].Detail)
	})
}

func TestManyPatternsNeverTakeAPassEach(t *testing.T) {
	eachWidth(t, func(t *testing.T, width kernel.Width) {
		random := searchtest.NewRandom(4)
		for alphabet, length := range map[string]int{searchtest.AllBytes: 2, "ACGT": 9, "AC": 1} {
			list := [][]byte{bytes.Repeat([]byte("N"), 70_000)}
			for range 10_000 {
				list = append(list, random.Text(alphabet, length))
			}
			assert.LessOrEqual(t, len(compileFor(width, strlist.Of(list), Config{}).passes), 2)
		}
	})
}

func TestDenseHitsComeInBoundedSegments(t *testing.T) {
	text, list := bytes.Repeat([]byte("A"), 5000), make([][]byte, 100)
	for i := range list {
		list[i] = text[:i+1]
	}
	next := Hit(0)
	Compile(strlist.Of(list), Config{}).Search(Whole(text), func(start int, hits []Hit) bool {
		require.LessOrEqual(t, len(hits), mostHits)
		for _, hit := range hits {
			if hit+Hit(start)<<32 != next {
				t.Fatalf("got pattern %d at %d, want %d at %d",
					hit.Pattern(), start+hit.Offset(), next.Pattern(), next.Offset())
			}
			next++
			if next.Pattern() == min(len(list), len(text)-next.Offset()) {
				next = Hit(next.Offset()+1) << 32
			}
		}
		return true
	})
	assert.Equal(t, len(text), next.Offset())
}

func TestALargeDictionaryGetsATable(t *testing.T) {
	eachWidth(t, func(t *testing.T, width kernel.Width) {
		const letters = "etaoinshrdlucmETA"
		random := searchtest.NewRandom(6)
		text, list := random.Text(letters+" \xe5", 7000), make([][]byte, 3000)
		for i := range list {
			list[i] = random.Text(letters, 3+i%5)
		}
		for ignoreCase, fold := range map[bool]func([]byte) []byte{false: bytes.Clone, true: searchtest.Upper} {
			set := compileFor(width, strlist.Of(list), Config{IgnoreCase: ignoreCase})
			require.Equal(t, "tabled", set.passes[0].Name)
			want := naiveHits(text, list, fold)
			require.True(t, slices.Equal(want, allHits(set, text)))
			for from := range 500 {
				line := text[from:][:from%40]
				hits := allHits(set, line)
				require.Equal(t, len(hits) > 0, set.Contains(line), "%q", line)
				offset, pattern, found := set.First(line)
				require.Equal(t, len(hits) > 0, found)
				require.True(t, !found || hits[0] == Hit(offset)<<32|Hit(pattern), "%q", line)
			}
		}
	})
}

func TestWhatDoesNotFitATableIsFiltered(t *testing.T) {
	random := searchtest.NewRandom(7)
	unshared := make([][]byte, 20_000)
	for i := range unshared {
		unshared[i] = random.Text(searchtest.AllBytes, 6)
	}
	lists := map[string][][]byte{"states": unshared, "hits": slices.Repeat([][]byte{[]byte("ab")}, 256)}
	for name, list := range lists {
		forNothing := func(g *engine.Group, _ float64) engine.Offer {
			offer := exact.Tabled(g, math.Inf(1))
			require.NotNil(t, offer.Build)
			return engine.Offer{Build: offer.Build}
		}
		set := plannedWith(list, Config{}, func(pl *planner) { pl.kinds = []engine.Kind{exact.Sampled, forNothing} })
		require.Equal(t, "sampled", set.passes[0].Name, name)
		text := slices.Concat(list[:20]...)
		assert.Equal(t, naiveHits(text, list, bytes.Clone), allHits(set, text), name)
	}
}

// plannedWith compiles a set with a change to its planner.
func plannedWith(list [][]byte, c Config, change func(*planner)) *Set {
	set := unplanned(strlist.Of(list), c)
	pl := newPlanner(&set.patterns, kernel.Widest)
	change(pl)
	return set.withPasses(pl.plan())
}

func naiveHits(text []byte, list [][]byte, fold func([]byte) []byte) (hits []Hit) {
	folded := fold(text)
	for i, pattern := range list {
		for _, at := range searchtest.Naive(folded, fold(pattern)) {
			hits = append(hits, Hit(at)<<32|Hit(i))
		}
	}
	slices.Sort(hits)
	return hits
}

func allHits(set *Set, text []byte) (all []Hit) {
	set.Search(Whole(text), func(start int, hits []Hit) bool {
		for _, hit := range hits {
			all = append(all, hit+Hit(start)<<32)
		}
		return true
	})
	return all
}

// genome is rich in A and T, with runs and tandem repeats all over.
func genome(random searchtest.Random, n int) (text []byte) {
	for len(text) < n {
		text = append(text, random.Text("AAATTTCG", random.IntN(200))...)
		text = append(text, bytes.Repeat(random.Text("AT", 1+random.IntN(3)), random.IntN(20))...)
	}
	return text
}

func drawn(random searchtest.Random, text []byte, n, length int) (list [][]byte) {
	for range n {
		list = append(list, random.Substring(text, length))
	}
	return list
}

// keyLength returns the number of bytes in a pass's keys or grams.
func keyLength(t *testing.T, p Pass) int {
	t.Helper()
	length, err := strconv.Atoi(regexp.MustCompile(`\d+`).FindString(p.Detail))
	require.NoError(t, err, p.Engine)
	return length
}

func TestRepetitivePatternsGetATableAndPoorOnesLongKeys(t *testing.T) {
	random := searchtest.NewRandom(8)
	text := genome(random, 5000)
	const tooManyForATable = 20_000
	list := drawn(random, genome(random, 1_000_000), tooManyForATable, 31)
	rich := drawn(random, random.Text("ACGT", 100_000), tooManyForATable, 31)
	want := naiveHits(text, list, bytes.Clone)
	eachWidth(t, func(t *testing.T, width kernel.Width) {
		set := compileFor(width, strlist.Of(list), Config{})
		assert.True(t, slices.Equal(want, allHits(set, text)))
		plan := set.Plan()
		require.Len(t, plan, 2)
		assert.Equal(t, []string{"tabled", "seeds"}, []string{plan[0].Engine, plan[1].Engine})
		assert.Less(t, plan[0].HighestEntropy, 1.0)

		for _, plain := range []*Set{
			compileFor(width, strlist.Of(list), Config{IgnoreEntropy: true}),
			compileFor(width, strlist.Of(rich), Config{}),
		} {
			require.Len(t, plain.passes, 1)
			if width > kernel.Word { // without vectors, so many patterns get long keys anyway
				assert.Greater(t, keyLength(t, plan[1]), keyLength(t, plain.Plan()[0]))
			}
		}
	})
}

func TestRepeatsCannotMakeLongKeysQuadratic(t *testing.T) {
	random := searchtest.NewRandom(9)
	list := make([][]byte, 300)
	for i := range list {
		list[i] = append(bytes.Repeat([]byte("A"), 200), random.Text("CGT", 10)...)
	}
	set := plannedWith(list, Config{}, func(pl *planner) {
		pl.kinds, pl.families = []engine.Kind{pl.seeds.OfferLiteral}, new(exact.Families)
		pl.literals, pl.others, _ = sortIntoCells(pl.Planning, pl.families)
	})
	text := append(bytes.Repeat([]byte("A"), 20_000), list[7]...)
	require.Equal(t, "seeds", set.passes[0].Name)
	out := engine.Sink{Budget: engine.Budget{Limited: true, Steps: 8 * int64(len(text))}}
	set.passes[0].Search(engine.Segment{Whole: text, Windows: len(text)}, &out)
	assert.InDelta(t, -2000, out.StepsLeft(), 1999, "the table stops within a row of overspending")
	assert.Equal(t, naiveHits(text, list, bytes.Clone), allHits(set, text))
}

func TestReadsGoToTheEnginesOnceGramsOfBasesAreCommon(t *testing.T) {
	const readLength = 150
	random := searchtest.NewRandom(1)
	reach := func(count int) int {
		var kmers [][]byte
		for range count {
			kmers = append(kmers, random.Text("ACGT", 20))
		}
		return compileLiteralFor(kernel.AVX2, strlist.Of(kmers), Config{}).ShortTextsBelow()
	}
	assert.Greater(t, reach(200), readLength)
	assert.Less(t, reach(5000), readLength)
}

// estimated returns the cost of the best plan, without building it.
func estimated(list [][]byte, c Config, width kernel.Width) float64 {
	p := engine.NewPatterns(strlist.Of(list), c)
	pl := newPlanner(&p, width).withLoose()
	pl.seeds.Seeds = 1 << 28 // as with 64 bits
	return costOf(pl.choose())
}

func TestNoSetIsEstimatedToCostMoreThanItsParts(t *testing.T) {
	random := searchtest.NewRandom(10)
	list := drawn(random, random.Text("ACGT", 1_000_000), 100_000, 20)
	for _, c := range []Config{{}, {Mismatches: 2}, {Mismatches: 4}, {Mismatches: 3, Indels: 1}} {
		whole := estimated(list, c, kernel.AVX512)
		for _, parts := range []int{2, 10, 1000} {
			assert.LessOrEqual(t, whole, 1.02*float64(parts)*estimated(list[:len(list)/parts], c, kernel.AVX512),
				"%+v in %d", c, parts)
		}
	}
}

func TestLargePanelsTakeOnePassOrAsManyAsTheirTablesNeed(t *testing.T) {
	random := searchtest.NewRandom(1)
	text, list := random.Text("ACGT", 3000), make([][]byte, 1000)
	for i := range list {
		list[i] = append(random.Substring(text, 20), "NGG"...)
		list[i][5], list[i][12] = 'N', 'N'
	}
	for _, k := range []int{0, 3} {
		c := Config{
			Wildcards: (*Wildcards)(searchtest.Wildcards(false)), Mismatches: k,
			Exact: func(int) (int, int) { return 0, 3 },
		}
		var want []Hit
		for id, pattern := range list {
			limits := searchtest.Limits{Matches: searchtest.Wildcards(false), Differences: k, Tail: 3}
			for _, s := range limits.Hits(pattern, text) {
				want = append(want, engine.NewHit(s.Start, uint32(id)))
			}
		}
		slices.Sort(want)
		eachWidth(t, func(t *testing.T, width kernel.Width) {
			set := compileFor(width, strlist.Of(list), c)
			require.Len(t, set.passes, 1)
			require.Equal(t, "seeds", set.passes[0].Name)

			pl := newPlanner(&set.patterns, width).withLoose()
			pl.seeds.TableMembers = len(list) / 3
			set = set.withPasses(pl.plan())
			require.GreaterOrEqual(t, len(set.passes), 3)
			require.Equal(t, want, allHits(set, text))
		})
	}
}
