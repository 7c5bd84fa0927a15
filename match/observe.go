package match

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/catalog"
)

// Stats is the work that a search has done.
type Stats struct {
	// Comparisons counts each test of text against the pattern or against something
	// derived from it: a byte, a word, a vector, a hash or a slot of a filter. A vector
	// step counts once for each pattern position. Looking up a shift is no comparison.
	Comparisons int64 `json:"comparisons"`
	// Mismatches counts the comparisons that failed.
	Mismatches int64 `json:"mismatches"`
	// Shifts counts the places at which the window, vector or sample has stood.
	Shifts int64 `json:"shifts"`
	// Matches counts the occurrences found, those that WholeWords then drops included.
	Matches int64 `json:"matches"`
	// Candidates counts the windows that passed a filter and went on to be verified.
	Candidates int64 `json:"candidates"`
	// SpuriousHits counts Karp-Rabin's windows with the right hash and the wrong bytes.
	SpuriousHits int64 `json:"spurious_hits"`
}

// Observe returns a copy of p that counts its work, and passes it to report after
// each search. p itself stays as fast as it was. Package counting builds on this.
//
// All, LastIndex, Stream, and a WholeWords or Parallel search call report for each
// segment of the text, the last from several goroutines at once.
func (p *Pattern) Observe(report func(Stats)) *Pattern {
	if report == nil {
		return p
	}
	observed := p.recompiled(func(c *catalog.Config) { c.Counted = true })
	observed.observer = func(s Stats) {
		if p.observer != nil {
			p.observer(s)
		}
		report(s)
	}
	return observed
}

func (p *Pattern) observe(r *search.Run, work func()) {
	r.Tally = new(search.Tally)
	work()
	r.Tally.Matches = int64(r.Found)
	p.observer(Stats(r.Tally.Stats))
}
