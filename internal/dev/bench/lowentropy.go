package main

import (
	"bytes"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

var lowEntropyLengths = []int{8, 12, 20, 32, 50, 100}

// family makes low-entropy patterns of any length.
type family struct {
	name     string
	patterns func(length int) [][]byte
}

func tandems(units ...string) func(int) [][]byte {
	return func(length int) (patterns [][]byte) {
		for _, unit := range units {
			patterns = append(patterns, bytes.Repeat([]byte(unit), length)[:length])
		}
		return patterns
	}
}

var families = []family{
	{"runs", tandems("A", "T", "C")},
	{"units of 2", tandems("AT", "CA", "AG")},
	{"units of 3 to 6", tandems("AAT", "CAG", "AAAT", "GATA", "ATTTT", "TTAGGG")},
	{"two letters", func(length int) [][]byte {
		random := searchtest.NewRandom(*seed<<32 + uint64(length))
		return [][]byte{
			random.Text("AT", length), random.Text("AT", length),
			random.Text("AAAT", length), random.Text("AG", length),
		}
	}},
	{"a run with a mixed end", func(length int) [][]byte {
		runs := tandems("A", "T", "A")(length)
		copy(runs[0][length-3:], "GCT")
		copy(runs[1][length-4:], "GAGA")
		copy(runs[2], "CTG")
		return runs
	}},
}

// lowEntropy times low-complexity patterns: poly-A, microsatellites and AT-rich motifs.
func lowEntropy() {
	for _, c := range corporaNamed("plasmodium", "humanx") {
		headingOf(c.name+": speed over reading every byte", lowEntropyLengths, "mean")
		var all []float64
		for _, f := range families {
			var times cells
			for _, length := range lowEntropyLengths {
				times = append(times, race([][]byte{c.text}, f.patterns(length),
					counting("entromatch", match.Adaptive(c.own)), readingLimit))
			}
			printWithMean(f.name, times.ratio(1, 0))
			all = append(all, times.ratio(1, 0)...)
		}
		fmt.Printf("\nMean %.2f, worst cell %.2f.\n", stat.GeometricMean(all, nil), slices.Min(all))
	}
}
