package main

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

var logPatternLengths = []int{1, 2, 5, 8, 22, 40, 88, 200}

// logs times single patterns on real log lines, escaping, Lines and AppendMatching.
func logs() {
	lines := shortTexts()[2]
	patternsOnLines(lines)
	escaping(lines)
	linesOfALog(lines)
	matchingRules(lines)
}

// drawnFrom returns patterns of one length from the lines that are long enough.
func drawnFrom(lines batch, length int) (patterns [][]byte) {
	random := searchtest.NewRandom(*seed<<32 + uint64(length))
	long := slices.DeleteFunc(slices.Clone(lines.strings), func(line []byte) bool { return len(line) < length })
	for range 8 {
		patterns = append(patterns, random.Substring(long[random.IntN(len(long))], length))
	}
	return patterns
}

func asStrings(all [][]byte) (texts []string) {
	for _, text := range all {
		texts = append(texts, string(text))
	}
	return texts
}

// linesJob searches all lines for one pattern.
type linesJob func(pattern []byte) func() int

func patternsOnLines(lines batch) {
	texts := asStrings(lines.strings)
	compiled := func(search func(p *match.Pattern) int, opts ...match.Option) linesJob {
		return func(pattern []byte) func() int {
			p := match.Compile(pattern, opts...)
			return func() int { return search(p) }
		}
	}
	plain := func(search func(text, pattern string) int) linesJob {
		return func(asBytes []byte) func() int {
			pattern := string(asBytes)
			return func() (sum int) {
				for _, text := range texts {
					sum += search(text, pattern)
				}
				return sum
			}
		}
	}
	contains := func(p *match.Pattern) (count int) {
		for _, line := range lines.strings {
			if p.Contains(line) {
				count++
			}
		}
		return count
	}
	disjoint := func(p *match.Pattern) (count int) {
		for _, line := range lines.strings {
			for range p.Disjoint(line) {
				count++
			}
		}
		return count
	}
	last := func(p *match.Pattern) (sum int) {
		for _, line := range lines.strings {
			sum += p.LastIndex(line)
		}
		return sum
	}
	row := func(name string, mustAgree bool, ours, theirs linesJob) {
		var means, worst []float64
		for _, length := range logPatternLengths {
			var sums [2]float64
			highest := 0.0
			for _, pattern := range drawnFrom(lines, length) {
				seconds, counts := bestTimes(ours(pattern), theirs(pattern))
				if mustAgree {
					agree(name, counts[0], "the other", counts[1])
				}
				sums[0], sums[1], highest = sums[0]+seconds[0], sums[1]+seconds[1], max(highest, seconds[0]/seconds[1])
			}
			means, worst = append(means, sums[0]/sums[1]), append(worst, highest)
		}
		printRow(name, means...)
		printRow("The worst pattern", worst...)
	}
	headingOf("On log lines, by the pattern's length", logPatternLengths)
	if memchrSelector != nil {
		row("`Contains` over memchr", true, compiled(contains), func(pattern []byte) func() int {
			return func() int { return memchrSelector(pattern, lines) }
		})
	}
	row("`WholeWords` over none", false, compiled(contains, match.WholeWords()), compiled(contains))
	row("`Disjoint` over `strings.Count`", true, compiled(disjoint), plain(strings.Count))
	row("`LastIndex` over `strings.LastIndex`", true, compiled(last), plain(strings.LastIndex))
}

