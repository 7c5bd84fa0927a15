package multi

import (
	"sync"

	"github.com/entromatch/entromatch/internal/search/automaton"
)

// forward holds the automata for a text that arrives piece by piece. The engines are unsuited to that: they
// cannot resume where they have stopped, and cannot tell which bytes may yet become part of a hit. Each
// automaton is built when it is first needed.
type forward struct {
	credit credit // the steps that callers of Resumable may still waste before the automaton is built

	building, buildingFollower sync.Once
	automaton                  *automaton.Automaton
	follower                   *automaton.Follower
}

// forwardAutomaton returns the forward automaton, which the first call builds.
func (f *fallback) forwardAutomaton() *automaton.Automaton {
	f.forward.building.Do(func() { f.forward.automaton = automaton.NewForward(f.source()) })
	return f.forward.automaton
}

// Resumable returns the forward automaton once it is worth building, and nil until then. The parameters bytes
// and hits say how much the caller has to search again without the automaton. It is built once that wasted work
// adds up to the cost of building.
//
// The automaton reads text in the set's Form, and does not find cut patterns; see [Set.HasCutPatterns].
func (s *Set) Resumable(bytes, hits int) *automaton.Automaton {
	f := s.fallback
	if f == nil {
		return nil
	}
	wasted := graceSteps + f.stepsPerByte*int64(bytes) + wantedHitSteps*int64(hits)
	if credit := &f.forward.credit; credit.left.Load() > 0 {
		credit.add(-wasted)
		return nil
	}
	return f.forwardAutomaton()
}

// Follower returns the set's [automaton.Follower], which the first call builds. It reads text in the set's
// Form, and does not find cut patterns. Follower panics if the patterns exceed [automaton.MostBytes] in all.
func (s *Set) Follower() *automaton.Follower {
	f := s.fallback
	if f == nil {
		f = newFallback(&s.patterns, nil)
	}
	if len(s.patterns.List().Joined()) > automaton.MostBytes {
		panic("match: a writer cannot follow 4 GiB of patterns")
	}
	f.forward.buildingFollower.Do(func() {
		f.forward.follower = automaton.NewFollower(f.forwardAutomaton(), s.patterns.List())
	})
	return f.forward.follower
}

// Meter reports steps of the caller's own work to the Config's OnSteps, if that is set.
func (s *Set) Meter(steps int) { s.patterns.Meter(int64(steps)) }
