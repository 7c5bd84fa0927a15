package single

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/catalog"
)

func chosen(pattern []byte, o Options) *Pattern {
	p := new(Pattern)
	p.CompileChosen(catalog.KernelFor(len(pattern)), pattern, o)
	return p
}

// checkShortcut compares each method with a naive search, with the text placed against each guard page of arena.
func checkShortcut(t *testing.T, arena, text, pattern []byte, ignoreCase bool) {
	t.Helper()
	p, want := chosen(pattern, Options{}), searchtest.Naive(text, pattern)
	if ignoreCase {
		p = chosen(pattern, Options{IgnoreCase: true})
		want = searchtest.Naive(searchtest.Upper(text), searchtest.Upper(pattern))
	}
	var disjoint []int
	for _, at := range want {
		if disjoint == nil || at >= disjoint[len(disjoint)-1]+len(pattern) {
			disjoint = append(disjoint, at)
		}
	}
	first, last := append(slices.Clip(want), -1)[0], append([]int{-1}, want...)[len(want)]
	for _, placed := range searchtest.AtEdges(arena, text) {
		same := func(method string, isSame bool) {
			if !isSame {
				t.Fatalf("%s of %q in %d bytes %.200q, ignoring case %t", method, pattern, len(text), text, ignoreCase)
			}
		}
		same("Index", p.Index(placed) == first)
		same("LastIndex", p.LastIndex(placed) == last)
		same("Count", p.Count(placed) == len(want))
		same("AppendAll", slices.Equal(want, p.AppendAll(nil, placed)))
		eachOffset := func(yield func(int) bool) { p.EachOffset(placed, yield) }
		same("EachOffset", slices.Equal(want, slices.Collect(eachOffset)))
		eachDisjoint := func(yield func(int) bool) { p.EachDisjoint(placed, yield) }
		same("EachDisjoint", slices.Equal(disjoint, slices.Collect(eachDisjoint)))
	}
}

// Some of these alphabets have bytes that differ only in the case bit, but are not letters.
var shortcutAlphabets = []string{"a", "ab", "ACGT", "aAbB", "aA@`\x00 ", "etaoin shrdluETZ\xe1\xc1"}

func TestShortcutAtEveryLength(t *testing.T) {
	random, arena := searchtest.NewRandom(1), searchtest.Guarded(t, 1<<16)
	for m := 1; m <= 130; m += 1 + m/67*6 {
		for n := 0; n <= m+300; n++ {
			for _, ignoreCase := range []bool{false, true} {
				alphabet := shortcutAlphabets[random.IntN(len(shortcutAlphabets))]
				text, pattern := random.Text(alphabet, n), random.Text(alphabet, m)
				for copies := random.IntN(4); copies > 0 && m <= n; copies-- {
					at := min(random.IntN(n-m+4), n-m)
					copy(text[at:], pattern)
					text[at+random.IntN(m)] ^= []byte{0, 0x20, 1}[random.IntN(3)]
				}
				checkShortcut(t, arena, text, pattern, ignoreCase)
			}
		}
	}
}

func TestShortcutNoticesEveryPosition(t *testing.T) {
	random, arena := searchtest.NewRandom(2), searchtest.Guarded(t, 1<<16)
	for m := 1; m <= 130; m++ {
		for wrong := range m * searchtest.Scaled(10) {
			pattern := random.Text("ez tq", m)
			text := append(make([]byte, random.IntN(50)), pattern...)
			text[len(text)-1-wrong%m] = '#'
			checkShortcut(t, arena, text, pattern, random.IntN(2) == 0)
		}
	}
}

func TestShortcutHandsOverWithoutLosingAHit(t *testing.T) {
	random, arena := searchtest.NewRandom(3), searchtest.Guarded(t, 1<<19)
	for range searchtest.Scaled(600) {
		alphabet := shortcutAlphabets[random.IntN(len(shortcutAlphabets))]
		pattern := random.Repetitive(alphabet, 1+random.IntN(1<<random.IntN(10)))
		// The finder stops at FinderReach in text without candidates, and gives up in text with many.
		text := bytes.Repeat([]byte{'-'}, max(random.IntN(5)*(32<<10)+random.IntN(600)-200, 0))
		text = append(text, random.Text(alphabet, random.IntN(2)*random.IntN(6000))...)
		for range random.IntN(3) {
			text = append(append(text, pattern...), make([]byte, random.IntN(300))...)
		}
		checkShortcut(t, arena, text, pattern, random.IntN(2) == 0)
		slices.Reverse(text) // for LastIndex
		slices.Reverse(pattern)
		checkShortcut(t, arena, text, pattern, random.IntN(2) == 0)
	}
}

// Nearly every window passes the probes and is verified, so the finder stops in the middle of a vector.
func TestShortcutHandsOverInARun(t *testing.T) {
	random, arena := searchtest.NewRandom(4), searchtest.Guarded(t, 1<<16)
	for range searchtest.Scaled(2000) {
		pattern := bytes.Repeat([]byte("a"), 7+random.IntN(1<<random.IntN(12)))
		pattern[random.IntN(len(pattern))] += byte(random.IntN(2))
		before, after := bytes.Repeat([]byte("a"), random.IntN(150)), bytes.Repeat([]byte("a"), random.IntN(150))
		text := slices.Concat(before, pattern, after)
		checkShortcut(t, arena, text, pattern, random.IntN(2) == 0)
	}
}

func TestOnlyAChosenAlgorithmTakesAShortcut(t *testing.T) {
	pattern := []byte("a")
	hasShortcut := func(p *Pattern) bool { return p.byByte || p.finderBelow > 0 }
	assert.True(t, hasShortcut(chosen(pattern, Options{})))
	var observed Pattern
	observed.CompileObserved(chosen(pattern, Options{}), func(search.Stats) {})
	assert.False(t, hasShortcut(&observed))
	for _, a := range catalog.All {
		var p Pattern
		p.Compile(a, pattern, Options{})
		assert.False(t, hasShortcut(&p), a.Name)
	}
}