func escaping(lines batch) {
	texts := [][]string{
		strings.Fields(string(bytes.Join(lines.strings, []byte(" ")))),
		asStrings(lines.strings), {string(lines.joined)},
	}
	printHeading("`ReplaceString` over `strings.Replacer`", "words", "lines", "all as one")
	for _, escapes := range []struct {
		name  string
		pairs []string
	}{
		{"HTML", []string{"&", "&amp;", "'", "&#39;", "<", "&lt;", ">", "&gt;", `"`, "&#34;"}},
		{"A label's value", []string{`\`, `\\`, "\n", `\n`, `"`, `\"`}},
		{"A label's name", []string{".", "_", "-", "_", "/", "_"}},
		{"Spaces", []string{" ", "%20", "%", "%25"}},
	} {
		var patterns, with []string
		for pair := range slices.Chunk(escapes.pairs, 2) {
			patterns, with = append(patterns, pair[0]), append(with, pair[1])
		}
		set, replacer := match.CompileStrings(patterns), strings.NewReplacer(escapes.pairs...)
		var times cells
		for _, some := range texts {
			seconds, sizes := bestTimes(func() (size int) {
				for _, text := range some {
					size += len(set.ReplaceString(text, with))
				}
				return size
			}, func() (size int) {
				for _, text := range some {
					size += len(replacer.Replace(text))
				}
				return size
			})
			agree("ReplaceString", sizes[0], "strings.Replacer", sizes[1])
			times = append(times, seconds)
		}
		printRow(escapes.name, times.ratio(0, 1)...)
	}
}

// linesOfALog times Lines on the log lines, repeated up to 4 MB. For each target number of matching lines,
// it searches for the word that comes closest.
func linesOfALog(lines batch) {
	const size = 4_000_000
	once := append(bytes.Join(lines.strings, []byte("\n")), '\n')
	log := bytes.Repeat(once, size/len(once)+1)[:size]
	words := slices.DeleteFunc(vocabulary(once), func(word []byte) bool { return len(word) < 5 })
	hits := make([]int, len(words))
	for hit := range match.CompileSet(words).All(log) {
		hits[hit.Pattern]++
	}
	printHeading("`Lines` in 4 MB", "lines", "over `Count`", "over `Contains` on each line",
		"a set of five, over its `Count`")
	for _, wanted := range []int{10, 100, 1000, 10_000} {
		distance := func(n int) int { return max(n-wanted, wanted-n) }
		word := words[slices.Index(hits, slices.MinFunc(hits, func(a, b int) int { return distance(a) - distance(b) }))]
		p := match.Compile(word)
		set := match.CompileStrings([]string{string(word), "segfault", "panicked", "deadlock", "corrupted"})
		seconds, found := bestTimes(
			func() int { return countLines(p.Lines(log), func([]byte) bool { return true }) },
			func() int { return p.Count(log) },
			func() int { return countLines(bytes.Lines(log), p.Contains) },
			func() int { return countLines(set.Lines(log), func([]byte) bool { return true }) },
			func() int { return set.Count(log) })
		agree("Lines", found[0], "Contains on each line", found[2])
		printRow(fmt.Sprintf("%s | %d", word, found[0]), seconds[0]/seconds[1], seconds[0]/seconds[2],
			seconds[3]/seconds[4])
	}
}

func countLines(lines iter.Seq[[]byte], counts func(line []byte) bool) (count int) {
	for line := range lines {
		if counts(line) {
			count++
		}
	}
	return count
}

// matchingRules times AppendMatching beside a loop that marks the pattern of each hit, on texts as large as
// source files.
func matchingRules(lines batch) {
	pieces := slices.Collect(slices.Chunk(lines.joined, 8<<10))
	printHeading("`AppendMatching` over walking `All`", "on lines", "on 8 KB")
	for _, list := range ruleLists() {
		set, seenIn := match.CompileSet(list.strings, match.IgnoreCase()), make([]int, len(list.strings))
		var matching []int
		var times cells
		calls := 0
		for _, texts := range [][][]byte{lines.strings, pieces} {
			seconds, counts := bestTimes(
				overTexts(texts, func(text []byte) int {
					matching = set.AppendMatching(matching[:0], text)
					return len(matching)
				}),
				overTexts(texts, func(text []byte) (count int) {
					calls++
					for hit := range set.All(text) {
						if seenIn[hit.Pattern] != calls {
							seenIn[hit.Pattern], count = calls, count+1
						}
					}
					return count
				}))
			agree("AppendMatching", counts[0], "All", counts[1])
			times = append(times, seconds)
		}
		printRow(list.name, times.ratio(0, 1)...)
	}
}
