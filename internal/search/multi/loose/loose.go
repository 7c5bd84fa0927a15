// Package loose has the engines for patterns with wildcards, mismatches or indels. Each file holds
// one: how it searches, what it costs, and how it is built.
//
// A few patterns are searched for directly, at a cost for each. Many share an index of seeds or of parts.
// With indels an engine only proposes places, and package align decides the hits.
package loose

import (
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/exact"
	"github.com/entromatch/entromatch/internal/search/pool"
)

// Direct offers to search for each pattern by itself, which any that is not literal allows.
func Direct(g *engine.Group, bound float64) engine.Offer {
	if g.Literal {
		return engine.Offer{}
	}
	d := directFor(g)
	cost := float64(g.Count) * d.each
	if cost >= bound {
		return engine.Offer{}
	}
	return engine.Offer{Cost: cost, Build: d.build}
}

// direct is the best way to search for one of a group's patterns. It takes those that an index cannot.
type direct struct {
	each  float64
	build func(ids []uint32) []engine.Pass
}

func directFor(g *engine.Group) direct {
	pl := g.Planning
	switch {
	case g.Mismatches == 0:
		return direct{exact.WildCost(pl), func(ids []uint32) []engine.Pass { return exact.WildPasses(pl, ids) }}
	case g.Indels == 0:
		return directOnMasks(pl, g.Shortest)
	}
	onBits := directOnBits(pl, g.Longest)
	if onDiagonals := directOnDiagonals(g); onDiagonals.each < onBits.each {
		return onDiagonals
	}
	return onBits
}

// take returns no pass for no patterns.
func (d direct) take(ids []uint32) []engine.Pass {
	if len(ids) == 0 {
		return nil
	}
	return d.build(ids)
}

// scratch is the memory of one search. What an engine leaves there means nothing to the next.
type scratch struct {
	block  kernel.Block
	copied []byte
	rows   rowBatch
	column []align.Word
}

var spareScratch pool.Pool[scratch]
