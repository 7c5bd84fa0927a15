package main

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/entromatch/entromatch/match"
)

// pick measures the time of the algorithm that the model picks, relative to the fastest for each pattern.
func pick() {
	lengths := slices.Sorted(slices.Values(append([]int{100, 150}, gridLengths...)))
	headingOf("pick's time over the fastest", lengths, "arithmetic mean")
	for _, c := range corpora() {
		pickRow(c, lengths, func(length int) [][]byte { return substrings(c.text, length) })
	}
}

// pickLowEntropy is pick for the patterns of lowEntropy.
func pickLowEntropy() {
	headingOf("pick's time over the fastest", lowEntropyLengths, "arithmetic mean")
	for _, c := range corporaNamed("plasmodium", "humanx") {
		pickRow(c, lowEntropyLengths, func(length int) (patterns [][]byte) {
			for _, f := range families {
				patterns = append(patterns, f.patterns(length)...)
			}
			return patterns
		})
	}
}

func pickRow(c corpus, lengths []int, patternsOf func(length int) [][]byte) {
	var means []float64
	for _, length := range lengths {
		var ratios []float64
		for _, pattern := range patternsOf(length) {
			adaptive := match.Adaptive(c.own)
			chosen := adaptive.Choose(pattern)
			others := slices.DeleteFunc(nearTheFastest(c.text, pattern), func(c contender) bool {
				return c.name == chosen.Name()
			})
			seconds := race([][]byte{c.text}, [][]byte{pattern},
				append([]contender{counting(chosen.Name(), adaptive)}, others...)...)
			ratios = append(ratios, seconds[0]/slices.Min(seconds))
		}
		means = append(means, stat.Mean(ratios, nil))
	}
	printRow(c.name, append(means, stat.Mean(means, nil))...)
}

// nearTheFastest times every algorithm on a part of the text, and returns those that are close to the
// fastest.
func nearTheFastest(text, pattern []byte) (near []contender) {
	const partSize, reach, tries = 512 << 10, 5, 3
	part, all := text[len(text)/2:][:partSize], match.Algorithms()
	seconds := slices.Repeat([]float64{math.Inf(1)}, len(all))
	for i, s := range all {
		for range tries {
			start := time.Now()
			s.Compile(pattern).Count(part)
			seconds[i] = min(seconds[i], time.Since(start).Seconds())
		}
	}
	for i, s := range all {
		if seconds[i] < reach*slices.Min(seconds) {
			near = append(near, counting(s.Name(), s))
		}
	}
	return near
}
