package model

import (
	"bytes"
	"cmp"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

var digests = flag.String("digests", "", "write the digest of each model file in this folder")

func TestEmbeddedDigestsAreThoseOfTheFiles(t *testing.T) {
	for name, embedded := range map[string]*Model{
		"dna": DNA(), "protein": Protein(), "english": English(), "default": Default(),
		"paper-dna": PaperDNA(), "paper-english": PaperEnglish(),
	} {
		file, err := os.ReadFile(filepath.Join(cmp.Or(*digests, "embedded"), name+".json"))
		require.NoError(t, err)
		loaded, err := Load(bytes.NewReader(file))
		require.NoError(t, err)
		if *digests != "" {
			path := filepath.Join(*digests, name+".digest")
			require.NoError(t, os.WriteFile(path, []byte(*loaded.content.digest), 0o666))
			continue
		}
		require.True(t, *loaded.content.digest == *embedded.content.digest, "%s: run scripts/models.sh", name)
		require.Equal(t, loaded.Spec(), embedded.Spec())
	}
}

func TestADigestRanksAsItsSpecDoes(t *testing.T) {
	random := searchtest.NewRandom(1)
	for _, m := range []*Model{DNA(), Default(), PaperEnglish()} {
		spec := m.Spec()
		for range 2000 {
			alphabet := searchtest.AllBytes[:1+random.IntN(1+random.IntN(30))]
			pattern := random.Text(alphabet, random.IntN(1<<random.IntN(12)))
			want := spec.Classes[spec.nearest(spec.Classify(pattern))].Ranking
			require.True(t, slices.Equal(want, slices.Collect(m.Ranking(pattern))), "%q", pattern)
		}
	}
}

func TestAnyFigureComesBackExactly(t *testing.T) {
	figures := []float64{0, 1, 0.08333, 1.234e-9, 65_536.5, 1.0 / 3, 1e-300, 1 << 32, math.MaxFloat64}
	var encoded []byte
	for _, x := range figures {
		encoded = appendFigure(encoded, x)
	}
	d := digest(encoded)
	for _, x := range figures {
		require.Equal(t, math.Float64bits(x), math.Float64bits(d.takeFigure()))
	}
	require.Empty(t, d)
}
