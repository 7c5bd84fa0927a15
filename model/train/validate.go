package train

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

// Validation is the result of [Validate]. It says how well a model predicts the best algorithm for new
// patterns.
type Validation struct {
	// Patterns is the number of new patterns that were drawn.
	Patterns int `json:"patterns"`
	// SeenText is true if the model was trained on one of the texts of the corpus, judging by their checksums.
	SeenText bool `json:"seen_text"`
	// ModelEntropies summarises the entropies of the training patterns, and NewEntropies those of the new
	// patterns. Compare them to see whether the two samples are alike.
	ModelEntropies model.Entropies `json:"model_entropies,omitzero"`
	NewEntropies   model.Entropies `json:"new_entropies"`
	// Classes has an entry for each class that has both a ranking in the model and some new patterns.
	Classes []Agreement `json:"classes"`

	// Pick is the outcome of using, for each pattern, the algorithm that the model ranks first.
	Pick Outcome `json:"pick"`
	// EntropyAlone is like Pick, but with the model's length classes merged, so that only entropy decides.
	// LengthAlone is like Pick, but with the entropy classes merged, so that only length decides.
	EntropyAlone Outcome `json:"entropy_alone"`
	LengthAlone  Outcome `json:"length_alone"`
	// BestSingle is the outcome of using BestAlgorithm for every pattern. BestAlgorithm is chosen with
	// hindsight: it is the algorithm with the lowest Ratio on the new patterns.
	BestSingle    Outcome `json:"best_single"`
	BestAlgorithm string  `json:"best_algorithm"`
}

// Agreement says how well the model and the new patterns agree in one class. It compares the
// [model.Rank.Quartiles] of all the algorithms.
type Agreement struct {
	// Model is the class as the model has it, and New is the same class as measured on the new patterns.
	Model model.Class `json:"model"`
	New   model.Class `json:"new"`
	// Similarity is 1 minus the root mean square of the differences between the quartile shares. It is 1
	// if the shares are the same.
	Similarity float64 `json:"similarity"`
	// Pearson is the correlation coefficient r of the quartile shares. It is 0 if all the shares of
	// Model, or all those of New, are equal.
	Pearson float64 `json:"pearson"`
}

// Outcome scores one way of picking an algorithm, by comparing each pick with the cheapest algorithm for
// the same pattern. A perfect score is 1 in both fields.
type Outcome struct {
	// Best is the fraction of the patterns for which no algorithm costs less than the one picked.
	Best float64 `json:"best"`
	// Ratio is the cost of the algorithm picked divided by the lowest cost, averaged over the patterns.
	Ratio float64 `json:"ratio"`
}

// Validate draws new patterns from corpus, measures m's algorithms on them as [Train] does, and compares
// the results with m's rankings.
//
// The classes, the rule and the list of algorithms come from the model. opts.Algorithms therefore needs
// to hold only those algorithms of the model that are not built in. The options Metric, Draw, Lengths and
// Window default to the values that the model was trained with.
func Validate(ctx context.Context, m *model.Model, corpus []Text, opts Options) (*Validation, error) {
	v, err := validate(ctx, m, corpus, opts)
	if err != nil {
		return nil, fmt.Errorf("train: %w", err)
	}
	return v, nil
}

func validate(ctx context.Context, m *model.Model, corpus []Text, opts Options) (*Validation, error) {
	if m == nil || len(m.Spec().Classes) == 0 {
		return nil, errors.New("there is no model to validate")
	}
	spec := m.Spec()
	if err := opts.completeFromModel(&spec, corpus); err != nil {
		return nil, err
	}
	trials := draw(corpus, &opts, validationStream)
	if opts.Even {
		trials = drawEvenly(corpus, &opts, spec.Entropy, validationStream)
	}
	if err := measure(ctx, trials, &opts); err != nil {
		return nil, err
	}

	v := &Validation{
		Patterns: len(trials), ModelEntropies: spec.Training.Entropies, NewEntropies: describeEntropies(trials),
		Classes: agreements(spec.Classes, rankClasses(classify(&spec, trials), &opts)),
	}
	for _, text := range corpus {
		sum := text.identity().SHA256
		v.SeenText = v.SeenText ||
			slices.ContainsFunc(spec.Training.Corpus, func(t model.Text) bool { return t.SHA256 == sum })
	}
	return v, v.fillOutcomes(m, trials, &opts)
}

// completeFromModel checks the options and fills in their defaults for validation. It takes the defaults
// from the training record of spec, and sets o.Algorithms to exactly the algorithms that spec ranks.
func (o *Options) completeFromModel(spec *model.Spec, corpus []Text) error {
	trained := spec.Training
	o.Rule = trained.Rule
	o.Metric = cmp.Or(o.Metric, trained.Metric)
	o.Draw = cmp.Or(o.Draw, trained.Draw)
	o.Window = cmp.Or(o.Window, trained.Window, WholeText) // a model records the whole text as 0
	if len(o.Lengths) == 0 {
		o.Lengths = trained.Lengths
	}
	known := slices.Concat(o.Algorithms, match.Algorithms())
	o.Algorithms = nil
	ranked := merge(spec.Classes, model.MeanRatio).Ranking
	// List the algorithms in the order that training uses, not in ranked order, so that ties break the
	// same way.
	for _, s := range known {
		if s == nil {
			continue
		}
		if i := indexOf(ranked, s.Name()); i >= 0 {
			o.Algorithms = append(o.Algorithms, s)
			ranked = slices.Delete(ranked, i, i+1)
		}
	}
	if len(ranked) > 0 {
		return fmt.Errorf("the model ranks %q, which is neither built in nor among the algorithms given",
			ranked[0].Algorithm)
	}
	if err := o.complete(corpus); err != nil {
		return err
	}
	asked := *spec
	asked.Training.Metric, asked.Training.Draw = o.Metric, o.Draw
	return checkShape(asked, o)
}

// agreements compares each measured class with the trained class of the same entropy and length. It skips
// a measured class that the model lacks. The result is never nil, so that its JSON is [] and not null.
func agreements(trained, measured []model.Class) []Agreement {
	all := []Agreement{}
	for _, fresh := range measured {
		i := slices.IndexFunc(trained, func(c model.Class) bool {
			return c.Entropy == fresh.Entropy && c.Length == fresh.Length
		})
		if i < 0 {
			continue
		}
		var before, after []float64
		for _, rank := range trained[i].Ranking {
			before = append(before, rank.Quartiles[:]...)
			after = append(after, fresh.Ranking[indexOf(fresh.Ranking, rank.Algorithm)].Quartiles[:]...)
		}
		a := Agreement{Model: trained[i], New: fresh}
		a.Similarity = fourDigits(1 - rootMeanSquareDifference(before, after))
		if r := correlation(before, after); !math.IsNaN(r) {
			a.Pearson = fourDigits(r)
		}
		all = append(all, a)
	}
	return all
}

// indexOf returns the position of the named algorithm in ranking, or -1 if it is not ranked.
func indexOf(ranking []model.Rank, algorithm string) int {
	return slices.IndexFunc(ranking, func(r model.Rank) bool { return r.Algorithm == algorithm })
}
