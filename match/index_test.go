package match_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// oneOffChecker returns a function that checks the calls that compile nothing. It puts the text and the
// pattern next to guard pages.
func oneOffChecker(t *testing.T, longest int) func(text, pattern []byte) {
	texts, patterns := searchtest.Guarded(t, 2*longest), searchtest.Guarded(t, 2*longest)
	return func(text, pattern []byte) {
		t.Helper()
		first, all := bytes.Index(text, pattern), searchtest.Naive(text, pattern)
		for edge := range 2 {
			text, pattern := searchtest.AtEdges(texts, text)[edge], searchtest.AtEdges(patterns, pattern)[edge]
			found := match.Adaptive(nil).FindAll(text, pattern)
			if match.Index(text, pattern) != first || match.Contains(text, pattern) != (first >= 0) ||
				!slices.Equal(all, found) || (found == nil) != (first < 0) {
				t.Fatalf("%.200q in %d bytes %.200q: got %d and %d hits, want %d and %d",
					pattern, len(text), text, match.Index(text, pattern), len(found), first, len(all))
			}
		}
		if match.IndexString(string(text), string(pattern)) != first ||
			match.ContainsString(string(text), string(pattern)) != (first >= 0) {
			t.Fatalf("%.200q in the string %.200q", pattern, text)
		}
	}
}

var oneOffAlphabets = []string{"a", "ab", "ACGT", "\x00\x80\xff", "etaoin shrdluETZ\xe1\xc1"}

func TestOneOffCallsAtEveryLength(t *testing.T) {
	random, check := searchtest.NewRandom(1), oneOffChecker(t, 1<<12)
	for m := 0; m <= 200; m += 1 + m/67*6 {
		for n := 0; n <= m+300; n++ {
			alphabet := oneOffAlphabets[random.IntN(len(oneOffAlphabets))]
			text, pattern := random.Text(alphabet, n), random.Text(alphabet, m)
			for copies := random.IntN(4); copies > 0 && 0 < m && m <= n; copies-- {
				at := min(random.IntN(n-m+4), n-m)
				copy(text[at:], pattern)
				text[at+random.IntN(m)] ^= byte(random.IntN(2))
			}
			check(text, pattern)
		}
	}
}

func TestOneOffCallsNoticeEveryPosition(t *testing.T) {
	random, check := searchtest.NewRandom(2), oneOffChecker(t, 1<<12)
	for m := 1; m <= 130; m++ {
		for wrong := range m {
			pattern := random.Text("ez tq", m)
			text := append(make([]byte, random.IntN(1<<random.IntN(9))), pattern...)
			text[len(text)-1-wrong] = '#'
			check(text, pattern)
		}
	}
}

func TestOneOffCallsHandOverWithoutLosingAHit(t *testing.T) {
	random, check := searchtest.NewRandom(3), oneOffChecker(t, 1<<19)
	for range searchtest.Scaled(500) {
		alphabet := oneOffAlphabets[random.IntN(len(oneOffAlphabets))]
		pattern := random.Repetitive(alphabet, 1+random.IntN(1<<random.IntN(10)))
		// The first kernel gives up at its length limit in text without candidates, and early in text with many.
		var text []byte
		for range 1 + random.IntN(3) {
			text = append(text, bytes.Repeat([]byte{'-'}, max(random.IntN(4)*(32<<10)+random.IntN(600)-300, 0))...)
			text = append(text, random.Text(alphabet, random.IntN(1<<random.IntN(16)))...)
			text = append(text, bytes.Repeat(append(slices.Clip(pattern), make([]byte, random.IntN(3))...),
				random.IntN(2)*random.IntN(12))...)
		}
		check(text, pattern)
	}
}

// A quadratic search would compare a million million bytes here, and run into the test's time limit.
func TestOneOffCallsOnHardCases(t *testing.T) {
	n, m := searchtest.Scaled(4_000_000), searchtest.Scaled(1_000_000)
	for name, build := range searchtest.HardCases {
		c := build(n, m)
		want := match.KnuthMorrisPratt().FindAll(c[0], c[1])
		assert.Equal(t, firstOf(want), match.Index(c[0], c[1]), name)
		assert.True(t, slices.Equal(want, match.Adaptive(nil).FindAll(c[0], c[1])), name)
	}
}

func TestIndexLeavesItsArgumentsOnTheStack(t *testing.T) {
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		var text [10_000]byte
		var pattern [100]byte
		pattern[60], text[9000] = 1, 1 // every window passes the probes, so the search goes through all its stages
		if match.Index(text[:], pattern[:]) != 8940 || !match.Contains(text[:], pattern[:3]) ||
			match.IndexString(string(text[:20]), string(pattern[55:65])) != -1 ||
			!match.ContainsString(string(text[:20]), string(pattern[:9])) {
			t.Error("a wrong result")
		}
	}))
}
