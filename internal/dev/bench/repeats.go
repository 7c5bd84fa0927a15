package main

import (
	"maps"
	"slices"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

// repeats times the repetitive texts on which other libraries are quadratic.
func repeats() {
	const small, large = 4 << 20, 256 << 20 // the second is out of cache
	adaptive := match.Adaptive(model.DNA())
	job := func(c [2][]byte) func() int { return func() int { return adaptive.Compile(c[1]).Count(c[0]) } }
	printHeading("", "GB/s, 100 in 4 MiB", "time, 10,000 over 100", "GB/s, 1,000,000 in 256 MiB",
		"time, 2,560 MiB over 256")
	for _, name := range slices.Sorted(maps.Keys(searchtest.HardCases)) {
		build := searchtest.HardCases[name]
		huge := build(10*large, 100)
		seconds, _ := bestTimes(job(build(small, 100)), job(build(small, 10_000)), job(build(large, 1_000_000)),
			job(build(large, 100)), job(huge))
		printRow(name, small/seconds[0]/1e9, seconds[1]/seconds[0], large/seconds[2]/1e9, seconds[4]/seconds[3])
	}

	var speeds, ratios []float64
	for unit := 1; unit <= 200; unit++ {
		seconds, _ := bestTimes(job(searchtest.ChangedRepeat(unit, small, 100)),
			job(searchtest.ChangedRepeat(unit, small, 10_000)))
		speeds = append(speeds, small/seconds[0]/1e9)
		ratios = append(ratios, seconds[1]/seconds[0])
	}
	printRow("The worst of units of 1 to 200, one base wrong", slices.Min(speeds), slices.Max(ratios))
}
