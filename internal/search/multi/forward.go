package multi

import (
	"sync"

	"github.com/entromatch/entromatch/internal/search/automaton"
)

// forward is the automata for a text that arrives piece by piece. The engines cannot go on where they
// have stopped, and cannot tell which bytes may yet become a hit. Each is built when it is first needed.
type forward struct {
	credit credit // for Resumable

	building, buildingFollower sync.Once
	automaton                  *automaton.Automaton
	follower                   *automaton.Follower
}

func (f *fallback) forwardAutomaton() *automaton.Automaton {
	f.forward.building.Do(func() { f.forward.automaton = automaton.NewForward(f.source()) })
	return f.forward.automaton
}

// Resumable returns the forward automaton once that is worth building, and until then nil. The caller says how many
// bytes and hits it has to search again for want of one. The automaton reads the set's Form, and lacks cut patterns.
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

// Follower returns that of the set, which the first call builds. It reads the set's Form, and lacks cut patterns.
func (s *Set) Follower() *automaton.Follower {
	f := s.fallback
	if f == nil {
		f = newFallback(&s.patterns, nil)
	}
	if len(s.patterns.List().Joined()) > automaton.MostBytes {
		panic("match: a writer cannot follow 4 GiB of patterns")
	}
	f.forward.buildingFollower.Do(func() { f.forward.follower = automaton.NewFollower(f.forwardAutomaton(), s.patterns.List()) })
	return f.forward.follower
}

// Meter passes the steps of a caller's own work on to the Config's OnSteps.
func (s *Set) Meter(steps int) { s.patterns.Meter(int64(steps)) }
