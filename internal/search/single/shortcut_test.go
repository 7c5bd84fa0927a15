package single

import (
	"bytes"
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

// checkShortcut puts the text against each guard page of the arena.
func checkShortcut(t *testing.T, arena, text, pattern []byte, ignoreCase bool) {
	t.Helper()
	p, want := chosen(pattern, Options{}), searchtest.Naive(text, pattern)
	if ignoreCase {
		p, want = chosen(pattern, Options{IgnoreCase: true}), searchtest.Naive(searchtest.Upper(text), searchtest.Upper(pattern))
	}
	first := append(want, -1)[0]
	for _, placed := range [][]byte{arena[:len(text)], arena[len(arena)-len(text):]} {
		copy(placed, text)
		if at, count := p.Index(placed), p.Count(placed); at != first || count != len(want) {
			t.Fatalf("%q in %d bytes %.200q, ignoring case %t: first %d of %d, want %d of %d",
				pattern, len(text), text, ignoreCase, at, count, first, len(want))
		}
	}
}

// Some of these differ only in the bit of case, and are no letters.
var shortcutAlphabets = []string{"a", "ab", "ACGT", "aAbB", "aA@`\x00 ", "etaoin shrdluETZ\xe1\xc1"}

func TestShortcutAtEveryLength(t *testing.T) {
	random, arena := searchtest.NewRandom(1), searchtest.Guarded(t, 1<<16)
	for m := 1; m <= 66; m++ {
		for n := 0; n <= m+170; n++ {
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
	for m := 1; m <= 64; m++ {
		for wrong := range m * searchtest.Scaled(10) {
			pattern := random.Text("ez tq", m)
			text := append(make([]byte, random.IntN(50)), pattern...)
			text[len(text)-1-wrong%m] = '#'
			checkShortcut(t, arena, text, pattern, random.IntN(2) == 0)
		}
	}
}

func TestShortcutHandsOverWithoutLosingAHit(t *testing.T) {
	random, arena := searchtest.NewRandom(3), searchtest.Guarded(t, 1<<18)
	for range searchtest.Scaled(600) {
		alphabet := shortcutAlphabets[random.IntN(len(shortcutAlphabets))]
		pattern := random.Repetitive(alphabet, 1+random.IntN(1<<random.IntN(7)))
		// Quiet text runs the finder out of reach, and busy text out of patience.
		text := bytes.Repeat([]byte{'-'}, max(random.IntN(5)*(32<<10)+random.IntN(600)-200, 0))
		text = append(text, random.Text(alphabet, random.IntN(2)*random.IntN(6000))...)
		for range random.IntN(3) {
			text = append(append(text, pattern...), make([]byte, random.IntN(300))...)
		}
		checkShortcut(t, arena, text, pattern, random.IntN(2) == 0)
	}
}

func TestOnlyAChosenAlgorithmTakesAShortcut(t *testing.T) {
	pattern := []byte("a")
	assert.Equal(t, byByte, chosen(pattern, Options{}).shortcut)
	var observed Pattern
	observed.CompileObserved(chosen(pattern, Options{}), func(search.Stats) {})
	assert.Equal(t, noShortcut, observed.shortcut)
	for _, a := range catalog.All {
		var p Pattern
		p.Compile(a, pattern, Options{})
		assert.Equal(t, noShortcut, p.shortcut, a.Name)
	}
}
