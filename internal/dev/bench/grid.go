package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/chart"
	"github.com/entromatch/entromatch/match"
)

var gridLengths = []int{2, 4, 8, 16, 32, 64, 256, 1024}

func raceGrid(c corpus, contenders ...contender) (all cells) {
	for _, length := range gridLengths {
		all = append(all, race([][]byte{c.text}, substrings(c.text, length), contenders...))
	}
	return all
}

// grid times Count against every peer.
func grid() {
	for _, c := range corpora() {
		contenders := slices.Concat([]contender{counting("entromatch", match.Adaptive(c.own)), indexLoop}, peers,
			[]contender{readingLimit})
		times := raceGrid(c, contenders...)
		headingOf(c.name+", GB/s", gridLengths, "mean")
		speeds := make([][]float64, len(contenders))
		for i, contender := range contenders {
			speeds[i] = times.row(func(seconds []float64) float64 { return float64(len(c.text)) / seconds[i] / 1e9 })
			printWithMean(contender.name, speeds[i])
		}
		if *plotFolder != "" {
			plot(c, contenders, speeds)
		}
		printWithMean("**× the loop**", times.ratio(1, 0))
		if len(peers) > 0 {
			printWithMean("**× the best other peer**", times.row(func(seconds []float64) float64 {
				return slices.Min(seconds[2:2+len(peers)]) / seconds[0]
			}))
		}
	}
}

// uses times FindAll, IgnoreCase, and a model that was trained on another kind of text.
func uses() {
	headingOf("", gridLengths, "mean")
	for _, c := range corpora() {
		adaptive := match.Adaptive(c.own)
		times := raceGrid(c,
			counting("Count", adaptive), indexLoop, counting("foreign model", match.Adaptive(c.foreign)),
			oneOff("FindAll", func(text, pattern []byte) int { return len(adaptive.FindAll(text, pattern)) }),
			appendLoop,
			oneOff("IgnoreCase", func(text, pattern []byte) int {
				return min(adaptive.Compile(pattern, match.IgnoreCase()).Count(text), unchecked)
			}))
		printWithMean(c.name+": FindAll, × the appending loop", times.ratio(4, 3))
		printWithMean(c.name+": another domain's model, × the loop", times.ratio(1, 2))
		printWithMean(c.name+": IgnoreCase, time over exact", times.ratio(5, 0))
	}
}

// cores measures the speed-up from a second core, beside the speed-up for merely reading the text.
func cores() {
	headingOf("two cores over one", gridLengths, "mean")
	halves := oneOff("reading on two cores", func(text, _ []byte) int {
		read, done := readingLimit.prepare(nil), make(chan int)
		go func() { done <- read(text[len(text)/2:]) }()
		return min(read(text[:len(text)/2]), <-done)
	})
	for _, c := range corpora() {
		adaptive := match.Adaptive(c.own)
		times := raceGrid(c, counting("one", adaptive), counting("two", adaptive, match.Parallel(2)), readingLimit,
			halves)
		printWithMean(fmt.Sprintf("%s (%.0f MB): Count", c.name, float64(len(c.text))/1e6), times.ratio(0, 1))
		printWithMean(c.name+": reading every byte", times.ratio(2, 3))
	}
}

func plot(c corpus, contenders []contender, speeds [][]float64) {
	series := make([]chart.Series, len(contenders))
	for i, contender := range contenders {
		series[i].Name = contender.name
		for column, length := range gridLengths {
			series[i].Add(float64(length), speeds[i][column])
		}
	}
	figure := chart.Lines(chart.Axes{Title: c.name, X: "pattern length (bytes)", Y: "speed (GB/s)"}, series)
	check(os.WriteFile(filepath.Join(*plotFolder, c.file+".svg"), figure.SVG(), 0o666))
}
