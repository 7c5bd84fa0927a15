package label

import (
	"fmt"
	"strconv"

	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/model/train"
)

// LengthClass returns the range of pattern lengths in a length class, such as "8-10". Classes count from 1.
func LengthClass(spec *model.Spec, class int) string {
	edges, shortest := spec.LengthEdges, 1
	if class > 1 {
		shortest = edges[class-2]
	}
	switch {
	case len(edges) == 0:
		return "any"
	case class > len(edges):
		return fmt.Sprintf("%d+", shortest)
	case edges[class-1] <= shortest+1:
		return strconv.Itoa(edges[class-1] - 1)
	}
	return fmt.Sprintf("%d-%d", shortest, edges[class-1]-1)
}

// EntropyClass returns the number of an entropy class and its range in bits, such as "3 (0.44-0.67)".
// Classes count from 1.
func EntropyClass(spec *model.Spec, class int) string {
	return fmt.Sprintf("%d (%s)", class, EntropyRange(spec, class))
}

// EntropyRange returns the range of an entropy class in bits, such as "0.44-0.67". Classes count from 1,
// and the last has no upper bound.
func EntropyRange(spec *model.Spec, class int) string {
	lowest := float64(class-1) * spec.Entropy.Width
	if class == spec.Entropy.Count {
		return fmt.Sprintf("%.2f+", lowest)
	}
	return fmt.Sprintf("%.2f-%.2f", lowest, lowest+spec.Entropy.Width)
}

// Quartiles returns the share of an algorithm's results in each quartile, in percent, such as "70/20/10/0".
// The quartiles are those of all algorithms' costs in the class, the cheapest first.
func Quartiles(rank model.Rank) string {
	q := rank.Quartiles
	return fmt.Sprintf("%.0f/%.0f/%.0f/%.0f", 100*q[0], 100*q[1], 100*q[2], 100*q[3])
}

// Agreements returns a table of how well the model and its validation agree in each class.
func Agreements(spec *model.Spec, v *train.Validation) [][]string {
	rows := [][]string{{"length", "entropy", "patterns", "similarity", "r", "model's best", "new best"}}
	for _, a := range v.Classes {
		rows = append(rows, []string{
			LengthClass(spec, a.New.Length), EntropyClass(spec, a.New.Entropy), strconv.Itoa(a.New.Patterns),
			fmt.Sprintf("%.3f", a.Similarity), fmt.Sprintf("%.3f", a.Pearson),
			a.Model.Ranking[0].Algorithm, a.New.Ranking[0].Algorithm,
		})
	}
	return rows
}

// Samples returns a table that compares the entropies of the training patterns and of the validation's
// patterns.
func Samples(spec *model.Spec, v *train.Validation) [][]string {
	row := func(name string, patterns int, e model.Entropies) []string {
		if len(e.Histogram) == 0 {
			return []string{name, strconv.Itoa(patterns), "not recorded", "not recorded"}
		}
		return []string{name, strconv.Itoa(patterns), Number(e.Mean), Number(e.StdDev)}
	}
	return [][]string{
		{"sample", "patterns", "mean entropy", "standard deviation"},
		row("model", spec.Training.Patterns, v.ModelEntropies), row("new", v.Patterns, v.NewEntropies),
	}
}

// Outcomes returns a table of how well each way to pick an algorithm did: by the model, by length alone, by
// entropy alone, and always the same algorithm.
func Outcomes(v *train.Validation) [][]string {
	row := func(name string, o train.Outcome) []string {
		return []string{name, Percent(o.Best), fmt.Sprintf("%.3f", o.Ratio)}
	}
	return [][]string{
		{"picking by", "is the best", "mean cost over the best"},
		row("the model", v.Pick), row("length alone", v.LengthAlone), row("entropy alone", v.EntropyAlone),
		row("always "+v.BestAlgorithm, v.BestSingle),
	}
}
