package match_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

func naiveSet(text []byte, patterns [][]byte, fold func([]byte) []byte) (hits []match.Hit) {
	text = fold(text)
	for i, pattern := range patterns {
		for _, at := range searchtest.Naive(text, fold(pattern)) {
			hits = append(hits, match.Hit{Pattern: i, Offset: at})
		}
	}
	slices.SortStableFunc(hits, func(a, b match.Hit) int { return cmp.Compare(a.Offset, b.Offset) })
	return hits
}

func naiveDisjoint(all []match.Hit, patterns [][]byte) (kept []match.Hit) {
	all, free := slices.Clone(all), 0
	slices.SortStableFunc(all, func(a, b match.Hit) int {
		return cmp.Or(a.Offset-b.Offset, len(patterns[b.Pattern])-len(patterns[a.Pattern]))
	})
	for _, hit := range all {
		if hit.Offset >= free {
			kept = append(kept, hit)
			free = hit.Offset + max(len(patterns[hit.Pattern]), 1)
		}
	}
	return kept
}

func checkSet(t *testing.T, text []byte, patterns [][]byte) {
	t.Helper()
	same := func(what string, want, got []match.Hit) {
		if !slices.Equal(want, got) {
			t.Fatalf("%s of %.40q in %d bytes: got %d hits, want %d",
				what, patterns[:min(len(patterns), 9)], len(text), len(got), len(want))
		}
	}
	set, want := match.CompileSet(patterns), naiveSet(text, patterns, bytes.Clone)
	same("FindAll", want, set.FindAll(text))
	same("All", want, slices.Collect(set.All(text)))
	same("IgnoreCase", naiveSet(text, patterns, searchtest.Upper),
		match.CompileSet(patterns, match.IgnoreCase()).FindAll(text))
	require.Equal(t, len(want), set.Count(text))
	same("FindAllString", want, set.FindAllString(string(text)))
	same("Disjoint", naiveDisjoint(want, patterns), slices.Collect(set.Disjoint(text)))
	for _, from := range []int{0, len(text) / 3, len(text) - len(text)/9, len(text)} {
		i := slices.IndexFunc(want, func(hit match.Hit) bool { return hit.Offset >= from })
		first, found := set.First(text[from:])
		require.Equal(t, [3]bool{i >= 0, i >= 0, i >= 0},
			[3]bool{found, set.Contains(text[from:]), set.ContainsString(string(text[from:]))})
		if found {
			require.Equal(t, match.Hit{Pattern: want[i].Pattern, Offset: want[i].Offset - from}, first)
		}
	}

	same("Stream", byEnd(want, patterns), streamedSet(t, set, inPieces(text, 3+len(text)/7)))
	checkReplace(t, set, text, patterns, want)
}

func streamedSet(t *testing.T, set *match.Set, r io.Reader) (hits []match.Hit) {
	t.Helper()
	for hit, err := range set.Stream(r) {
		if err != nil {
			t.Fatal(err)
		}
		hits = append(hits, match.Hit{Pattern: hit.Pattern, Offset: int(hit.Offset)})
	}
	return hits
}

// byEnd returns the hits in the order of Stream.
func byEnd(hits []match.Hit, patterns [][]byte) []match.Hit {
	return slices.SortedStableFunc(slices.Values(hits), func(a, b match.Hit) int {
		return cmp.Compare(a.Offset+len(patterns[a.Pattern]), b.Offset+len(patterns[b.Pattern]))
	})
}

func TestSetAgreesWithTheNaiveSearch(t *testing.T) {
	random, arena := searchtest.NewRandom(10), searchtest.Guarded(t, 1<<18)
	rounds := 240
	if testing.Short() {
		rounds = 40
	}
	for round := range rounds {
		alphabet := append(alphabets, "etaoin shrdluETAOIN")[round%6]
		size, n := []int{0, 1, 2, 7, 20, 60, 300}[round%7], 200+random.IntN(1500)
		if round%5 == 0 && len(alphabet) > 2 && size < 100 {
			n += 66_000 // several pieces
		}
		text := random.Repetitive(alphabet, n)
		shortest := []int{0, 1, 3, 6, 12, 20, 90}[random.IntN(7)]
		spread := []int{1, 4, 30, 100}[random.IntN(4)]
		patterns := make([][]byte, size)
		for i := range patterns {
			m := shortest + random.IntN(spread)
			patterns[i] = [][]byte{
				text[:m], text[n-m:], random.Text(alphabet, m), random.Substring(text, m), random.Substring(text, m),
			}[random.IntN(5)]
		}
		checkSet(t, searchtest.AtEdges(arena, text)[round%2], patterns)
		checkSet(t, searchtest.AtEdges(arena, text[:round%40])[1], patterns)
	}
}

