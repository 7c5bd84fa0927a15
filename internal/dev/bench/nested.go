package main

import (
	"log"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// nestedPatterns times Replace and Disjoint for patterns that are prefixes of each other, beside strings.Replacer.
func nestedPatterns() {
	const size = 1 << 20
	english, random := string(read("english")[:size]), searchtest.NewRandom(*seed)
	spaced := func(prose, mostSpaces int) string {
		var text strings.Builder
		for text.Len() < size {
			text.WriteString(english[text.Len():min(text.Len()+prose, size)] +
				strings.Repeat(" ", random.IntN(mostSpaces)))
		}
		return text.String()
	}
	printHeading("time over strings.Replacer's", "ReplaceString", "Disjoint", "on lines of 80 bytes", "with compiling")
	nestedRow("1 to 100 spaces, in spaces", runsOf(" ", 100), strings.Repeat(" ", size))
	nestedRow("1 to 100 spaces, in columns", runsOf(" ", 100), spaced(10, 150))
	nestedRow("1 to 100 spaces, in indented text", runsOf(" ", 100), spaced(50, 16))
	nestedRow("1 to 100 spaces, in English", runsOf(" ", 100), english)
	nestedRow("1 to 1,000 spaces, in spaces", runsOf(" ", 1000), strings.Repeat(" ", size))
	nestedRow("1 to 50 of CA, in its repeat", runsOf("CA", 50), strings.Repeat("CA", size/2))
	words := slices.Compact(slices.Sorted(slices.Values(strings.Fields(english[:20000]))))
	slices.Reverse(words)
	nestedRow("spaces and words, in columns", append(runsOf(" ", 100), words...), spaced(10, 150))
}

// runsOf returns runs of unit, the longest first, so that strings.Replacer prefers the longest too.
func runsOf(unit string, most int) (runs []string) {
	for n := most; n > 0; n-- {
		runs = append(runs, strings.Repeat(unit, n))
	}
	return runs
}

func nestedRow(name string, words []string, text string) {
	var patterns [][]byte
	var pairs []string
	for _, word := range words {
		patterns, pairs = append(patterns, []byte(word)), append(pairs, word, "_")
	}
	with, asBytes := slices.Repeat([]string{"_"}, len(words)), []byte(text)
	set, replacer := match.CompileSet(patterns), strings.NewReplacer(pairs...)
	replace := func(text string) string { return set.ReplaceString(text, with) }
	if replace(text) != replacer.Replace(text) {
		log.Fatalf("%s: the results differ", name)
	}
	onLines := func(replace func(string) string) func() int {
		return func() (size int) {
			for at := 0; at+80 <= len(text); at += 80 {
				size += len(replace(text[at : at+80]))
			}
			return size
		}
	}
	seconds, _ := bestTimes(
		func() int { return len(replacer.Replace(text)) },
		func() int { return len(replace(text)) },
		func() (count int) {
			for range set.Disjoint(asBytes) {
				count++
			}
			return count
		},
		onLines(replacer.Replace), onLines(replace),
		func() int { return len(strings.NewReplacer(pairs...).Replace(text)) },
		func() int { return len(match.CompileSet(patterns).ReplaceString(text, with)) },
	)
	printRow(name, seconds[1]/seconds[0], seconds[2]/seconds[0], seconds[4]/seconds[3], seconds[6]/seconds[5])
}
