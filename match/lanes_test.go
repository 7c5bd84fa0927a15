package match_test

import (
	"bytes"
	"testing"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// A vector kernel can lose a hit in one lane, or in the overlapping load that ends a text. It can
// also compare bytes as signed numbers, so every byte here is above 127.
func TestAHitAtEachOffsetNearEitherEnd(t *testing.T) {
	const lanes = 64
	arena, random := searchtest.Guarded(t, 1<<14), searchtest.NewRandom(39)
	for _, length := range []int{1, 2, 3, 6, 8, 16, 17, 33, 70} {
		pattern := random.Text("\x80\xa7\xe9\xff", length)
		exact, folded := match.Compile(pattern), match.Compile(pattern, match.IgnoreCase())
		var sets []*match.Set
		for _, size := range []int{2, 30, 400} {
			patterns := [][]byte{pattern}
			for len(patterns) < size {
				patterns = append(patterns, append(random.Text("\x81\x90\xc1\xdf\xf0\xfe", 3+random.IntN(8)), 0xab))
			}
			sets = append(sets, match.CompileSet(patterns))
		}
		for _, spare := range []int{0, 7, 15, 16, 40, lanes, 150, 5000} {
			for at := 0; at <= spare; at++ {
				if at > 2*lanes && at < spare-lanes {
					continue
				}
				data := random.Text("\x81\xc1\xfe", spare+length)
				copy(data[at:], pattern)
				for _, text := range searchtest.AtEdges(arena, data) {
					checkOnlyHit(t, text, pattern, at, exact, folded, sets)
				}
			}
		}
	}
}

func checkOnlyHit(t *testing.T, text, pattern []byte, at int, exact, folded *match.Pattern, sets []*match.Set) {
	t.Helper()
	check := func(method string, got, want int) {
		if got != want {
			t.Fatalf("%s of %q at %d in %d bytes: got %d, want %d", method, pattern, at, len(text), got, want)
		}
	}
	check("bytes.Index", bytes.Index(text, pattern), at)
	check("one-off Index", match.Index(text, pattern), at)
	check("one-off FindAll", firstOf(match.Adaptive(nil).FindAll(text, pattern)), at)
	for _, p := range []*match.Pattern{exact, folded} {
		check("Index", p.Index(text), at)
		check("LastIndex", p.LastIndex(text), at)
		check("Count", p.Count(text), 1)
	}
	for _, set := range sets {
		hit, _ := set.First(text)
		check("a set's First", hit.Offset, at)
		check("a set's Count", set.Count(text), 1)
	}
}
