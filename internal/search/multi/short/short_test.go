package short

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/words"
	"github.com/entromatch/entromatch/internal/strlist"
)

func draftFor(list [][]byte, c engine.Config, width kernel.Width) Draft {
	p := engine.NewPatterns(strlist.Of(list), c)
	return NewDraft(engine.NewPlanning(&p, width), engine.SampleIndexes(p.Len(), p.Len()))
}

// atRandom gives each pattern of a draft one of a few tiers, with methods that no costs have chosen.
func atRandom(d Draft, random searchtest.Random) Draft {
	var ids [3][]uint32
	for _, id := range d.ids {
		tier := random.IntN(2)
		if start, end := keyWord(d.pl.At(id)); d.pl.DropsHits() && start < end && random.IntN(4) > 0 {
			tier = 2
		}
		ids[tier] = append(ids[tier], id)
	}
	d.groups, d.byPairs = nil, false
	for tier, some := range ids {
		shortest := longestGram + longestStride
		for _, id := range some {
			shortest = min(shortest, len(d.pl.At(id)))
		}
		m := method{byWords: tier == 2, q: 1 + random.IntN(min(shortest, longestGram)), stride: 1}
		if tier == 0 {
			m.stride += random.IntN(min(shortest-m.q+1, longestStride))
		} else {
			m.probeCount = 1 + random.IntN(min(m.q, kernel.MostQuickProbes))
		}
		if len(some) > 0 {
			d.groups = append(d.groups, group{m, [][]uint32{some}})
		}
	}
	return d
}

func naive(text []byte, list [][]byte, c engine.Config, windows int) (hits []engine.Hit) {
	fold := map[bool]func([]byte) []byte{false: bytes.Clone, true: searchtest.Upper}[c.IgnoreCase]
	for id, pattern := range list {
		for _, at := range searchtest.Naive(fold(text), fold(pattern)) {
			if at < windows && c.Words.Allows(text, at, at+len(pattern)) {
				hits = append(hits, engine.NewHit(at, uint32(id)))
			}
		}
	}
	slices.Sort(hits)
	return hits
}

// checkGoals checks a search for each goal, and reports whether the search for all hits was decided.
func checkGoals(t *testing.T, p *Plan, text []byte, windows int, want []engine.Hit) bool {
	run := func(goal Goal) (s Search, decided bool) {
		s = Search{Text: text, Windows: windows, Goal: goal, Words: p.patterns.Words}
		decided = p.Run(&s)
		return s, decided
	}
	if s, decided := run(Any); decided {
		require.Equal(t, len(want) > 0, s.Found > 0, "%q", text)
	}
	require.False(t, len(want) > 0 && p.RulesOut(text), "%q", text)
	if s, decided := run(First); decided {
		require.True(t, len(want) == 0 && s.Found == 0 || len(want) > 0 && s.Found > 0 && want[0] == s.Earliest,
			"%q", text)
	}
	if s, decided := run(Count); decided {
		require.Equal(t, len(want), s.Found, "%q", text)
	}
	s, decided := run(Collect)
	if decided {
		require.True(t, s.Out == nil && want == nil || s.Out != nil && slices.Equal(want, s.Out.Sorted()), "%q", text)
	}
	return decided
}

func checkSource(t *testing.T, arena, source []byte, random searchtest.Random) (decided int) {
	shortest, list := 1+random.IntN(12), make([][]byte, 1+random.IntN(30))
	for i := range list {
		list[i] = random.Substring(source, shortest+random.IntN([]int{1, 4, 20, 400}[random.IntN(4)]))
		if some := bytes.Fields(list[i]); len(some) > 2 && random.IntN(2) == 0 {
			list[i] = some[1] // so that there are whole words to find
		}
	}
	c := engine.Config{IgnoreCase: random.IntN(2) == 0, Words: words.Rule(random.IntN(3))}
	draft := draftFor(list, c, kernel.AVX2)
	switch paired, possible := byPairs(draft.pl, sortByLength(draft.pl, draft.ids)); random.IntN(4) {
	case 0:
		if possible {
			draft.groups, draft.byPairs = paired.groups, true
		}
	case 1, 2:
		draft = atRandom(draft, random)
	}
	draft.Alike = random.IntN(2) == 0
	plan := draft.Build(longestReach)
	for i := 0; i < 20 && plan.Reach > 0; i++ {
		text := random.Substring(source, random.IntN([]int{10, 40, 200, len(source)}[i%4]))
		if i%5 == 0 {
			text = append(text[:len(text)%3], list[random.IntN(len(list))]...)
		}
		windows := len(text) - random.IntN(2)*random.IntN(len(text)+1)
		if checkGoals(t, &plan, searchtest.AtEdges(arena, text)[i%2], windows, naive(text, list, c, windows)) {
			decided++
		}
	}
	return decided
}

