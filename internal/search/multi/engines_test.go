package multi

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/strlist"
)

// The plan hides an engine behind its costs, so each is also tested alone.
func checkEngines(t *testing.T, text []byte, random searchtest.Random) {
	shortest, windows := 1+random.IntN(24), 1+random.IntN(len(text))
	list, ids := make([][]byte, 1+random.IntN(16)), []uint32{}
	var want []Hit
	for i := range list {
		list[i] = random.Substring(text, shortest+random.IntN(20))
		ids = append(ids, uint32(i))
		for _, at := range searchtest.Naive(text, list[i]) {
			if at < windows {
				want = append(want, Hit(at)<<32|Hit(i))
			}
		}
	}
	slices.Sort(want)
	p, q := newPatterns(strlist.Of(list), Config{}), 1+random.IntN(min(shortest, 16))
	table, fits := newTabled(&p, ids)
	require.True(t, fits)
	for name, e := range map[string]engine{
		"automaton": newAutomaton(&p, ids),
		"tabled":    table,
		"sampled":   newSampled(&p, ids, q, shortest-q+1),
		"paired":    newPaired(&p, newAlphabet(&p), ids),
		"buckets":   newBuckets(&p, newAlphabet(&p), ids, 1+random.IntN(8)),
	} {
		out := sink{room: mostHits}
		e.search(text, windows, &out)
		require.True(t, slices.Equal(want, out.sorted()), "%s: %q in %q", name, list, text)
		first := sink{room: mostHits, onlyFirst: true}
		e.search(text, windows, &first)
		atFirst := slices.DeleteFunc(slices.Clone(want), func(hit Hit) bool { return hit.Offset() > want[0].Offset() })
		require.True(t, slices.Equal(atFirst, first.sorted()[:min(len(atFirst), first.count)]), "%s: %q in %q", name, list, text)
		require.True(t, name != "automaton" || first.count == len(atFirst), "the automaton has kept later hits")
		var counted sink
		e.search(text, windows, &counted)
		require.Equal(t, len(want), counted.count, "%s: %q in %q", name, list, text)
	}
}

func TestEachEngineAgreesWithTheNaiveSearch(t *testing.T) {
	random := searchtest.NewRandom(1)
	for round := range 300 {
		checkEngines(t, random.Repetitive([]string{"ab", "ACGT", searchtest.AllBytes}[round%3], 60+random.IntN([]int{600, 6000}[round%2])), random)
	}
}

func FuzzEngines(f *testing.F) {
	f.Add([]byte("In the beginning, ACGTTGCA\x00\xff"), uint16(300), uint64(1))
	f.Fuzz(func(t *testing.T, unit []byte, length uint16, seed uint64) {
		if n := 60 + int(length%4000); len(unit) > 0 {
			checkEngines(t, bytes.Repeat(unit, n/len(unit)+1)[:n], searchtest.NewRandom(seed))
		}
	})
}

func TestRepeatsExhaustTheBudgetAndRealTextDoesNot(t *testing.T) {
	random := searchtest.NewRandom(2)
	list, ids := make([][]byte, 200), make([]uint32, 200)
	for i := range list {
		list[i] = append(bytes.Repeat([]byte("A"), 500), random.Text("CGT", 10)...)
		ids[i] = uint32(i)
	}
	p := newPatterns(strlist.Of(list), Config{})
	for name, e := range map[string]*budgeted{"sampled": newSampled(&p, ids, 16, 50), "paired": newPaired(&p, newAlphabet(&p), ids)} {
		built, build := false, e.fallback
		e.fallback = func() *automaton {
			built = true
			return build()
		}
		e.search(random.Text("ACGT", 100_000), 100_000, new(sink))
		e.search(bytes.Repeat([]byte("A"), 150), 150, new(sink))
		assert.False(t, built, "%s: a short repeat is not worth the automaton", name)

		run := append(bytes.Repeat([]byte("A"), 10_000), list[7]...)
		out := sink{room: mostHits}
		e.search(run, len(run), &out)
		assert.True(t, built, name)
		assert.Contains(t, out.hits, Hit(10_000)<<32|7, name)
	}
}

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
		require.Len(t, set.engines, 1)
		if only := set.engines[0].engine; width < kernel.AVX2 {
			require.IsType(t, new(tabled), only)
		} else {
			require.IsType(t, new(paired), only.(*budgeted).filter)
		}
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
		alone := compileFor(width, strlist.Of(list), Config{}).engines
		mixed := compileFor(width, strlist.Of(append(list, []byte("GA"))), Config{}).engines
		require.Len(t, mixed, 2)
		assert.Equal(t, alone[0].engine.(*budgeted).filter.(*sampled).stride, mixed[1].engine.(*budgeted).filter.(*sampled).stride)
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
			assert.LessOrEqual(t, len(compileFor(width, strlist.Of(list), Config{}).engines), 2)
		}
	})
}

func TestDenseHitsComeInBoundedPieces(t *testing.T) {
	text, list := bytes.Repeat([]byte("A"), 5000), make([][]byte, 100)
	for i := range list {
		list[i] = text[:i+1]
	}
	next := Hit(0)
	Compile(strlist.Of(list), Config{}).Search(Whole(text), func(start int, hits []Hit) bool {
		require.LessOrEqual(t, len(hits), mostHits)
		for _, hit := range hits {
			if hit+Hit(start)<<32 != next {
				t.Fatalf("got pattern %d at %d, want %d at %d", hit.Pattern(), start+hit.Offset(), next.Pattern(), next.Offset())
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
			require.IsType(t, new(tabled), set.engines[0].engine)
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
	for name, list := range map[string][][]byte{"states": unshared, "hits": slices.Repeat([][]byte{[]byte("ab")}, 256)} {
		p, ids := newPatterns(strlist.Of(list), Config{}), make([]uint32, len(list))
		for i := range ids {
			ids[i] = uint32(i)
		}
		pl := planner{patterns: &p}
		pl.addTabled(ids, func(ids []uint32) { pl.addSampled(ids, 2, 1) })
		require.IsType(t, new(budgeted), pl.engines[0].engine, name)
		text := slices.Concat(list[:20]...)
		assert.Equal(t, naiveHits(text, list, bytes.Clone), allHits(&Set{p, pl.engines, 6}, text), name)
	}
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
