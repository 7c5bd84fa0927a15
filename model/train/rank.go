package train

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/entromatch/entromatch/model"
)

// group holds the trials, or measured patterns, of one class. The fields length and entropy are the numbers of
// its length class and its entropy class, both counted from 1.
type group struct {
	length, entropy int
	trials          []trial
}

// classify sorts trials into the classes that spec defines. It returns the groups that are not empty,
// ordered by length class and then by entropy class.
func classify(spec *model.Spec, trials []trial) (groups []group) {
	members := map[[2]int][]trial{}
	for _, t := range trials {
		entropyClass, lengthClass := spec.Classify(t.pattern)
		key := [2]int{lengthClass, entropyClass}
		members[key] = append(members[key], t)
	}
	keys := slices.SortedFunc(maps.Keys(members), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	for _, key := range keys {
		groups = append(groups, group{key[0], key[1], members[key]})
	}
	return groups
}

// fewestPatterns is the size below which the function pool merges a class into another. In a smaller class, one
// unusual pattern can decide the winner.
const fewestPatterns = 20

// pool merges each group of fewer than fewestPatterns trials into its nearest neighbour in the same
// length class, starting with the smallest groups. The merged class is then missing from the model, which
// uses the nearest class's ranking for it.
func pool(groups []group) []group {
	for size := 1; size < fewestPatterns; size++ {
		for i := 0; i < len(groups); i++ {
			if into := neighbour(groups, i); len(groups[i].trials) == size && into != nil {
				into.trials = append(into.trials, groups[i].trials...)
				groups = slices.Delete(groups, i, i+1)
				i--
			}
		}
	}
	return groups
}

// neighbour returns the group to merge groups[i] into, or nil if its length class has no other group. Of
// the two groups next to groups[i], it takes the one that is nearer in entropy, or the larger one if they
// are equally near.
func neighbour(groups []group, i int) (best *group) {
	distance := func(g *group) int { return max(g.entropy-groups[i].entropy, groups[i].entropy-g.entropy) }
	for _, j := range []int{i - 1, i + 1} {
		if j < 0 || j == len(groups) || groups[j].length != groups[i].length {
			continue
		}
		if g := &groups[j]; best == nil || cmp.Or(distance(g)-distance(best), len(best.trials)-len(g.trials)) < 0 {
			best = g
		}
	}
	return best
}

// rankClasses returns a class, with its ranking, for each group.
func rankClasses(groups []group, opts *Options) (classes []model.Class) {
	for _, g := range groups {
		classes = append(classes, model.Class{
			Length: g.length, Entropy: g.entropy, Patterns: len(g.trials), Ranking: rank(g.trials, opts),
		})
	}
	return classes
}

// rank returns the ranking of opts.Algorithms on the trials of one class, best first.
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
		ranking[a] = model.Rank{
			Algorithm: s.Name(), Ratio: fourDigits(ratios / n), PerByte: fourDigits(perByte / n), Quartiles: shares[a],
		}
	}
	sortRanking(ranking, opts.Rule)
	return ranking
}

// sortRanking sorts ranking by rule, best first. Algorithms that tie keep their order.
func sortRanking(ranking []model.Rank, rule model.Rule) {
	slices.SortStableFunc(ranking, func(a, b model.Rank) int {
		if rule == model.FirstQuartile {
			return cmp.Or(slices.Compare(b.Quartiles[:], a.Quartiles[:]), cmp.Compare(a.Ratio, b.Ratio))
		}
		return cmp.Compare(a.Ratio, b.Ratio)
	})
}

// quartileShares returns model.Rank.Quartiles for each algorithm. It pools the costs of all algorithms,
// sorts them, and finds the fraction of each algorithm's costs that falls in each quarter. If a run of
// equal costs crosses the boundary between two quarters, each of those costs is divided between the
// quarters in proportion.
func quartileShares(trials []trial, rule model.Rule) [][4]float64 {
	cost := func(t trial, a int) float64 {
		if rule == model.FirstQuartile {
			return t.costs[a] // the method of Paper pools raw counts, even from texts of different sizes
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
			// The costs that equal this one are pooled[cheaper:cheaperOrEqual]. The variables first and last
			// are those bounds multiplied by 4, so that the boundaries between the quarters are integers.
			cheaper, _ := slices.BinarySearch(pooled, cost(t, a))
			cheaperOrEqual, _ := slices.BinarySearch(pooled, math.Nextafter(cost(t, a), math.Inf(1)))
			first, last := 4*cheaper, 4*cheaperOrEqual
			for q := range shares[a] {
				inside := min(last, (q+1)*len(pooled)) - max(first, q*len(pooled))
				shares[a][q] += float64(max(inside, 0)) / float64(last-first)
			}
		}
		for q, count := range shares[a] {
			shares[a][q] = fourDigits(count / float64(len(trials)))
		}
	}
	return shares
}

// fourDigits rounds x to four significant digits. More digits would only be noise in a model file.
func fourDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 4, 64), 64)
	return rounded
}
