// Package loose has the engines for approximate multi-pattern search: patterns with wildcards, mismatches or
// indels. Each engine has a file that says how it searches, what it costs and how it is built.
//
// A direct search has a cost for each pattern, and so suits a few patterns. [BestDirect] chooses among the
// buckets of package exact, for wildcards alone, and these engines:
//
//   - masked.go counts mismatches on the symbol masks (symbols.go). Those are bitmaps that say where a
//     block of text has each letter, and SIMD code tests many windows in them at once.
//   - diagonals.go aligns parts of a pattern on the same masks, with indels.
//   - bitvectors.go runs Myers's bit-vector algorithm over the whole text.
//
// Many patterns share an index instead, which relies on the pigeonhole principle (see [Shares]):
//
//   - parts.go cuts each pattern into parts, and finds those by an exact search.
//   - blocks.go hashes combinations of short blocks, for short patterns such as peptides.
//   - Package seeds has the index for nucleotides.
//
// With indels, an engine is only a [Proposer] of candidates. [Proposed] has package align decide which are
// hits, or just which records have one (records.go).
package loose

import (
	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/exact"
)

// Direct offers to search for each pattern separately. It takes any group that is not literal, and is an
// [engine.Kind].
func Direct(g *engine.Group, bound float64) engine.Offer {
	if g.Literal {
		return engine.Offer{}
	}
	d := BestDirect(g)
	cost := float64(g.Count) * d.Each
	if cost >= bound {
		return engine.Offer{}
	}
	return engine.Offer{Cost: cost, Build: d.build}
}

// DirectSearch is a way to search for each pattern separately. The indexes use it for the patterns that they
// cannot take.
type DirectSearch struct {
	Each  float64 // the cost for one pattern and one byte of text, in about nanoseconds
	build func(ids []uint32) []engine.Pass
}

// BestDirect returns the cheapest direct search for a group that is not literal.
func BestDirect(g *engine.Group) DirectSearch {
	pl := g.Planning
	switch {
	case g.Mismatches == 0:
		return DirectSearch{exact.WildCost(pl), func(ids []uint32) []engine.Pass { return exact.WildPasses(pl, ids) }}
	case g.Indels == 0:
		return directOnMasks(pl, g.Shortest)
	}
	onBits := directOnBits(pl, g.Longest)
	if onDiagonals := directOnDiagonals(g); onDiagonals.Each < onBits.Each {
		return onDiagonals
	}
	return onBits
}

// Passes builds the search for the patterns in ids. It returns nil if there are none.
func (d DirectSearch) Passes(ids []uint32) []engine.Pass {
	if len(ids) == 0 {
		return nil
	}
	return d.build(ids)
}

// scratch is the working memory of one search. No engine relies on what an earlier search has left in it.
type scratch struct {
	block  kernel.Block
	copied []byte // a padded copy of the text, for a block that reaches beyond either end
	column []align.Word
}

var spareScratch pool.Pool[scratch]

// Shares applies the pigeonhole principle. It gives each part of a pattern a share of the differences,
// such that any hit has a part with no more than its share: if every part had more, the hit would
// exceed its limit. For 3 differences in two parts the shares are 1 and 1, and for 2 they are 1 and 0.
type Shares struct{ Parts, Differences int }

// Of returns how many differences a part is allowed. Part 0 has the largest share.
func (s Shares) Of(part int) int { return (s.Differences+s.Parts-part)/s.Parts - 1 }
