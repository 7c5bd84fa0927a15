// Package model holds rankings of search algorithms as data. A model cuts
// patterns into classes by entropy and length, and ranks the algorithms in each.
// Package train builds models, and match.Adaptive searches with them.
package model

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/entropy"
)

// Model is immutable, and safe for concurrent use. Its zero value ranks nothing.
type Model struct{ content *content }

// content points to its digest, so that the linker can lay out an embedded model whole.
type content struct {
	digest *string
	expand sync.Once
	spec   *Spec // nil in an embedded model until it is first needed
}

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

// New checks spec and returns a model with a copy of it.
func New(spec Spec) (*Model, error) {
	if err := spec.check(); err != nil {
		return nil, fmt.Errorf("model: %w", err)
	}
	spec = spec.clone()
	ready := string(newDigest(&spec))
	return &Model{&content{digest: &ready, spec: &spec}}, nil
}

// nearest prefers the same length to the same entropy, as length decides more.
// Between two equally near classes it takes the one with more patterns.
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

// Spec returns a copy of the model's content.
func (m *Model) Spec() Spec { return m.spec().clone() }

// Metric returns what the model's costs are measured in.
func (m *Model) Metric() Metric {
	if m.content != nil && digest(*m.content.digest).number(0) == 1 {
		return Time
	}
	return Comparisons
}

// Classify returns the pattern's entropy class and length class, each from 1.
func (s *Spec) Classify(pattern []byte) (entropyClass, lengthClass int) {
	shorter, _ := slices.BinarySearch(s.LengthEdges, len(pattern)+1)
	return s.Entropy.Of(entropy.Shannon(pattern)), shorter + 1
}

// Ranking yields the ranking of the pattern's class, the best algorithm first.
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
