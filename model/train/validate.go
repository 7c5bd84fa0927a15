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

// Validation says how well a model holds on new patterns.
type Validation struct {
	Patterns int `json:"patterns"`
	// SeenText is true if a text of the corpus is one that the model was trained on.
	SeenText bool `json:"seen_text"`
	// ModelEntropies and NewEntropies show whether the two samples are alike.
	ModelEntropies model.Entropies `json:"model_entropies,omitzero"`
	NewEntropies   model.Entropies `json:"new_entropies"`
	// Classes has each class that both the model and the new patterns fill.
	Classes []Agreement `json:"classes"`

	// Pick is the outcome of taking the first algorithm of the model's ranking.
	Pick Outcome `json:"pick"`
	// EntropyAlone and LengthAlone are that of the model with its length classes,
	// or its entropy classes, merged.
	EntropyAlone Outcome `json:"entropy_alone"`
	LengthAlone  Outcome `json:"length_alone"`
	// BestSingle is that of always taking BestAlgorithm, chosen with hindsight.
	BestSingle    Outcome `json:"best_single"`
	BestAlgorithm string  `json:"best_algorithm"`
}

// Agreement compares one class's quartile shares in the model and in the new sample.
type Agreement struct {
	Model model.Class `json:"model"`
	New   model.Class `json:"new"`
	// Similarity is 1 less the root mean square of the differences.
	Similarity float64 `json:"similarity"`
	// Pearson is the correlation r, or 0 if one side's shares are all equal.
	Pearson float64 `json:"pearson"`
}

// Outcome judges a way of picking algorithms against the best one for each pattern.
type Outcome struct {
	// Best is the share of patterns for which no algorithm costs less than the pick.
	Best float64 `json:"best"`
	// Ratio is the mean of the pick's cost over the best algorithm's.
	Ratio float64 `json:"ratio"`
}

// Validate repeats m's training on new patterns from corpus, and compares the results.
//
// The classes, the rule and the algorithms are the model's: opts.Algorithms need
// only hold those that are not built in. Metric, Draw, Lengths and Window default
// to the model's too.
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
	if err := opts.follow(&spec, corpus); err != nil {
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
		v.SeenText = v.SeenText || slices.ContainsFunc(spec.Training.Corpus, func(t model.Text) bool { return t.SHA256 == sum })
	}
	return v, v.judge(m, trials, &opts)
}

// follow completes the options from what the model records.
func (o *Options) follow(spec *model.Spec, corpus []Text) error {
	trained := spec.Training
	o.Rule = trained.Rule
	o.Metric = cmp.Or(o.Metric, trained.Metric)
	o.Draw = cmp.Or(o.Draw, trained.Draw)
	o.Window = cmp.Or(o.Window, trained.Window, WholeText)
	if len(o.Lengths) == 0 {
		o.Lengths = trained.Lengths
	}
	known := slices.Concat(o.Algorithms, match.Algorithms())
	o.Algorithms = nil
	ranked := merge(spec.Classes, model.MeanRatio).Ranking
	// In the order of training, so that ties fall the same way.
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
		return fmt.Errorf("the model ranks %q, which is neither built in nor among the algorithms given", ranked[0].Algorithm)
	}
	if err := o.complete(corpus); err != nil {
		return err
	}
	asked := *spec
	asked.Training.Metric, asked.Training.Draw = o.Metric, o.Draw
	return checkShape(asked, o)
}

func agreements(trained, measured []model.Class) []Agreement {
	all := []Agreement{}
	for _, fresh := range measured {
		i := slices.IndexFunc(trained, func(c model.Class) bool { return c.Entropy == fresh.Entropy && c.Length == fresh.Length })
		if i < 0 {
			continue
		}
		var before, after []float64
		for _, rank := range trained[i].Ranking {
			before = append(before, rank.Quartiles[:]...)
			after = append(after, fresh.Ranking[indexOf(fresh.Ranking, rank.Algorithm)].Quartiles[:]...)
		}
		a := Agreement{Model: trained[i], New: fresh}
		a.Similarity = tidy(1 - rootMeanSquareDifference(before, after))
		if r := correlation(before, after); !math.IsNaN(r) {
			a.Pearson = tidy(r)
		}
		all = append(all, a)
	}
	return all
}

func indexOf(ranking []model.Rank, algorithm string) int {
	return slices.IndexFunc(ranking, func(r model.Rank) bool { return r.Algorithm == algorithm })
}
