package main

import (
	"fmt"

	"github.com/entromatch/entromatch/internal/dev/instructions/counter"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// estimateNEON writes the cost table for NEON without an ARM CPU. The program runs twice under qemu, first with
// AVX2 and then with NEON: see package counter. The first run only saves its counts.
//
// An instruction count does not reflect cache misses, so it cannot stand for a time by itself. A trial's
// time with NEON is taken to be its estimate with AVX2, times the ratio of the two builds' instruction
// counts. A trial is one way to search for a job's patterns: see multi.Trial.
func estimateNEON(jobs []job) error {
	c, err := counter.Open()
	if err != nil {
		return err
	}
	costs := *engine.CostsFor(kernel.AVX2) // in both runs, so that both set the engines up alike
	var observations []*observation
	for i := range jobs {
		found, err := jobs[i].count(c, &costs)
		if err != nil {
			return err
		}
		observations = append(observations, found...)
	}
	if c.AVX2 == nil { // this is the first run
		return c.Save()
	}
	costs = fit(costs, observations)
	return write(&costs,
		"is an estimate: costs256, scaled by the instructions that each engine runs with NEON and with AVX2")
}

// count records in c the instruction count and the estimate of each trial. In the second run, it returns an
// observation for each trial that the first run has counted too.
func (j *job) count(c *counter.Counter, costs *engine.Costs) (observations []*observation, err error) {
	const bytesCounted = 1 << 17 // a count has no noise to average out, and qemu is slow
	j.text = j.text[:bytesCounted]
	for i, trial := range j.plausibleTrials(costs) {
		set := trial.Build(costs)
		if set == nil {
			continue
		}
		name := j.nameOf(set)
		if _, taken := c.Own[name]; taken {
			name = fmt.Sprintf("%s, trial %d", name, i)
		}
		if err := c.Count(name, 1, func() { j.search(set) }); err != nil {
			return nil, err
		}
		searching, building := partsOf(trial, *costs)
		estimate := name + ", estimate"
		if c.Own[estimate] = sum(searching); c.AVX2[name] > 0 {
			observations = append(observations, &observation{
				name, c.AVX2[estimate] * c.Own[name] / c.AVX2[name], searching,
			})
		}
		if sum(building) > worthTiming { // building uses no SIMD, so its costs stay as they are
			observations = append(observations, &observation{name + ", building", sum(building), building})
		}
	}
	return observations, nil
}
