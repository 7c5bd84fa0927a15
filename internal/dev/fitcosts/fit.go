package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// verifyCost is the unit of a table.
const verifyCost = 20

// fit returns the costs whose estimates are closest to the times, as ratios.
func fit(costs engine.Costs, observations []*observation) engine.Costs {
	factors := bestFactors(observations)
	report(observations, factors)
	_, values := fieldsOf(&costs)
	for i, value := range values {
		*value *= factors[i]
	}
	unit := costs.Verify / verifyCost
	for _, value := range values {
		*value /= unit
	}
	return costs
}

// bestFactors returns what to multiply each cost by. It works on logarithms, so that every case counts alike, and no cost turns negative.
func bestFactors(observations []*observation) []float64 {
	const (
		steps = 3000
		// A case that is off by more than this logarithm has a cause that no estimate knows, and pulls no harder for it.
		outlier = 0.3
		// inertia keeps a cost that few cases depend on in proportion to the others.
		inertia = 0.1
	)
	factors := slices.Repeat([]float64{1}, len(observations[0].parts))
	for range steps {
		pull, weight := make([]float64, len(factors)), make([]float64, len(factors))
		for _, o := range observations {
			estimate := o.estimate(factors)
			miss := min(max(math.Log(o.nanoseconds/estimate), -outlier), outlier)
			for i, part := range o.parts {
				share := part * factors[i] / estimate
				pull[i], weight[i] = pull[i]+share*miss, weight[i]+share
			}
		}
		median := slices.Sorted(slices.Values(factors))[len(factors)/2]
		for i := range factors {
			factors[i] *= math.Exp((pull[i] + inertia*math.Log(median/factors[i])) / (weight[i] + inertia))
		}
	}
	return factors
}

func (o *observation) estimate(factors []float64) (estimate float64) {
	for i, part := range o.parts {
		estimate += part * factors[i]
	}
	return estimate
}

func report(observations []*observation, factors []float64) {
	var misses []float64
	for _, o := range observations {
		ratio := o.nanoseconds / o.estimate(factors)
		if misses = append(misses, max(ratio, 1/ratio)); *verbose {
			fmt.Printf("%5.2f times the estimate, %8.3g ns: %s\n", ratio, o.nanoseconds, o.name)
		}
	}
	slices.Sort(misses)
	fmt.Printf("Of %d estimates, half are within a factor of %.2f, and nine in ten within %.2f.\n", len(misses), misses[len(misses)/2], misses[len(misses)*9/10])
}
