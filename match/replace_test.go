package match_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

func asBytes(words ...string) (all [][]byte) {
	for _, word := range words {
		all = append(all, []byte(word))
	}
	return all
}

// checkReplace checks the replacing methods against hits, which holds all the set's hits from a naive search.
func checkReplace(t *testing.T, set *match.Set, text []byte, patterns [][]byte, hits []match.Hit) {
	t.Helper()
	random := searchtest.NewRandom(uint64(len(text)))
	with := make([]string, len(patterns))
	for i := range with {
		with[i] = string(random.Text("0123456789", random.IntN(1+random.IntN(40))))
	}
	var want []byte
	done := 0
	for _, hit := range naiveDisjoint(hits, patterns) {
		want = append(append(want, text[done:hit.Offset]...), with[hit.Pattern]...)
		done = hit.Offset + len(patterns[hit.Pattern])
	}
	want = append(want, text[done:]...)
	require.True(t, bytes.Equal(want, set.Replace(text, asBytes(with...))),
		"Replace of %.40q in %.200q", patterns, text)
	checkAppendReplace(t, set, text, asBytes(with...), want)
	require.True(t, string(want) == set.ReplaceString(string(text), with),
		"ReplaceString of %.40q in %.200q", patterns, text)
}

func checkAppendReplace(t *testing.T, set *match.Set, text []byte, with [][]byte, want []byte) {
	t.Helper()
	for _, room := range []int{0, len(want) / 2, len(want), len(want) + 64} {
		arena := bytes.Repeat([]byte("#"), 1+room)
		got := set.AppendReplace(arena[:1], text, with)
		require.True(t, got[0] == '#' && bytes.Equal(want, got[1:]), "AppendReplace in %.200q", text)
		if room >= len(want) {
			require.Same(t, &arena[0], &got[0])
			require.Equal(t, strings.Repeat("#", room-len(want)), string(arena[len(got):]), "the spare capacity")
		}
	}
}

func TestAppendReplaceDoesNotAllocateIfThereIsRoom(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector empties pools")
	}
	set, with := match.CompileSet(asBytes("cat", "dog")), asBytes("lion", "")
	text := bytes.Repeat([]byte("cat, dog"), 999)
	dst := make([]byte, 0, len(set.Replace(text, with)))
	assert.Zero(t, testing.AllocsPerRun(20, func() { set.AppendReplace(dst, text, with) }))
}

func TestReplaceAgreesWithAReplacerThatListsTheLongestFirst(t *testing.T) {
	random := searchtest.NewRandom(22)
	for round := range searchtest.Scaled(500) {
		text := string(random.Repetitive("abcé ", 10+random.IntN(300)))
		old := make([]string, 1+random.IntN(12))
		for i := range old {
			old[i] = string(random.Substring([]byte(text), random.IntN(7)))
		}
		slices.SortFunc(old, func(a, b string) int { return len(b) - len(a) })
		var with, pairs []string
		for _, word := range old {
			with = append(with, string(random.Text("abX", random.IntN(5))))
			pairs = append(pairs, word, with[len(with)-1])
		}
		if i := slices.Index(old, ""); i >= 0 && i < len(old)-1 {
			continue // one empty pattern is enough
		}
		require.Equal(t, strings.NewReplacer(pairs...).Replace(text),
			match.CompileSet(asBytes(old...)).ReplaceString(text, with), "round %d", round)
	}
}

func TestReplaceAtTheEdges(t *testing.T) {
	assert.Equal(t, "-aX-c-", match.CompileSet(asBytes("", "b")).ReplaceString("abc", []string{"-", "X"}))
	assert.Equal(t, "-", match.CompileSet(asBytes("")).ReplaceString("", []string{"-"}))
	assert.Empty(t, match.CompileSet(asBytes("ab")).ReplaceString("abab", []string{""}))
	assert.Equal(t, "abc", new(match.Set).ReplaceString("abc", nil))

	text := []byte("abc")
	match.CompileSet(asBytes("x")).Replace(text, asBytes("y"))[0] = '!'
	assert.Equal(t, "abc", string(text), "the result is a copy, also without a hit")
}

func TestReplacePanicsOnTheWrongNumberOfReplacements(t *testing.T) {
	set := match.CompileSet(asBytes("a", "b"))
	assert.PanicsWithValue(t, "match: Replace needs one replacement for each pattern, but got 1 for a set of 2",
		func() { set.Replace(nil, asBytes("x")) })
	assert.Panics(t, func() { set.AppendReplace(nil, nil, nil) })
	assert.Panics(t, func() { set.NewReplacer(new(bytes.Buffer), nil) })
	assert.Panics(t, func() { set.ReplaceString("no hit", []string{"x", "y", "z"}) })
}

func TestReplaceStringAllocatesOnlyForAHit(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector empties pools")
	}
	set, with := match.CompileSet(asBytes("cat", "dog")), []string{"lion", "wolf"}
	assert.Zero(t, testing.AllocsPerRun(20, func() { set.ReplaceString("a goldfish", with) }))
	assert.Equal(t, 1.0, testing.AllocsPerRun(20, func() { set.ReplaceString("it rains cats and dogs", with) }))
}

func TestEscapingAWordAllocatesOnce(t *testing.T) {
	set, with := match.CompileStrings([]string{"<", ">"}), []string{"&lt;", "&gt;"}
	assert.InDelta(t, 1, testing.AllocsPerRun(10, func() { set.ReplaceString("<b><i><u><s><p><a>", with) }), 0)
}

func TestEscapingAgreesWithReplacer(t *testing.T) {
	random, arena := searchtest.NewRandom(8), searchtest.Guarded(t, 1<<17)
	for round := range searchtest.Scaled(4000) {
		// The filter cannot tell apart two bytes that differ only in their top bit.
		alphabet := []string{`<>&'"`, "<\xbc\x00\x80aAzZ@`", searchtest.AllBytes}[round%3]
		text := bytes.Repeat([]byte("-"), random.IntN(2<<random.IntN(16)))
		for range random.IntN(1+len(text)) >> random.IntN(10) {
			text[random.IntN(len(text))] = alphabet[random.IntN(len(alphabet))]
		}
		text = searchtest.AtEdges(arena, text)[round%2]
		var patterns, with, pairs []string
		for range 1 + random.IntN(8) {
			pattern := string(random.Text(alphabet, 1))
			replacement := string(random.Text(alphabet, []int{1, random.IntN(3) * random.IntN(4)}[min(round%4, 1)]))
			patterns, with = append(patterns, pattern), append(with, replacement)
			pairs = append(pairs, pattern, replacement)
		}
		set, want := match.CompileStrings(patterns), strings.NewReplacer(pairs...).Replace(string(text))
		require.True(t,
			want == string(set.Replace(text, asBytes(with...))) && want == set.ReplaceString(string(text), with),
			"%q in %.200q", pairs, text)
		checkAppendReplace(t, set, text, asBytes(with...), []byte(want))

		mode, short := drawMode(random), text[:min(len(text), 200)]
		checkReplace(t, match.CompileStrings(patterns, mode.options()...), short, asBytes(patterns...),
			mode.hits(short, asBytes(patterns...)))
	}
}
