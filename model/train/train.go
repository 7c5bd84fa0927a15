// Package train builds a [model.Model] from a corpus of texts, and validates a model on texts that it has
// not seen.
//
// [Train] works in four steps, which [Options] controls:
//  1. It draws patterns from the corpus.
//  2. It searches for each pattern with every algorithm, and measures the cost.
//  3. It sorts the patterns into classes by entropy and length.
//  4. It ranks the algorithms in each class.
//
// [Validate] repeats the measurements on new patterns, and reports in a [Validation] how good the model's
// choices are.
//
// By default the cost is the number of comparisons. The same corpus and options then give the same model
// on any machine.
package train

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/model"
)

// Text is one text of a corpus, such as a genome or a book. A model records its Name, its size and a
// checksum, but not its Bytes.
type Text struct {
	Name  string
	Bytes []byte
}

// identity returns the record by which a model identifies t.
func (t Text) identity() model.Text {
	sum := sha256.Sum256(t.Bytes)
	return model.Text{Name: t.Name, Bytes: int64(len(t.Bytes)), SHA256: hex.EncodeToString(sum[:])}
}

// Train builds a model from corpus. Each text contributes an equal share of the patterns of every length
// that fits in it. With opts.Even, that holds within each entropy class. Train uses all cores, unless
// opts.Metric is [model.Time].
//
// Train returns an error if the corpus or the options are not valid, or if two algorithms find different
// numbers of hits. If ctx ends first, Train returns an error that wraps the context's cause.
func Train(ctx context.Context, corpus []Text, opts Options) (*model.Model, error) {
	spec, err := trainSpec(ctx, corpus, opts)
	if err != nil {
		return nil, fmt.Errorf("train: %w", err)
	}
	return model.New(spec)
}

// trainSpec does the work of Train, and returns the content of the model.
func trainSpec(ctx context.Context, corpus []Text, opts Options) (model.Spec, error) {
	if err := opts.complete(corpus); err != nil {
		return model.Spec{}, err
	}
	trials := draw(corpus, &opts, trainingStream)
	classes := fitClasses(trials, opts.Entropy)
	if opts.Even { // the first draw then serves only to fit the classes
		trials = drawEvenly(corpus, &opts, classes, trainingStream)
	}
	spec := model.Spec{
		Name:    opts.Name,
		Entropy: classes,
		Training: model.Training{
			Rule: opts.Rule, Metric: opts.Metric, Draw: opts.Draw, Seed: opts.Seed,
			Patterns: opts.Patterns, Lengths: opts.Lengths, Window: max(opts.Window, 0),
			Entropies: describeEntropies(trials),
		},
	}
	if !opts.IgnoreLength {
		spec.LengthEdges = opts.Lengths[1:]
	}
	for _, text := range corpus {
		spec.Training.Corpus = append(spec.Training.Corpus, text.identity())
	}
	if err := checkShape(spec, &opts); err != nil {
		return model.Spec{}, err
	}
	if err := measure(ctx, trials, &opts); err != nil {
		return model.Spec{}, err
	}
	groups := classify(&spec, trials)
	if opts.Rule == model.MeanRatio { // FirstQuartile ranks every class, however few patterns it has
		groups = pool(groups)
	}
	spec.Classes = rankClasses(groups, &opts)
	return spec, nil
}

// checkShape returns the error that model.New would give for the finished spec, such as an algorithm that is
// listed twice. It tries spec with a placeholder ranking, so that bad options fail before the slow measuring.
func checkShape(spec model.Spec, opts *Options) error {
	class := model.Class{Entropy: 1, Length: 1}
	for _, s := range opts.Algorithms {
		class.Ranking = append(class.Ranking, model.Rank{Algorithm: s.Name()})
	}
	spec.Classes = []model.Class{class}
	_, err := model.New(spec)
	return err
}

// fitClasses returns the parameter wanted, with each field that is 0 fitted to the entropies of the trials.
func fitClasses(trials []trial, wanted entropy.Classes) entropy.Classes {
	sample := make([]float64, len(trials))
	for i, t := range trials {
		sample[i] = t.entropy
	}
	fitted := entropy.Fit(sample, wanted.Count)
	if wanted.Width == 0 {
		return fitted
	}
	if wanted.Count == 0 {
		// Use as many classes of the wanted width as it takes to reach the highest entropy. Entropies are
		// rounded to hundredths of a bit, so subtracting 0.01 keeps an entropy that lies exactly on a boundary
		// from getting a class of its own.
		unbounded := entropy.Classes{Count: 1 << 20, Width: wanted.Width}
		wanted.Count = unbounded.Of(fitted.Width*float64(fitted.Count) - 0.01)
	}
	return wanted
}
