package multi

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/exact"
	"github.com/entromatch/entromatch/internal/search/multi/short"
	"github.com/entromatch/entromatch/internal/strlist"
)

// Trial is one way to search for all patterns of a set, whatever the planner would choose. Tools time trials
// to fit the costs, and to see how far a plan is from the best. It is not safe for concurrent use.
type Trial struct {
	// Estimate returns the cost of searching under the given costs, and the total cost of building if the
	// planner counts that. Both are in the unit of [engine.Costs], about a nanosecond.
	Estimate func(*engine.Costs) (searching, building float64)
	// Build builds the set under the given costs. It returns nil if the patterns turn out not to fit the engine.
	Build func(*engine.Costs) *Set
}

// Trials returns a trial for each kind of engine that can take the whole set. Their estimates of searching
// are for one byte of a long text. No pattern may be empty, and either all patterns or none must be literal.
func Trials(l *strlist.List, c Config) []Trial {
	s := unplanned(l, c)
	return newPlanner(&s.patterns, kernel.Widest).withLoose().trialsOf(s)
}

// trialsOf is Trials for the unplanned set s, whose patterns pl has.
func (pl *planner) trialsOf(s *Set) (trials []Trial) {
	literals, others, _ := sortIntoCells(pl.Planning, new(exact.Families))
	var all engine.Group
	for _, cell := range slices.Concat(slices.Concat(literals[:]...), slices.Concat(others[:]...)) {
		all.Join(&cell)
	}
	for _, kind := range pl.kinds {
		offerAt := func(costs *engine.Costs) engine.Offer {
			pl.Costs, pl.seeds.Seeds = costs, mostSeeds
			return kind(&all, math.Inf(1))
		}
		if offerAt(pl.Costs).Build == nil {
			continue
		}
		trials = append(trials, Trial{
			Estimate: func(costs *engine.Costs) (searching, building float64) {
				offer := offerAt(costs)
				return offer.Cost - offer.Building, offer.Building * all.Horizon()
			},
			Build: func(costs *engine.Costs) *Set {
				passes := offerAt(costs).Build(all.IDs())
				if passes == nil {
					return nil
				}
				for i := range passes {
					passes[i].Literal = all.Literal
				}
				set := s.withPasses(passes)
				set.fallback.credit.fill(math.MaxInt64 / 4) // so that the engine is timed, and never the automaton
				return set
			},
		})
	}
	return trials
}

// ShortTrials returns the two ways to search a text of the given length: by the engines, and by the plan for
// short texts. The patterns must be literal and not empty. The estimates are for the whole text.
func ShortTrials(l *strlist.List, c Config, length int) (byEngines, byShortPlan Trial) {
	s := unplanned(l, c)
	pl := newPlanner(&s.patterns, kernel.Widest)
	planned := func(costs *engine.Costs) *Set {
		pl.Costs, pl.seeds.Seeds = costs, mostSeeds
		return s.withPasses(pl.plan())
	}
	byEngines = Trial{
		Estimate: func(costs *engine.Costs) (searching, building float64) {
			return planned(costs).costOfPasses(pl.Planning).At(float64(length)), 0
		},
		Build: planned,
	}
	ids := idsOf(planned(pl.Costs).passes)
	byShortPlan = Trial{
		Estimate: func(costs *engine.Costs) (searching, building float64) {
			pl.Costs = costs
			return short.NewDraft(pl.Planning, ids).At(float64(length)), 0
		},
		Build: func(costs *engine.Costs) *Set {
			set := planned(costs)
			draft := short.NewDraft(pl.Planning, ids)
			set.useForShortTexts(draft.Build(length + 1))
			return set
		},
	}
	return byEngines, byShortPlan
}
