package multi

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/enginetest"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

func runs(unit string, shortest, count int) (list [][]byte) {
	for n := range count {
		list = append(list, bytes.Repeat([]byte(unit), shortest+n))
	}
	return list
}

func TestOnlyALongRepeatBuildsTheAutomaton(t *testing.T) {
	random, list := searchtest.NewRandom(2), runs("A", 500, 200)
	for range 200 { // runs share their states, so with those alone the automaton would cost next to nothing
		list = append(list, random.Text("ACGT", 600))
	}
	set := Compile(strlist.Of(list), Config{})
	text := append(random.Text("ACGT", 300_000), list[0][:150]...)
	for range 100 { // the text between short repeats earns back what they cost
		set.Count(Whole(text))
	}
	require.Nil(t, set.fallback.built.Load())
	run := bytes.Repeat([]byte("A"), 10_000)
	assert.Equal(t, 200*(10_000-500+1)-199*200/2, set.Count(Whole(run)))
	assert.NotNil(t, set.fallback.built.Load())
	assert.Nil(t, set.fallback.forward.automaton)
}

func TestOnlyNestedPatternsBuildTheAutomatonForDisjointHits(t *testing.T) {
	text := bytes.Repeat([]byte("the cat          sat on a mat"), 1000)
	for isNested, list := range map[bool][][]byte{false: bytes.Fields([]byte("the cat sat")), true: runs(" ", 1, 12)} {
		set := Compile(strlist.Of(list), Config{})
		set.SearchDisjoint(Whole(text), func(int, []Hit) bool { return true })
		assert.Equal(t, isNested, set.fallback.built.Load() != nil)
	}
}

func TestTheEnginesGetTheTextBackAfterARepeat(t *testing.T) {
	random, set := searchtest.NewRandom(1), Compile(strlist.Of(runs("A", 500, 20)), Config{})
	set.Count(Whole(bytes.Repeat([]byte("A"), 200_000)))
	require.Positive(t, set.fallback.failures.Load())
	set.Count(Whole(random.Text("ACGT", 400_000)))
	assert.Zero(t, set.fallback.failures.Load())
	assert.LessOrEqual(t, set.fallback.bypassWindows.Load(), int64(0))
}

func TestTheAutomatonLeavesWildcardsToTheirEngines(t *testing.T) {
	random := searchtest.NewRandom(3)
	list := append(runs("A", 90, 30), []byte("AANAC"), []byte("RAAAAAAAAAAAAAAAAAAAAY"))
	text := random.Text("AAAAAAAC", 1000)
	text = slices.Concat(text, bytes.Repeat([]byte("A"), 3000), text)
	c := Config{Wildcards: (*Wildcards)(searchtest.Wildcards(false)), Exact: func(int) (int, int) { return 0, 0 }}
	set := Compile(strlist.Of(list), c)
	set.fallback.backward()
	set.fallback.bypassWindows.Store(1 << 40)
	whole := engine.Segment{Whole: text, Windows: len(text) + 1}
	checkEveryMethod(t, set, text, enginetest.Naive(whole, list, c), random)
}

func TestCompilingLeavesTheListAsItIs(t *testing.T) {
	for _, c := range []Config{{IgnoreCase: true}, {FoldCase: true}} {
		list := strlist.Of([][]byte{[]byte("école"), []byte("abc")})
		require.True(t, CompileLiteral(list, c).Contains([]byte("ABC")))
		assert.Equal(t, "écoleabc", string(list.Joined()))
	}
}

func TestOnlyTheFirstWriterBuildsTheFollower(t *testing.T) {
	set := Compile(strlist.Of(runs("key", 1, 2)), Config{})
	require.True(t, set.Contains([]byte("a key")))
	assert.Nil(t, set.fallback.forward.follower)
	first := set.Follower()
	assert.Same(t, first, set.Follower())
}
