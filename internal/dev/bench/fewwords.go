package main

import (
	"strings"

	"github.com/entromatch/entromatch/match"
)

// fewWords times ContainsString for a set of two or three words, beside a loop of strings.Contains.
func fewWords() {
	english, sizes := string(read("english")), []int{16, 40, 80, 200, 1000}
	headingOf("time over the loop's, by a line's bytes", sizes)
	for _, words := range [][]string{
		{"error", "warning"}, {"error", "warning", "timeout"},
		{"ERROR", "FATAL"}, {"#if", "@todo", "$HOME"}, {"the", "and", "of"},
	} {
		var patterns [][]byte
		for _, word := range words {
			patterns = append(patterns, []byte(word))
		}
		set := match.CompileSet(patterns)
		var times cells
		for _, size := range sizes {
			text := english[len(english)/2:][:2000*size]
			seconds, counts := bestTimes(func() (count int) {
				for at := 0; at < len(text); at += size {
					if set.ContainsString(text[at : at+size]) {
						count++
					}
				}
				return count
			}, func() (count int) {
				for at := 0; at < len(text); at += size {
					for _, word := range words {
						if strings.Contains(text[at:at+size], word) {
							count++
							break
						}
					}
				}
				return count
			})
			agree("the set", counts[0], "the loop", counts[1])
			times = append(times, seconds)
		}
		printRow(strings.Join(words, ", "), times.ratio(0, 1)...)
	}
}
