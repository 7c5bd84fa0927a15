package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// verifyCost fixes the unit of a cost table: every table is scaled so that Costs.Verify has this value.
const verifyCost = 20

// fit returns the costs for which the ratios of the measured times to the estimates are closest to 1,
// scaled to the unit of verifyCost. It prints how good the fit is.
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

// bestFactors returns the factor by which to multiply each cost. It iterates on logarithms, so that every
// observation has the same weight whatever its time, and no cost turns negative.
func bestFactors(observations []*observation) []float64 {
	const (
		steps = 3000
		// outlier caps the logarithm of an observation's error. A larger error has a cause that the
		// estimates do not model, so it must not have more influence on the fit.
		outlier = 0.3
		// inertia is the weight that draws each factor towards the median factor. It keeps a cost that few
		// observations depend on in proportion to the others.
		inertia = 0.1
	)
	factors := slices.Repeat([]float64{1}, len(observations[0].parts))
	for range steps {
		// For each cost, pull sums the observations' errors, weighted by the cost's share of each estimate.
		// The slice weight sums those shares.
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

// estimate returns the estimate of o's time if each cost is multiplied by its factor.
func (o *observation) estimate(factors []float64) (estimate float64) {
	for i, part := range o.parts {
		estimate += part * factors[i]
	}
	return estimate
}

// report prints how far the estimates are from the measured times.
func report(observations []*observation, factors []float64) {
	var misses []float64
	for _, o := range observations {
		ratio := o.nanoseconds / o.estimate(factors)
		if misses = append(misses, max(ratio, 1/ratio)); *verbose {
			fmt.Printf("%5.2f times the estimate, %8.3g ns: %s\n", ratio, o.nanoseconds, o.name)
		}
	}
	slices.Sort(misses)
	fmt.Printf("Of %d estimates, half are within a factor of %.2f, and nine in ten within %.2f.\n",
		len(misses), misses[len(misses)/2], misses[len(misses)*9/10])
}