func TestEveryTierAgreesWithTheNaiveSearch(t *testing.T) {
	arena, decided, rounds := searchtest.Guarded(t, 4096), 0, searchtest.Scaled(600)
	alphabets := [][]string{
		{"a", "b", "c", "d", "e", "f", "g", "A", "B", "_", "1", " ", " ", "@", "`", "\x00"},
		{"я", "Я", "é", "—", "中", "x", "y", "z", " ", "\xd1", "\x8f"},
		{"lorem", "ipsum", "dolor", "Sit", "amet", "a", "o", "e", "u", "consectetur", "adipiscing", " "},
	}
	for round := range rounds {
		random := searchtest.NewRandom(uint64(round))
		source := random.Text(searchtest.AllBytes, 600*(round%4/3))
		for len(source) < 600 {
			source = append(source, alphabets[round%4][random.IntN(len(alphabets[round%4]))]...)
		}
		decided += checkSource(t, arena, source, random)
	}
	assert.Greater(t, decided, 17*rounds, "few searches give up")
}

func FuzzTiers(f *testing.F) {
	f.Add([]byte("GET /etc/passwd?имя=\xff_1 HTTP"), uint64(1))
	arena := searchtest.Guarded(f, 4096)
	f.Fuzz(func(t *testing.T, unit []byte, seed uint64) {
		if len(unit) > 0 {
			checkSource(t, arena, bytes.Repeat(unit, 600/len(unit)+1)[:600], searchtest.NewRandom(seed))
		}
	})
}

func TestASearchGivesUpOnARepeatWithinItsSteps(t *testing.T) {
	run := bytes.Repeat([]byte("a"), 2000)
	draft := draftFor([][]byte{run[:200]}, engine.Config{}, kernel.AVX2)
	plan, s := draft.Build(LongestLine), Search{Text: run, Windows: len(run), Goal: Count}
	require.NotZero(t, plan.Reach)
	assert.False(t, plan.Run(&s))
	assert.InDelta(t, stepsPerByte*len(run)+graceSteps, s.Steps, 60)
}

func TestPatternsThatShareAllTheirKeysGetNoPlan(t *testing.T) {
	draft := draftFor(slices.Repeat([][]byte{[]byte("password")}, 100), engine.Config{}, kernel.AVX2)
	assert.Zero(t, draft.Build(LongestLine).Reach)
}

func TestAFewShortPatternsGetATierOfTheirOwn(t *testing.T) {
	random, list := searchtest.NewRandom(1), [][]byte{[]byte("sk"), []byte("ey")}
	for range 500 {
		list = append(list, random.Text("abcdefghijklmnopqrstuvwxyz", 12))
	}
	draft := draftFor(list, engine.Config{}, kernel.AVX2)
	groups := byLength(draft.pl, sortByLength(draft.pl, draft.ids)).groups
	require.Len(t, groups, 2)
	assert.Greater(t, groups[0].stride, 1)
	assert.Equal(t, method{q: 2, stride: 1, probeCount: 2}, groups[1].method)
}

func TestCyrillicWordsDoNotShareTheBucketsOfProbes(t *testing.T) {
	sharesBuckets := func(words string) bool {
		d := draftFor(bytes.Fields([]byte(words)), engine.Config{}, kernel.AVX2)
		return slices.ContainsFunc(d.groups, func(g group) bool {
			return g.probeCount > 0 && len(slices.Concat(g.cells...)) > engine.Buckets
		})
	}
	const latin = "SSH HTTP 404 root admin Fatal timeout sudo "
	assert.True(t, sharesBuckets(latin+"password error access denied server key"))
	assert.False(t, sharesBuckets(latin+"пароль ошибка доступ запрещён сервер ключ"))
}

func TestKeywordsOfManyLengthsGoByPairs(t *testing.T) {
	random, list := searchtest.NewRandom(1), make([][]byte, 200)
	for i := range list {
		list[i] = random.Text("abcdefghijklmnopqrstuvwxyz", 3+i%10)
	}
	assert.True(t, draftFor(list, engine.Config{}, kernel.AVX2).byPairs)
}

func TestADictionaryOfWholeWordsIsKeyedByWords(t *testing.T) {
	random, list := searchtest.NewRandom(1), make([][]byte, 20_000)
	for i := range list {
		list[i] = random.Text("abcdefghijklmnopqrstuvwxyz", 3+i%8)
	}
	for _, width := range []kernel.Width{kernel.Word, kernel.NEON, kernel.AVX2, kernel.AVX512} {
		groups := draftFor(list, engine.Config{Words: words.Whole}, width).groups
		require.Len(t, groups, 1)
		assert.True(t, groups[0].byWords)
	}
}
