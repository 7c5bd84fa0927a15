package main

import (
	"fmt"
	"slices"

	bobu "github.com/BobuSumisu/aho-corasick"
	cloudflare "github.com/cloudflare/ahocorasick"
	coregx "github.com/coregx/ahocorasick"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/match"
)

// dictionary returns English and medical words in random order, and a megabyte of English, both whole and
// in lines of 50 bytes.
func dictionary() (words [][]byte, whole []byte, lines [][]byte) {
	english := read("english")
	whole = english[1<<20:][:1_000_000]
	// The Bible has 13,000 words, so a longer list goes on with medical ones.
	random := searchtest.NewRandom(*seed)
	for _, text := range [][]byte{english, read("medical")} {
		own := vocabulary(text)
		random.Shuffle(len(own), func(i, j int) { own[i], own[j] = own[j], own[i] })
		words = append(words, own...)
	}
	return words, whole, slices.Collect(slices.Chunk(whole, 50))
}

var dictionarySizes = []int{5, 30, 300, 3000, 30_000}

// lines times Set against Go's Aho-Corasick libraries, on the lines of a text and on all of it.
func lines() {
	words, whole, short := dictionary()
	for _, shortest := range []int{1, 5} {
		words = slices.DeleteFunc(words, func(word []byte) bool { return len(word) < shortest })
		var onLines, onWhole cells
		for _, n := range dictionarySizes {
			contains, count := setContenders(words[:n])
			onLines = append(onLines, race(short, [][]byte{nil}, contains...))
			onWhole = append(onWhole, race([][]byte{whole}, [][]byte{nil}, count...))
		}
		overBest := func(seconds []float64) float64 { return slices.Min(seconds[1:]) / seconds[0] }
		headingOf(fmt.Sprintf("Words of %d or more letters", shortest), dictionarySizes)
		for i, name := range []string{"entromatch", "cloudflare", "BobuSumisu", "coregx"} {
			printRow(name+", ns a line",
				onLines.row(func(seconds []float64) float64 { return seconds[i] / float64(len(short)) * 1e9 })...)
		}
		printRow("**`Contains` on lines, × the best**", onLines.row(overBest)...)
		printRow("**`Count` on the whole text, × the best**", onWhole.row(overBest)...)
	}
}

// wholeWords times Contains with WholeWords on lines, beside splitting each line and looking its words up in a map.
func wholeWords() {
	words, _, short := dictionary()
	headingOf("`WholeWords` on lines, by words", dictionarySizes)
	for _, shortest := range []int{1, 5} {
		words = slices.DeleteFunc(words, func(word []byte) bool { return len(word) < shortest })
		var times cells
		for _, n := range dictionarySizes {
			times = append(times, race(short, [][]byte{nil}, wordContenders(words[:n])...))
		}
		printRow(fmt.Sprintf("%d or more letters, ns a line", shortest),
			times.row(func(seconds []float64) float64 { return seconds[0] / float64(len(short)) * 1e9 })...)
		printRow("**Over a map's time**", times.ratio(0, 1)...)
	}
}

// wordContenders returns two contenders that report whether an ASCII line has one of the words as a whole
// word. One uses a Set, and the other looks each word of the line up in a map.
func wordContenders(words [][]byte) []contender {
	set, listed := match.CompileSet(words, match.WholeWords()), map[string]bool{}
	for _, word := range words {
		listed[string(word)] = true
	}
	bySet := func(line []byte) int { return int(search.One(set.Contains(line))) }
	byMap := func(line []byte) int {
		start := 0
		for i, b := range line {
			if !ascii.IsLetter(b) && b-'0' > 9 && b != '_' {
				if i > start && listed[string(line[start:i])] {
					return 1
				}
				start = i + 1
			}
		}
		return int(search.One(listed[string(line[start:])]))
	}
	return []contender{
		{"entromatch", func([]byte) counter { return bySet }},
		{"a map", func([]byte) counter { return byMap }},
	}
}

// setContenders returns contenders that report whether a text has any of the words, as 0 or 1, and
// contenders that count the hits.
func setContenders(words [][]byte) (contains, count []contender) {
	set, first := match.CompileSet(words), cloudflare.NewMatcher(words)
	second := bobu.NewTrieBuilder().AddPatterns(words).Build()
	third := must(coregx.NewBuilder().AddPatterns(words).Build())
	add := func(name string, has func([]byte) bool, hits counter) {
		contains = append(contains, contender{name, func([]byte) counter {
			return func(text []byte) int { return int(search.One(has(text))) }
		}})
		count = append(count, contender{name, func([]byte) counter { return hits }})
	}
	add("entromatch", set.Contains, set.Count)
	// This library reports each word once, without positions, so its count is not comparable.
	add("cloudflare", first.Contains, func(text []byte) int { return min(len(first.Match(text)), unchecked) })
	walk := func(text []byte, all bool) (hits int) {
		second.Walk(text, func(_, _, _ int64) bool {
			hits++
			return all
		})
		return hits
	}
	// This library keeps only one of two equal words.
	add("BobuSumisu", func(text []byte) bool { return walk(text, false) > 0 }, func(text []byte) int {
		return min(walk(text, true), unchecked)
	})
	// This library's Count skips overlaps, which is less work.
	add("coregx", third.IsMatch, func(text []byte) int { return min(third.Count(text), unchecked) })
	return contains, count
}
