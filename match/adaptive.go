package match

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/single"
	"github.com/entromatch/entromatch/model"
)

// AdaptiveSearcher sends each pattern to the algorithm that a model ranks best for
// it. Its searches take linear time at worst, whatever the model: an algorithm that
// compares too much hands over to Two-Way.
type AdaptiveSearcher struct {
	model *model.Model
	extra []Searcher
}

// Adaptive returns a searcher that follows m, or model.Default() if m is nil.
// It is cheap enough to call for each search.
func Adaptive(m *model.Model) *AdaptiveSearcher { return &AdaptiveSearcher{model: m} }

// With returns a copy of a that also knows the given algorithms by their names,
// ahead of built-in ones of the same name. See [NewSearcher].
func (a *AdaptiveSearcher) With(searchers ...Searcher) *AdaptiveSearcher {
	extra := slices.DeleteFunc(slices.Concat(searchers, a.extra), func(s Searcher) bool { return s == nil })
	return &AdaptiveSearcher{model: a.model, extra: extra}
}

// Name returns "adaptive".
func (a *AdaptiveSearcher) Name() string { return "adaptive" }

// Choose returns the best-ranked algorithm for pattern that this build knows and
// this CPU runs natively, or the widest vector filter if the model ranks none.
//
// The kernels are the vec, vgram and masks algorithms, and qgram. Any other waits for each shift, so
// it can compare a little less and take several times as long. If the model counts comparisons, Choose
// therefore prefers a kernel that makes under twice as many. It prefers any kernel if the model's
// winner is one that needs vectors that the CPU lacks.
func (a *AdaptiveSearcher) Choose(pattern []byte) Searcher {
	m := a.model
	if m == nil {
		m = model.Default()
	}
	var scalar *catalog.Algorithm
	reach := 0.0 // a kernel whose ratio is below this beats the scalar algorithm
	for rank := range m.Ranking(pattern) {
		if scalar != nil && rank.Ratio >= reach {
			break
		}
		found := catalog.ByName(rank.Algorithm)
		isKernel := found != nil && found.Tuned() && found.Native()
		for _, s := range a.extra {
			if s.Name() == rank.Algorithm && (scalar == nil || isKernel || math.IsInf(reach, 1)) {
				return s
			}
		}
		switch {
		case found == nil:
		case isKernel:
			return algorithm{found}
		case found.Tuned() && scalar == nil:
			reach = math.Inf(1)
		case found.Native() && scalar == nil:
			scalar = found
			if m.Metric() == model.Comparisons {
				reach = max(reach, 2*rank.Ratio)
			}
		}
	}
	if scalar != nil {
		return algorithm{scalar}
	}
	return algorithm{catalog.WidestFilter()}
}

// Compile compiles pattern for the algorithm that Choose returns. If that is a kernel,
// the Pattern takes short texts and early hits without setting it up.
func (a *AdaptiveSearcher) Compile(pattern []byte, opts ...Option) *Pattern {
	chosen, p := a.Choose(pattern), new(Pattern)
	if builtin, ok := chosen.(algorithm); ok {
		p.inner.CompileChosen(builtin.algorithm, pattern, gather(opts).Options)
	} else {
		p.inner.CompileLinear(&chosen.Compile(pattern, opts...).inner)
	}
	return p
}

// FindAll returns the offset of every occurrence of pattern in text.
//
// Classifying and compiling a pattern takes as long as searching tens of kilobytes. So FindAll starts with a kernel that
// needs neither, and consults the model only for a text that is long enough, or has enough candidates, to repay that.
// It always does if With has added algorithms.
func (a *AdaptiveSearcher) FindAll(text, pattern []byte) []int {
	if len(a.extra) > 0 {
		return a.Compile(pattern).FindAll(text)
	}
	if len(text) < single.BusyText { // most short texts have no hit, and Index tells that in the fewest calls
		if first := single.Index(text, pattern); first >= 0 {
			return single.FindAllFrom(text, pattern, first)
		}
		return nil
	}
	offsets, next := single.FindAll(text, pattern)
	if next == kernel.Finished {
		return offsets
	}
	return trimmed(a.Compile(pattern).inner.AppendFrom(offsets, text, next))
}
