package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxClasses is the largest number of entropy classes in a model, and also the largest number of length
// classes.
const maxClasses = 64

// maxHistogram is the largest number of bins in Entropies.Histogram: one for each tenth of a bit from 0 to 8.
const maxHistogram = 81

// check returns an error for the first problem that it finds in s. The rest of the package relies on these
// checks, and indexes a digest, the binary form of a model, without further tests.
func (s *Spec) check() error {
	switch {
	case s.Entropy.Count < 1 || s.Entropy.Count > maxClasses:
		return fmt.Errorf("%d entropy classes, want 1 to %d", s.Entropy.Count, maxClasses)
	case !finiteNonNegative(s.Entropy.Width) || s.Entropy.Width == 0:
		return fmt.Errorf("entropy class width is %v, want a positive number", s.Entropy.Width)
	case len(s.LengthEdges) >= maxClasses:
		return fmt.Errorf("%d length classes, want at most %d", len(s.LengthEdges)+1, maxClasses)
	case len(s.Classes) == 0:
		return errors.New("no class has a ranking")
	}
	for i, edge := range s.LengthEdges {
		if edge < 1 || i > 0 && edge <= s.LengthEdges[i-1] {
			return fmt.Errorf("length edges %v are not positive and ascending", s.LengthEdges)
		}
	}
	seen := map[[2]int]bool{}
	for _, c := range s.Classes {
		key := [2]int{c.Entropy, c.Length}
		err := s.checkClass(c)
		if seen[key] {
			err = errors.New("listed twice")
		}
		if err != nil {
			return fmt.Errorf("entropy class %d, length class %d: %w", c.Entropy, c.Length, err)
		}
		seen[key] = true
	}
	return s.Training.check()
}

// checkClass returns an error unless c is one of the classes that s defines, and has a valid ranking.
func (s *Spec) checkClass(c Class) error {
	switch {
	case c.Entropy < 1 || c.Entropy > s.Entropy.Count || c.Length < 1 || c.Length > len(s.LengthEdges)+1:
		return fmt.Errorf("outside the model's %d by %d classes", s.Entropy.Count, len(s.LengthEdges)+1)
	case c.Patterns < 0:
		return fmt.Errorf("%d patterns", c.Patterns)
	case len(c.Ranking) == 0:
		return errors.New("the ranking is empty")
	}
	seen := make(map[string]bool, len(c.Ranking))
	for _, rank := range c.Ranking {
		name := rank.Algorithm
		switch {
		case name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
			return fmt.Errorf("%q is not an algorithm's name", name)
		case seen[name]:
			return fmt.Errorf("%q is ranked twice", name)
		case !finiteNonNegative(rank.Ratio) || !finiteNonNegative(rank.PerByte):
			return fmt.Errorf("%q has a cost that is negative or not finite", name)
		}
		for _, share := range rank.Quartiles {
			if !finiteNonNegative(share) || share > 1 {
				return fmt.Errorf("%q has a quartile share of %v, want 0 to 1", name, share)
			}
		}
		seen[name] = true
	}
	return nil
}

// check returns an error if the training record holds an impossible value. Every field may be left at its
// zero value.
func (t *Training) check() error {
	switch {
	case t.Rule != "" && t.Rule != MeanRatio && t.Rule != FirstQuartile:
		return fmt.Errorf("unknown rule %q, want %s or %s", t.Rule, MeanRatio, FirstQuartile)
	case t.Metric != "" && t.Metric != Comparisons && t.Metric != Time:
		return fmt.Errorf("unknown metric %q, want %s or %s", t.Metric, Comparisons, Time)
	case t.Draw != "" && t.Draw != Substrings && t.Draw != Random:
		return fmt.Errorf("unknown way to draw patterns %q, want %s or %s", t.Draw, Substrings, Random)
	case t.Patterns < 0 || t.Window < 0 || slices.ContainsFunc(t.Lengths, func(n int) bool { return n < 1 }):
		return errors.New("the training record has a negative count or a length below 1")
	case !finiteNonNegative(t.Entropies.Mean) || !finiteNonNegative(t.Entropies.StdDev) ||
		len(t.Entropies.Histogram) > maxHistogram ||
		slices.ContainsFunc(t.Entropies.Histogram, func(n int) bool { return n < 0 }):
		return errors.New("the training record's entropies are impossible")
	}
	return nil
}

func finiteNonNegative(x float64) bool { return x >= 0 && !math.IsInf(x, 0) }
