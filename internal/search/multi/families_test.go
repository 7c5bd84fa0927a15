package multi

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/enginetest"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

// relatives returns strings made from a few templates, by changing some places and cutting the ends.
func relatives(random searchtest.Random, letters string, n int) (list [][]byte) {
	templates := make([][]byte, 1+random.IntN(4))
	for i := range templates {
		templates[i] = random.Text(letters[:1+random.IntN(len(letters))],
			10+random.IntN([]int{10, 60, 60, 400}[random.IntN(4)]))
	}
	changes, field := random.IntN(10), random.IntN(400)
	scattered, cut := random.IntN(3) == 0, 1+random.IntN(2)*random.IntN(9)
	for range n {
		s := bytes.Clone(templates[random.IntN(len(templates))])
		for i := range changes {
			if scattered {
				field = random.IntN(len(s))
			}
			s[(field+i)%len(s)] = letters[random.IntN(len(letters))]
		}
		s = s[random.IntN(cut):]
		list = append(list, s[:len(s)-random.IntN(min(cut, len(s)))])
	}
	return list
}

func TestPatternsThatAreAlikeAgreeWithTheNaiveSearch(t *testing.T) {
	arena, withFamilies, rounds := searchtest.Guarded(t, 1<<16), 0, searchtest.Scaled(400)
	for round := range rounds {
		random := searchtest.NewRandom(uint64(round))
		letters := []string{"ab", "ACGT", "ACGTACGTACGTACGTNacgt", "aAbB/@`\x00 \xe1\xc1", searchtest.AllBytes}[round%5]
		n := 49 + random.IntN(200)
		all := relatives(random, letters, n+30)
		list, text := all[:n], []byte(nil)
		for range 1 + random.IntN(30) {
			text = append(text, random.Text(letters, random.IntN(2)*random.IntN(9))...)
			text = append(text, all[len(all)-1-random.IntN(60)]...)
		}
		text = searchtest.AtEdges(arena, text)[random.IntN(2)]
		c := Config{IgnoreCase: random.IntN(2) == 0, Exact: func(int) (int, int) { return 0, 0 }}
		if round%5 == 2 {
			c.Wildcards = (*Wildcards)(searchtest.Wildcards(random.IntN(2) == 0))
		}
		set := compileFor([]kernel.Width{kernel.Word, kernel.AVX2, kernel.AVX512}[round%3], strlist.Of(list), c)
		if slices.Contains(engines(set), "families") {
			withFamilies++
		}
		whole := engine.Segment{Whole: text, Windows: len(text) + 1}
		checkEveryMethod(t, set, text, enginetest.Naive(whole, list, c), random)
	}
	assert.Greater(t, withFamilies, rounds/3)
}

func checkEveryMethod(t *testing.T, set *Set, text []byte, want []Hit, random searchtest.Random) {
	t.Helper()
	require.True(t, slices.Equal(want, allHits(set, text)), "%v in %q", set.Plan(), text)
	require.Equal(t, len(want), set.Count(Whole(text)))
	end := func(hit Hit) int { return hit.Offset() + set.Length(hit.Pattern()) }
	where := func(hits []Hit, keep func(Hit) bool) []Hit {
		return slices.DeleteFunc(slices.Clone(hits), func(hit Hit) bool { return !keep(hit) })
	}
	for range 10 {
		from := random.IntN(len(text))
		to := from + random.IntN(len(text)-from+1)
		inside := where(want, func(hit Hit) bool { return hit.Offset() >= from && end(hit) <= to })
		require.Equal(t, len(inside) > 0, set.Contains(text[from:to]))
		offset, pattern, found := set.First(text[from:to])
		require.Equal(t, len(inside) > 0, found)
		require.True(t, !found || inside[0] == engine.NewHit(from+offset, uint32(pattern)))

		r := Range{Text: text, From: from, To: to}
		var got []Hit
		set.SearchSites(r, func(start int, sites []Site) bool {
			for _, site := range sites {
				got = append(got, site.Hit+Hit(start)<<32)
			}
			return true
		})
		require.Equal(t, len(got), set.Count(r))
		inRange := where(want, func(hit Hit) bool { return hit.Offset() >= from && hit.Offset() < to })
		require.True(t, slices.Equal(inRange, got))
	}
}

func engines(set *Set) (names []string) {
	for _, pass := range set.passes {
		names = append(names, pass.Name)
	}
	return names
}

func TestThePlannerSeesFamilies(t *testing.T) {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	random := searchtest.NewRandom(1)
	for _, form := range []struct {
		head, letters, tail string
		oneIn               int
	}{
		{"https://www.example.com/products/", letters, "", 1},
		{"", letters, ".cdn.static.example.com/index.html", 10},
		{"TTGTGGAAAGGACGAAACACCG", "ACGT", "GTTTTAGAGCTAGAAATAGCAAG", 1},
	} {
		alike, unlike := make([][]byte, 2000), make([][]byte, 2000)
		for i := range alike {
			alike[i] = slices.Concat([]byte(form.head), random.Text(form.letters, 20), []byte(form.tail))
			if unlike[i] = random.Text(form.letters, len(alike[i])); i%form.oneIn > 0 {
				alike[i] = unlike[i]
			}
		}
		eachWidth(t, func(t *testing.T, width kernel.Width) {
			assert.Equal(t, []string{"families"}, engines(compileFor(width, strlist.Of(alike), Config{})))
			assert.NotContains(t, engines(compileFor(width, strlist.Of(unlike), Config{})), "families")
		})
	}
}
