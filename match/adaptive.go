package match

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/single"
	"github.com/entromatch/entromatch/model"
)

// AdaptiveSearcher is a [Searcher] that picks an algorithm for each pattern: the one that a [model.Model]
// ranks best for the pattern's length and entropy.
//
// Its searches take linear time in the worst case, whatever the model. If the chosen algorithm makes too
// many comparisons, the Two-Way algorithm takes over the search.
type AdaptiveSearcher struct {
	model *model.Model // nil stands for model.Default()
	extra []Searcher   // the algorithms that With has added, those of the latest call first
}

// Adaptive returns a searcher that picks algorithms by the model m, or by [model.Default] if m is nil. It
// is cheap enough to call for each search.
func Adaptive(m *model.Model) *AdaptiveSearcher { return &AdaptiveSearcher{model: m} }

// With returns a copy of a that can also pick the given algorithms, which [NewSearcher] makes. The model
// must rank an algorithm by its name for it to be picked. A given algorithm takes precedence over a
// built-in one of the same name.
func (a *AdaptiveSearcher) With(searchers ...Searcher) *AdaptiveSearcher {
	extra := slices.DeleteFunc(slices.Concat(searchers, a.extra), func(s Searcher) bool { return s == nil })
	return &AdaptiveSearcher{model: a.model, extra: extra}
}

// Name returns "adaptive".
func (a *AdaptiveSearcher) Name() string { return "adaptive" }

// Choose returns the best-ranked algorithm for pattern that this build knows and this CPU runs natively.
// If the model ranks no such algorithm, Choose returns the widest vector filter that the CPU runs:
// [Vec512], [Vec256], [Vec128] or [Vec64].
//
// Choose favours the algorithms that run on kernels: inner loops that test many windows, or places where a
// hit could start, in one step. Those algorithms are the vec, vgram and masks families and qgram.
//
// Every other algorithm is scalar: it cannot load the next window until it has computed a shift. A
// scalar algorithm can therefore make slightly fewer comparisons than a kernel and still take several
// times as long. So Choose passes over the best scalar algorithm in two cases:
//   - The model counts comparisons, and ranks a kernel that makes fewer than twice as many.
//   - A kernel ranks higher, but needs SIMD instructions that the CPU lacks. Choose then takes the
//     best-ranked kernel that the CPU does run, if the model has one.
func (a *AdaptiveSearcher) Choose(pattern []byte) Searcher {
	m := a.model
	if m == nil {
		m = model.Default()
	}
	var scalar *catalog.Algorithm // the best-ranked scalar algorithm that runs natively, once one is found
	ratioLimit := 0.0             // a kernel whose Rank.Ratio is below this is preferred to that algorithm
	for rank := range m.Ranking(pattern) {
		if scalar != nil && rank.Ratio >= ratioLimit {
			break
		}
		found := catalog.ByName(rank.Algorithm)
		isKernel := found != nil && found.Tuned() && found.Native()
		for _, s := range a.extra {
			if s.Name() == rank.Algorithm && (scalar == nil || isKernel || math.IsInf(ratioLimit, 1)) {
				return s
			}
		}
		switch {
		case found == nil: // a name that this build does not know is skipped
		case isKernel:
			return algorithm{found}
		case found.Tuned() && scalar == nil: // a kernel that this CPU cannot run natively
			ratioLimit = math.Inf(1)
		case found.Native() && scalar == nil:
			scalar = found
			if m.Metric() == model.Comparisons {
				ratioLimit = max(ratioLimit, 2*rank.Ratio)
			}
		}
	}
	if scalar != nil {
		return algorithm{scalar}
	}
	return algorithm{catalog.WidestFilter()}
}

// Compile compiles pattern for the algorithm that [AdaptiveSearcher.Choose] returns.
//
// If that algorithm runs on kernels, the Pattern also gets a shortcut, which searches short texts and
// finds early hits without the cost of starting the algorithm.
func (a *AdaptiveSearcher) Compile(pattern []byte, opts ...Option) *Pattern {
	chosen, p := a.Choose(pattern), new(Pattern)
	if builtin, ok := chosen.(algorithm); ok {
		p.inner.CompileChosen(builtin.algorithm, pattern, gather(opts).Options)
	} else {
		p.inner.CompileLinear(&chosen.Compile(pattern, opts...).inner)
	}
	return p
}

// FindAll returns the offset of every occurrence of pattern in text, or nil if there is none. It is meant
// for a pattern that is used once, where you would otherwise call [bytes.Index] in a loop.
//
// Classifying and compiling a pattern takes as long as searching tens of kilobytes. So FindAll starts
// with a kernel that needs neither step. It consults the model only if the text is long enough, or has
// enough candidate windows, to repay that cost. If [AdaptiveSearcher.With] has added algorithms, FindAll
// always consults the model.
func (a *AdaptiveSearcher) FindAll(text, pattern []byte) []int {
	if len(a.extra) > 0 {
		return a.Compile(pattern).FindAll(text)
	}
	if len(text) < single.BusyText {
		// Most short texts have no hit, and Index finds that out with the fewest function calls.
		if first := single.Index(text, pattern); first >= 0 {
			return single.FindAllFrom(text, pattern, first)
		}
		return nil
	}
	offsets, next := single.FindAll(text, pattern)
	if next == kernel.Finished {
		return offsets
	}
	// The text is worth compiling the pattern for. The variable next is the first offset that has not been
	// searched.
	return trimCapacity(a.Compile(pattern).inner.AppendFrom(offsets, text, next))
}
