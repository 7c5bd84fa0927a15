package train

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/entromatch/entromatch/model"
)

// rankClasses ranks the algorithms in each class of spec that has trials.
func rankClasses(spec *model.Spec, trials []trial, opts *Options) []model.Class {
	members := map[[2]int][]trial{}
	for _, t := range trials {
		entropyClass, lengthClass := spec.Classify(t.pattern)
		key := [2]int{lengthClass, entropyClass}
		members[key] = append(members[key], t)
	}
	var classes []model.Class
	for _, key := range slices.SortedFunc(maps.Keys(members), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		classes = append(classes, model.Class{
			Length: key[0], Entropy: key[1], Patterns: len(members[key]), Ranking: rank(members[key], opts),
		})
	}
	return classes
}

func rank(trials []trial, opts *Options) []model.Rank {
	ranking := make([]model.Rank, len(opts.Algorithms))
	shares := quartileShares(trials, opts.Rule)
	for a, s := range opts.Algorithms {
		ratios, perByte := 0.0, 0.0
		for _, t := range trials {
			ratios += t.costs[a] / slices.Min(t.costs)
			perByte += t.costs[a] / float64(t.size)
		}
		n := float64(len(trials))
		ranking[a] = model.Rank{Algorithm: s.Name(), Ratio: tidy(ratios / n), PerByte: tidy(perByte / n), Quartiles: shares[a]}
	}
	sortRanking(ranking, opts.Rule)
	return ranking
}

// sortRanking leaves equal algorithms in the order given.
func sortRanking(ranking []model.Rank, rule model.Rule) {
	slices.SortStableFunc(ranking, func(a, b model.Rank) int {
		if rule == model.FirstQuartile {
			return cmp.Or(slices.Compare(b.Quartiles[:], a.Quartiles[:]), cmp.Compare(a.Ratio, b.Ratio))
		}
		return cmp.Compare(a.Ratio, b.Ratio)
	})
}

// quartileShares pools all algorithms' costs, and returns the share of each one's
// that falls in each quarter. Equal costs that span a cut share its two sides.
func quartileShares(trials []trial, rule model.Rule) [][4]float64 {
	cost := func(t trial, a int) float64 {
		if rule == model.FirstQuartile {
			return t.costs[a] // the paper pools raw counts, even from texts of different sizes
		}
		return t.costs[a] / float64(t.size)
	}
	shares := make([][4]float64, len(trials[0].costs))
	var pooled []float64
	for _, t := range trials {
		for a := range shares {
			pooled = append(pooled, cost(t, a))
		}
	}
	slices.Sort(pooled)
	for a := range shares {
		for _, t := range trials {
			// In quarters of a place, the equal costs lie from first to last.
			cheaper, _ := slices.BinarySearch(pooled, cost(t, a))
			notDearer, _ := slices.BinarySearch(pooled, math.Nextafter(cost(t, a), math.Inf(1)))
			first, last := 4*cheaper, 4*notDearer
			for q := range shares[a] {
				inside := min(last, (q+1)*len(pooled)) - max(first, q*len(pooled))
				shares[a][q] += float64(max(inside, 0)) / float64(last-first)
			}
		}
		for q, count := range shares[a] {
			shares[a][q] = tidy(count / float64(len(trials)))
		}
	}
	return shares
}

// tidy keeps four significant digits: more would be noise in the file.
func tidy(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 4, 64), 64)
	return rounded
}
