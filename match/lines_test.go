package match_test

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

type lineFinder interface {
	Contains(text []byte) bool
	Lines(text []byte) iter.Seq[[]byte]
}

func checkLines(t *testing.T, f lineFinder, text []byte) {
	t.Helper()
	checkLinesWhere(t, f, text, f.Contains)
}

// checkLinesWhere checks that f yields the lines that isWanted accepts, as the same subslices of text
// that bytes.Lines gives.
func checkLinesWhere(t *testing.T, f lineFinder, text []byte, isWanted func(line []byte) bool) {
	t.Helper()
	want := slices.DeleteFunc(slices.Collect(bytes.Lines(text)), func(line []byte) bool { return !isWanted(line) })
	isSame := func(a, b []byte) bool { return len(a) == len(b) && cap(b) == len(b) && &a[0] == &b[0] }
	require.True(t, slices.EqualFunc(want, slices.Collect(f.Lines(text)), isSame), "Lines of %.200q", text)
	taken := 0
	for range f.Lines(text) {
		if taken++; taken > len(want)/2 {
			break // yielding again would panic
		}
	}
}

func TestLinesAgreeWithRegexp(t *testing.T) {
	random, arena := searchtest.NewRandom(1), searchtest.Guarded(t, 1<<20)
	for round := range searchtest.Scaled(600) {
		// The text alternates between few hits and many, so Lines switches between its two methods.
		var text []byte
		for range random.IntN(6) {
			alphabets := []string{"ab\n", "aab \r\n", "aaaaaaaaaaaaaaaaaaab\n", "-----------------xy\n", "ab"}
			letters := alphabets[random.IntN(5)]
			length := random.IntN([]int{5, 300, 3000, 80_000}[random.IntN(3+round%10/9)])
			text = append(text, random.Text(letters, length)...)
		}
		text = searchtest.AtEdges(arena, text)[round%2]
		patterns := make([]string, 1+random.IntN(6))
		for i := range patterns {
			letters := []string{"ab", "aaab", "ab\n"}[random.IntN(2+round%4/3)]
			patterns[i] = string(random.Text(letters, random.IntN(8)+min(round%7, 1)))
		}
		checkLinesWhere(t, match.CompileString(patterns[0]), text, regexp.MustCompile(patterns[0]).Match)
		checkLinesWhere(t, match.CompileStrings(patterns), text, regexp.MustCompile(strings.Join(patterns, "|")).Match)
	}
}

func TestALineIsJudgedByItself(t *testing.T) {
	linesOf := func(f lineFinder) (lines []string) {
		for line := range f.Lines([]byte("a b\nc\n\nb")) {
			lines = append(lines, string(line))
		}
		return lines
	}
	assert.Equal(t, []string{"a b\n"}, linesOf(match.CompileString("b\n", match.WholeWords())))
	assert.Empty(t, linesOf(match.CompileString("b\nc")))
	assert.Equal(t, []string{"a b\n", "c\n", "\n", "b"}, linesOf(new(match.Pattern)))
	assert.Empty(t, linesOf(new(match.Set)))
}
