package main

import (
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/match"
)

// short times texts so short that the cost of a call matters.
func short() {
	lengths := []int{2, 4, 8, 16, 32, 64}
	cut := func(text []byte, size int) [][]byte { return slices.Collect(slices.Chunk(text[:2000*size], size)) }

	ecoli := read("ecoli")
	var onReads cells
	compiled := contender{"compiled", func(pattern []byte) counter {
		return match.Adaptive(nil).Compile(pattern).Count
	}}
	for _, length := range lengths {
		onReads = append(onReads, race(cut(ecoli, 150), substrings(ecoli, length), compiled, indexLoop))
	}
	headingOf("compiled, on 150 bases", lengths, "mean")
	printWithMean("ns a read", onReads.row(func(seconds []float64) float64 { return seconds[0] / 2000 * 1e9 }))
	printWithMean("× the loop", onReads.ratio(1, 0))

	findAll := oneOff("FindAll", func(text, pattern []byte) int {
		return len(match.Adaptive(nil).FindAll(text, pattern))
	})
	headingOf("one-off FindAll, time over the loop's", lengths[:4], "mean")
	for _, name := range []string{"ecoli", "english"} {
		text := read(name)
		for _, size := range []int{16, 32, 64, 128, 256} {
			var times cells
			for _, length := range lengths[:4] {
				times = append(times, race(cut(text, size), substrings(text, length), findAll, appendLoop))
			}
			printWithMean(fmt.Sprintf("%s, %d bytes", name, size), times.ratio(0, 1))
		}
	}
}
