package main

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/match"
)

// everyday times LastIndex, WholeWords and ReplaceString beside their plainer counterparts.
func everyday() {
	lastIndex()
	english := read("english")
	words := vocabulary(english)
	searchtest.NewRandom(*seed).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	wholeWordsOfPatterns(english, words)
	text, sizes := english[1<<20:][:1_000_000], []int{5, 30, 300, 3000}
	for _, shortest := range []int{1, 5} {
		words = slices.DeleteFunc(words, func(word []byte) bool { return len(word) < shortest })
		headingOf(fmt.Sprintf("Words of %d or more letters", shortest), sizes)
		wholeWordsOfSets(text, words, sizes)
		replacing(text, words, sizes)
	}
}

// overTexts returns a job that adds up count over texts.
func overTexts[T string | []byte](texts []T, count func(T) int) func() int {
	return func() (total int) {
		for _, text := range texts {
			total += count(text)
		}
		return total
	}
}

// lastIndex puts a pattern's only hit as far from the end for LastIndex as from the start for Index.
func lastIndex() {
	distances := []int{10, 600, 2000, 4000, 8000, 17_000, 50_000, 1_000_000}
	headingOf("`LastIndex`, time over `Index`'s, by the hit's distance", distances, "absent")
	for _, c := range corporaNamed("ecoli", "english") {
		for _, m := range []int{4, 16, 64, 1024} {
			// No corpus holds the byte 1, so it serves to destroy the text's other occurrences.
			pattern := substrings(c.text, m)[0]
			absent := bytes.ReplaceAll(c.text, pattern, append([]byte{1}, pattern[1:]...))
			p, times := match.Compile(pattern), cells(nil)
			measure := func(forwards, backwards []byte, distance int) {
				calls := 1 + 100_000/distance // so that the clock's own time does not count
				seconds, _ := bestTimes(overTexts(slices.Repeat([][]byte{forwards}, calls), p.Index),
					overTexts(slices.Repeat([][]byte{backwards}, calls), p.LastIndex))
				times = append(times, seconds)
			}
			for _, distance := range distances {
				forwards, backwards := bytes.Clone(absent), bytes.Clone(absent)
				copy(forwards[distance:], pattern)
				copy(backwards[len(absent)-distance-m:], pattern)
				measure(forwards, backwards, distance)
			}
			measure(absent, absent, len(absent))
			printRow(fmt.Sprintf("%s, %d bytes", c.name, m), times.ratio(1, 0)...)
		}
	}
}

func wholeWordsOfPatterns(text []byte, words [][]byte) {
	printHeading("`WholeWords`, time over that without", "hits in a KB, without", "`FindAll`", "`Count`",
		"`Contains` on lines")
	short := slices.Collect(slices.Chunk(text[:1_000_000], 50))
	row := func(name string, words ...[]byte) {
		var totals [6]float64
		hits := 0
		for _, word := range words {
			var jobs []func() int
			for _, p := range []*match.Pattern{match.Compile(word), match.Compile(word, match.WholeWords())} {
				jobs = append(jobs, func() int { return len(p.FindAll(text)) }, func() int { return p.Count(text) },
					overTexts(short, func(line []byte) int { return int(search.One(p.Contains(line))) }))
			}
			seconds, counts := bestTimes(jobs...)
			hits += counts[0]
			for i := range totals {
				totals[i] += seconds[i]
			}
		}
		printRow(name, 1000*float64(hits)/float64(len(words)*len(text)), totals[3]/totals[0], totals[4]/totals[1],
			totals[5]/totals[2])
	}
	row("6 words from the vocabulary", words[:6]...)
	for _, word := range []string{"Moses", "LORD", "that", "of", "the"} {
		row(word, []byte(word))
	}
}

func wholeWordsOfSets(text []byte, words [][]byte, sizes []int) {
	short := slices.Collect(slices.Chunk(text, 50))
	var times cells
	for _, n := range sizes {
		var jobs []func() int
		for _, set := range []*match.Set{match.CompileSet(words[:n]), match.CompileSet(words[:n], match.WholeWords())} {
			jobs = append(jobs, func() int { return len(set.FindAll(text)) }, func() int { return set.Count(text) },
				overTexts(short, func(line []byte) int { return int(search.One(set.Contains(line))) }))
		}
		seconds, _ := bestTimes(jobs...)
		times = append(times, seconds)
	}
	for i, name := range []string{"`FindAll`", "`Count`", "`Contains` on lines"} {
		printRow("`WholeWords`, time over that without: "+name, times.ratio(3+i, i)...)
	}
}

func replacing(text []byte, words [][]byte, sizes []int) {
	whole, short := []string{string(text)}, []string(nil)
	for line := range slices.Chunk(text, 50) {
		short = append(short, string(line))
	}
	var times cells
	for _, n := range sizes {
		// With the longest first, strings.Replacer chooses the same hits.
		old := slices.SortedStableFunc(slices.Values(words[:n]), func(a, b []byte) int { return len(b) - len(a) })
		var with, pairs []string
		for _, word := range old {
			with = append(with, "<"+string(word)+">")
			pairs = append(pairs, string(word), with[len(with)-1])
		}
		set, replacer := match.CompileSet(old), strings.NewReplacer(pairs...)
		ours := func(text string) int { return len(set.ReplaceString(text, with)) }
		theirs := func(text string) int { return len(replacer.Replace(text)) }
		seconds, lengths := bestTimes(overTexts(whole, ours), overTexts(whole, theirs), overTexts(short, ours),
			overTexts(short, theirs))
		agree("strings.Replacer", lengths[1]+lengths[3], "ReplaceString", lengths[0]+lengths[2])
		times = append(times, seconds)
	}
	printRow("`ReplaceString`, × `strings.Replacer`: the whole text", times.ratio(1, 0)...)
	printRow("`ReplaceString`, × `strings.Replacer`: lines", times.ratio(3, 2)...)
}
