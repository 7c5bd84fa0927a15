package train

import (
	"slices"

	"github.com/entromatch/entromatch/model"
)

// fillOutcomes sets v.Pick, v.EntropyAlone, v.LengthAlone, v.BestSingle and v.BestAlgorithm from the measured trials.
func (v *Validation) fillOutcomes(m *model.Model, trials []trial, opts *Options) error {
	byEntropy, byLength := m.Spec(), m.Spec()
	byEntropy.LengthEdges = nil
	byEntropy.Classes = mergeBy(byEntropy.Classes, opts.Rule, func(c *model.Class) { c.Length = 1 })
	byLength.Entropy.Count = 1
	byLength.Classes = mergeBy(byLength.Classes, opts.Rule, func(c *model.Class) { c.Entropy = 1 })

	column := map[string]int{} // the index in trial.costs of each algorithm
	for i, s := range opts.Algorithms {
		column[s.Name()] = i
		single := outcomeOf(trials, func([]byte) int { return i })
		if i == 0 || single.Ratio < v.BestSingle.Ratio {
			v.BestSingle = single
			v.BestAlgorithm = s.Name()
		}
	}
	specs := map[*Outcome]model.Spec{&v.Pick: m.Spec(), &v.EntropyAlone: byEntropy, &v.LengthAlone: byLength}
	for outcome, spec := range specs {
		picker, err := model.New(spec)
		if err != nil {
			return err
		}
		*outcome = outcomeOf(trials, func(pattern []byte) int {
			return column[slices.Collect(picker.Ranking(pattern))[0].Algorithm]
		})
	}
	return nil
}

// outcomeOf scores a way of picking algorithms. The function pick returns the index in trial.costs of the
// algorithm to use for a pattern.
func outcomeOf(trials []trial, pick func(pattern []byte) int) Outcome {
	var sum Outcome
	for _, t := range trials {
		ratio := t.costs[pick(t.pattern)] / slices.Min(t.costs)
		sum.Ratio += ratio
		if ratio == 1 {
			sum.Best++
		}
	}
	n := float64(len(trials))
	return Outcome{Best: fourDigits(sum.Best / n), Ratio: fourDigits(sum.Ratio / n)}
}

// mergeBy applies the function renumber to a copy of each class, and merges the classes that then have the same
// entropy class and length class.
func mergeBy(classes []model.Class, rule model.Rule, renumber func(*model.Class)) (merged []model.Class) {
	var groups [][]model.Class
	for _, c := range classes {
		renumber(&c)
		i := slices.IndexFunc(groups, func(g []model.Class) bool {
			return g[0].Entropy == c.Entropy && g[0].Length == c.Length
		})
		if i < 0 {
			i = len(groups)
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], c)
	}
	for _, group := range groups {
		merged = append(merged, merge(group, rule))
	}
	return merged
}

// merge combines classes into one class, ranked by rule. Each algorithm's Ratio and Quartiles are the
// means over the classes that rank it, weighted by their numbers of patterns. PerByte is left at 0.
func merge(classes []model.Class, rule model.Rule) model.Class {
	merged := model.Class{Entropy: classes[0].Entropy, Length: classes[0].Length}
	var weights []float64 // for each entry of merged.Ranking, the total weight in its running means
	for _, c := range classes {
		merged.Patterns += c.Patterns
		for _, rank := range c.Ranking {
			i := indexOf(merged.Ranking, rank.Algorithm)
			if i < 0 {
				i = len(weights)
				weights = append(weights, 0)
				merged.Ranking = append(merged.Ranking, model.Rank{Algorithm: rank.Algorithm})
			}
			weight := float64(max(c.Patterns, 1))
			weights[i] += weight
			mean, step := &merged.Ranking[i], weight/weights[i]
			mean.Ratio += (rank.Ratio - mean.Ratio) * step
			for q, share := range rank.Quartiles {
				mean.Quartiles[q] = min(mean.Quartiles[q]+(share-mean.Quartiles[q])*step, 1)
			}
		}
	}
	sortRanking(merged.Ranking, rule)
	return merged
}
