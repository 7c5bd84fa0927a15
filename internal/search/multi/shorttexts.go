package multi

import (
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/short"
)

// planShortTexts gives s a plan for short texts, and returns s. It does so only if all patterns are literal,
// and that plan is estimated to beat the passes on a text as short as a line. The plan takes no text of
// mostReach bytes or more.
func (s *Set) planShortTexts(pl *planner, mostReach int) *Set {
	if len(s.loose) > 0 {
		return s
	}
	draft := short.NewDraft(pl.Planning, idsOf(s.passes))
	draft.Alike = pl.families.Any()
	// The words of a dictionary, and the shared parts of similar patterns, occur in a text more often than
	// estimated. That slows the short plan's filter more than it slows the engines, so the engines keep the
	// long texts.
	isDictionary := len(s.passes) == 1 && s.passes[0].Contains != nil
	if isDictionary || draft.Alike {
		mostReach = short.LongestLine
	}
	if reach := draft.Reach(s.costOfPasses(pl.Planning)); reach > 0 {
		s.useForShortTexts(draft.Build(min(reach, mostReach)))
	}
	return s
}

// useForShortTexts installs the plan for short texts. With FoldCase no text goes to it directly, since each
// segment has to be folded first.
func (s *Set) useForShortTexts(plan short.Plan) {
	if s.short = plan; !s.patterns.FoldCase {
		// A longer text is taken in segments, so that a search for the first hit does not read far beyond it.
		s.directBelow = min(plan.Reach, short.LongestLine)
	}
}

// costOfPasses returns the estimated cost of a search by the engines, to compare with the plan for short texts.
func (s *Set) costOfPasses(pl *engine.Planning) short.Cost {
	cost := short.Cost{Setup: pl.Costs.Call}
	for _, pass := range s.passes {
		cost.Setup = cost.Setup + pl.Costs.PassSetup + pass.MoreSetup
		cost.PerByte = cost.PerByte + pass.Cost - pass.Building
		// With a rule for words, the engines also find and verify a pattern inside other words.
		for i := 0; s.patterns.DropsHits() && i < len(pass.IDs); i++ {
			cost.PerByte += pl.Alphabet.Chance(s.Length(int(pass.IDs[i]))) * pl.Costs.Verify
		}
	}
	return cost
}

// isDirect reports whether r covers a whole text that is short enough for searchDirectly.
func (s *Set) isDirect(r *Range) bool {
	return len(r.Text) < s.directBelow && r.From == 0 && r.To >= len(r.Text)
}

// searchDirectly searches a whole text by the plan for short texts, and leaves the result in *search. It
// returns false if that plan has given up.
func (s *Set) searchDirectly(text []byte, goal short.Goal, search *short.Search) bool {
	search.Text, search.Windows, search.Goal, search.Words = text, len(text), goal, s.patterns.Words
	return s.short.Run(search)
}

// collectDirectly is searchDirectly for all hits, which it returns in a sink that the caller must release.
// out is nil if there are no hits, or if the plan has given up.
func (s *Set) collectDirectly(text []byte) (out *engine.Sink, decided bool) {
	var search short.Search
	decided = s.searchDirectly(text, short.Collect, &search)
	if s.patterns.Meter(int64(search.Steps)); !decided && search.Out != nil {
		search.Out.Release()
		return nil, false
	}
	return search.Out, decided
}

// tryShortPlan searches the first windows of text by the plan for short texts, and adds the hits to out. It
// returns false, and leaves no hits, if the plan does not take the segment or gives up.
func (s *Set) tryShortPlan(text []byte, windows int, g goal, out *engine.Sink) bool {
	if text = engine.Through(text, windows, s.longest); len(text) >= s.short.Reach || s.fallback.prefersTable(g) {
		return false
	}
	var search short.Search
	search.Text, search.Windows, search.Goal, search.Out = text, windows, short.Collect, out
	// The text is truncated, and perhaps folded, so only the caller can tell which hits are whole words. With
	// a rule for words, all hits are therefore collected.
	if g >= first && !s.patterns.DropsHits() {
		search.Goal = short.First
	}
	decided := s.short.Run(&search)
	s.patterns.Meter(int64(search.Steps))
	switch {
	case !decided:
		out.Reset()
	case search.Goal == short.First && search.Found > 0:
		out.Add(search.Earliest.Offset(), uint32(search.Earliest.Pattern()))
	}
	return decided
}
