package exact

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// single searches for one pattern, which is faster than any shared pass. The search is linear by itself, so
// only its hits count against the [engine.Budget].
type single struct {
	id      uint32
	length  int
	matcher catalog.Matcher
}

// mostPasses is the most passes that Singles or Buckets gives to one group, whatever the estimates say.
const mostPasses = 48

// singleCost returns the cost, in about nanoseconds for each byte of text, of searching for one pattern of the
// given length.
func singleCost(pl *engine.Planning, length int) float64 {
	// If the base composition is more skewed than usual, more windows pass the probes, the few positions that
	// are tested first, and have to be verified. That costs nothing only if the probes cover the whole pattern,
	// as is assumed up to longestProbed bytes. Usually one window in usualPairs matches two given bases. The
	// cost grows in proportion to that chance, and at most doubles.
	const usualPairs, longestProbed = 13, 6
	switch {
	case !pl.Alphabet.Small():
		return pl.Costs.Single
	case length <= longestProbed:
		return pl.Costs.SingleOfBases
	}
	return pl.Costs.SingleOfBases * min(max(usualPairs*pl.Alphabet.Chance(2), 1), 2)
}

// Singles offers a separate pass for each pattern of a literal group. It is an [engine.Kind].
func Singles(g *engine.Group, bound float64) engine.Offer {
	cost := float64(g.Count)*singleCost(g.Planning, g.Longest) + g.TandemHits*g.Costs.Verify
	if !g.Literal || g.Count > mostPasses || cost >= bound {
		return engine.Offer{}
	}
	pl := g.Planning
	return engine.Offer{Cost: cost, Build: func(ids []uint32) (passes []engine.Pass) {
		for _, id := range ids {
			passes = append(passes, Single(pl, id))
		}
		return passes
	}}
}

// Single returns a pass for one literal pattern, which may have any length.
func Single(pl *engine.Planning, id uint32) engine.Pass {
	return pl.NewPass("single", "", newSingle(pl.Patterns, id), []uint32{id}, singleCost(pl, len(pl.At(id))))
}

func newSingle(p *engine.Patterns, id uint32) engine.Engine {
	s := &single{id: id, length: len(p.At(id))}
	s.matcher.Compile(catalog.KernelFor(s.length), p.At(id), catalog.Config{IgnoreCase: p.IgnoreCase, Linear: true})
	return s
}

func (s *single) Search(in engine.Segment, out *engine.Sink) {
	text, windows := in.Text(), in.Windows
	r := search.Run{Offsets: out.Offsets[:0]}
	switch {
	case out.OnlyFirst:
		r.Goal = search.First
	case out.Count >= out.Room:
		r.Goal = search.Count
	}
	s.matcher.Search(engine.Through(text, windows, s.length), &r)
	if r.Done() {
		out.Add(r.Last, s.id)
		return
	}
	out.Offsets = r.Offsets
	// Add the hits that were only counted, and so have no offset.
	out.Count += r.Found - len(r.Offsets)
	for _, at := range r.Offsets {
		out.Add(at, s.id)
	}
}
