// Package model holds rankings of string matching algorithms as data. A [Model] sorts patterns into
// classes by their Shannon entropy and their length, and ranks the algorithms within each class. The
// function match.Adaptive uses a model to pick an algorithm for each pattern.
//
// [Default], [DNA], [Protein] and [English] return trained models that are embedded in the package.
// [PaperDNA] and [PaperEnglish] return the rankings of a published paper. Package train builds a model
// from texts of your own.
//
// [Model.Ranking] gives the ranking for one pattern. [Model.Spec] gives the whole content of a model as a
// [Spec], and [New] makes a model from a Spec. [Model.Save] and [Load] write and read a model as JSON.
package model

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/entropy"
)

// Model ranks search algorithms for each class of patterns. It is immutable, and safe for concurrent use.
// Its zero value ranks nothing.
type Model struct{ content *content }

// content holds a model in two forms: the binary digest (digest.go), which Ranking reads, and the Spec.
type content struct {
	// digest is a pointer so that the linker can initialise an embedded model, with no code run at start-up.
	digest *string
	expand sync.Once // guards the decoding of spec from digest
	spec   *Spec     // nil in an embedded model until it is first needed
}

// spec returns the model's own Spec, which the caller must not modify. For an embedded model, the first
// call decodes the Spec from the digest.
func (m *Model) spec() *Spec {
	c := m.content
	if c == nil {
		return new(Spec)
	}
	c.expand.Do(func() {
		if c.spec == nil {
			c.spec = digest(*c.digest).spec()
		}
	})
	return c.spec
}

// New returns a model that holds a copy of spec. It returns an error if spec is not valid, for example if
// it has no classes, a class is out of range, or an algorithm is ranked twice in one class.
func New(spec Spec) (*Model, error) {
	if err := spec.check(); err != nil {
		return nil, fmt.Errorf("model: %w", err)
	}
	spec = spec.clone()
	ready := string(newDigest(&spec))
	return &Model{&content{digest: &ready, spec: &spec}}, nil
}

// nearest returns the index in s.Classes of the class that is closest to the given entropy class and
// length class. A difference in length outweighs any difference in entropy, because length has more
// effect on which algorithm wins. Of two equally close classes, nearest takes the one with more patterns.
func (s *Spec) nearest(entropyClass, lengthClass int) int {
	distance := func(c Class) int {
		return max(c.Length-lengthClass, lengthClass-c.Length)*maxClasses +
			max(c.Entropy-entropyClass, entropyClass-c.Entropy)
	}
	best := 0
	for i, c := range s.Classes {
		if d := distance(c) - distance(s.Classes[best]); d < 0 || d == 0 && c.Patterns > s.Classes[best].Patterns {
			best = i
		}
	}
	return best
}

// clone returns a deep copy of s. Its LengthEdges is never nil, so that it is saved as [] and not as null.
func (s *Spec) clone() Spec {
	c := *s
	c.Training.Lengths = slices.Clone(s.Training.Lengths)
	c.Training.Corpus = slices.Clone(s.Training.Corpus)
	c.Training.Entropies.Histogram = slices.Clone(s.Training.Entropies.Histogram)
	c.LengthEdges = append([]int{}, s.LengthEdges...)
	c.Classes = slices.Clone(s.Classes)
	for i := range c.Classes {
		c.Classes[i].Ranking = slices.Clone(c.Classes[i].Ranking)
	}
	return c
}

// Spec returns a deep copy of the model's content, which the caller may modify.
func (m *Model) Spec() Spec { return m.spec().clone() }

// Metric returns what the model's costs are measured in. It returns [Comparisons] if the model does not say.
func (m *Model) Metric() Metric {
	if m.content != nil && digest(*m.content.digest).number(0) == 1 { // word 0 of a digest is 1 for Time
		return Time
	}
	return Comparisons
}

// Classify returns the entropy class and the length class of pattern. Both are numbered from 1.
func (s *Spec) Classify(pattern []byte) (entropyClass, lengthClass int) {
	shorter, _ := slices.BinarySearch(s.LengthEdges, len(pattern)+1)
	return s.Entropy.Of(entropy.Shannon(pattern)), shorter + 1
}

// Ranking returns an iterator over the algorithms that the model ranks for pattern, best first. If the
// model has no ranking for the pattern's class, Ranking uses the nearest class that has one: nearest by
// length first, and then by entropy.
func (m *Model) Ranking(pattern []byte) iter.Seq[Rank] {
	return func(yield func(Rank) bool) {
		if m.content == nil {
			return
		}
		var rank Rank
		for ranking := digest(*m.content.digest).rankingOf(pattern); ranking.takeRank(&rank); {
			if !yield(rank) {
				return
			}
		}
	}
}