func TestSetWithIgnoreCaseReportsEachPatternOnce(t *testing.T) {
	set := match.CompileSet([][]byte{[]byte("ac"), []byte("gt"), []byte("acgt")}, match.IgnoreCase())
	assert.Equal(t, []match.Hit{{Pattern: 0, Offset: 0}, {Pattern: 2, Offset: 0}, {Pattern: 1, Offset: 2}},
		set.FindAll([]byte("ACGT")))
	assert.Empty(t, new(match.Set).FindAll([]byte("ACGT")))
}

func TestQuestionsAboutALineDoNotAllocate(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector empties pools")
	}
	random, hits := searchtest.NewRandom(13), 0
	for _, n := range []int{1, 5, 300, 5000} {
		line := random.Text("etaoin shrdlu", 50)
		words := [][]byte{line[30:35]}
		for len(words) < n {
			words = append(words, random.Text("etaoinshrdlu", 3+random.IntN(8)))
		}
		set, asString := match.CompileSet(words), string(line)
		assert.Zero(t, testing.AllocsPerRun(50, func() {
			_, found := set.First(line)
			if found && set.Contains(line) && set.ContainsString(asString) {
				for range set.Disjoint(line) {
					hits += min(set.Count(line), 1)
				}
			}
		}))
	}
	assert.GreaterOrEqual(t, hits, 200)
}

func TestSetOfAMillionPatterns(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	const n = 1_000_000
	text := searchtest.NewRandom(11).Text("ACGT", n+40)
	patterns, want := make([][]byte, n), make([]match.Hit, n)
	for i := range patterns {
		patterns[i], want[i] = text[i:i+28+i%12], match.Hit{Pattern: i, Offset: i}
	}
	assert.True(t, slices.Equal(want, match.CompileSet(patterns).FindAll(text)))
}

func TestParallelSetGivesTheSameResult(t *testing.T) {
	text := searchtest.NewRandom(12).Text("ACGT", 2<<20+2)
	seam := len(text) / 2
	for _, patterns := range [][][]byte{{{}}, {text[seam-1 : seam+9], text[seam : seam+4], text[seam-50 : seam+50]}} {
		if testing.Short() && len(patterns) == 1 {
			continue // two million hits
		}
		want := match.CompileSet(patterns).FindAll(text)
		parallel := match.CompileSet(patterns, match.Parallel(2))
		assert.True(t, slices.Equal(want, parallel.FindAll(text)))
		assert.Equal(t, len(want), parallel.Count(text))
	}
}

func TestSetStreamDoesNotWaitForALongerPattern(t *testing.T) {
	failure := errors.New("the feed went quiet")
	set := match.CompileSet([][]byte{[]byte("abcdefgh"), []byte("bc")})
	var hits []match.StreamHit
	var errs []error
	for hit, err := range set.Stream(io.MultiReader(bytes.NewReader([]byte("abc")), iotest.ErrReader(failure))) {
		hits = append(hits, hit)
		errs = append(errs, err)
	}
	assert.Equal(t, []match.StreamHit{{Pattern: 1, Offset: 1}, {Offset: 3}}, hits)
	assert.Equal(t, []error{nil, failure}, errs)
}

func FuzzSet(f *testing.F) {
	f.Add([]byte("ACGTTGCAacgtAAAAAAAAAAAAAAAAAAAAAA"), uint8(9), []byte("\x00\x03\x05\x10\x11\x14\x02\x00"), uint8(4))
	f.Fuzz(func(t *testing.T, unit []byte, repeats uint8, cuts []byte, shortest uint8) {
		text := bytes.Repeat(unit, 1+int(repeats%32))
		text = text[:min(len(text), 1500)]
		var patterns [][]byte
		for cut := range slices.Chunk(cuts[:min(len(cuts)&^1, 160)], 2) {
			pattern := text[min(int(cut[0]), len(text)):]
			pattern = bytes.Clone(pattern[:min(int(shortest%100+cut[1]%32), len(pattern))])
			if cut[1] >= 128 && len(pattern) > 0 {
				pattern[len(pattern)-1] ^= cut[1] & 0x60
			}
			patterns = append(patterns, pattern)
		}
		checkSet(t, text, patterns)
	})
}

func TestFewWordsAgreeWithALoop(t *testing.T) {
	random := searchtest.NewRandom(4)
	for range searchtest.Scaled(3000) {
		patterns := make([][]byte, random.IntN(5))
		for i := range patterns {
			patterns[i] = random.Text("abAB ", random.IntN(9))
		}
		text := random.Text("abAB ", random.IntN(2<<random.IntN(11)))
		require.Equal(t, slices.ContainsFunc(patterns, func(p []byte) bool { return bytes.Contains(text, p) }),
			match.CompileSet(patterns).Contains(text))
		upper := searchtest.Upper(text)
		require.Equal(t,
			slices.ContainsFunc(patterns, func(p []byte) bool { return bytes.Contains(upper, searchtest.Upper(p)) }),
			match.CompileSet(patterns, match.IgnoreCase()).Contains(text))
	}
}
