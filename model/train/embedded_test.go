package train

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/searchtest"
	"github.com/entromatch/entromatch/model"
)

// Training a whole model takes most of a minute, but a class depends on its own patterns alone.
func TestSmallClassesOfTheEmbeddedModelsMatchThePresentCounts(t *testing.T) {
	const small = 50
	for _, m := range []*model.Model{model.DNA(), model.Protein(), model.English()} {
		spec := m.Spec()
		var corpus []Text
		for _, recorded := range spec.Training.Corpus {
			text := Text{Name: recorded.Name, Bytes: searchtest.Corpus(t, recorded.Name)}
			require.Equal(t, recorded, text.identity())
			corpus = append(corpus, text)
		}
		opts := Options{Seed: spec.Training.Seed}
		require.NoError(t, opts.complete(corpus))

		want := slices.DeleteFunc(spec.Classes, func(c model.Class) bool { return c.Patterns > small })
		trials := slices.DeleteFunc(draw(corpus, &opts, trainingStream), func(t trial) bool {
			entropy, length := spec.Classify(t.pattern)
			return !slices.ContainsFunc(want, func(c model.Class) bool { return c.Entropy == entropy && c.Length == length })
		})
		require.NotEmpty(t, want)
		require.NoError(t, measure(t.Context(), trials, &opts))
		require.Equal(t, want, rankClasses(&spec, trials, &opts), "%s: run scripts/models.sh", spec.Name)
	}
}
