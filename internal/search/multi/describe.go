package multi

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Pass describes one engine's run over the text.
type Pass struct {
	// Engine is the name of the engine. Detail describes its parameters, if it has any.
	Engine, Detail string
	// Patterns is the number of patterns. Shortest and Longest are their extreme lengths.
	Patterns, Shortest, Longest int
	// These summarise the patterns' entropies, in bits. For nucleotides, a pattern's entropy is that of its
	// least complex stretch. Otherwise it is the Shannon entropy of its bytes.
	LowestEntropy, MeanEntropy, HighestEntropy float64
	// Cost is the estimated nanoseconds to search a byte of text, without the time to build the engine.
	Cost float64
}

// Plan returns the passes in the order in which they run.
func (s *Set) Plan() (plan []Pass) {
	alphabet := engine.NewAlphabet(&s.patterns)
	for _, pass := range s.passes {
		p := Pass{
			Engine: pass.Name, Detail: pass.Detail, Cost: pass.Cost - pass.Building,
			Patterns: len(pass.IDs), Shortest: math.MaxInt, Longest: s.patterns.LongestOf(pass.IDs),
			LowestEntropy: math.Inf(1),
		}
		for _, id := range pass.IDs {
			pattern := s.patterns.At(id)
			h := alphabet.Entropy(pattern)
			p.Shortest = min(p.Shortest, len(pattern))
			p.LowestEntropy, p.HighestEntropy = min(p.LowestEntropy, h), max(p.HighestEntropy, h)
			p.MeanEntropy += h / float64(len(pass.IDs))
		}
		plan = append(plan, p)
	}
	return plan
}

// Only returns a set that runs just the pass with the given index in Plan.
func (s *Set) Only(pass int) *Set { return s.withPasses(s.passes[pass : pass+1]) }

// ShortTextsBelow returns the length below which a text is searched by the plan for short texts, and not by
// the passes.
func (s *Set) ShortTextsBelow() int { return s.short.Reach }
