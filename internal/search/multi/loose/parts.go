package loose

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

// parted searches for many patterns of any alphabet. With K differences allowed, each pattern is cut into K+1
// parts, so a hit contains at least one part unchanged. An exact multi-pattern search finds the parts, and
// the whole pattern is then verified around each.
type parted struct {
	*engine.Patterns
	search  ExactSearch
	all     []part // indexed by the exact search's hits; a pattern's parts are adjacent, from left to right
	longest int    // the length of the longest possible hit
}

// part is a substring of the pattern id. The pattern's keyed stretch (see [engine.Stretches]) is cut into K+1
// equal pieces, and a part is the longest run without wildcards in one piece.
type part struct {
	id             uint32
	offset, length int32
}

// ExactSearch passes all hits in text to visit, a segment at a time, until that returns false.
type ExactSearch func(text []byte, visit func(start int, hits []engine.Hit) bool)

// ExactCompiler compiles an exact search for a list of parts. Package multi supplies it, since this package
// cannot import multi.
type ExactCompiler func(*strlist.List) ExactSearch

// Parts offers one pass for those patterns of a group whose parts are long enough to be rare, and a direct
// search for the rest. It takes no literal group, and is an [engine.Kind].
func (compile ExactCompiler) Parts(g *engine.Group, bound float64) engine.Offer {
	if g.Literal {
		return engine.Offer{}
	}
	length := g.ShortestKeyed / (g.Mismatches + 1)
	sampling := samplingCost(g, length)
	if sampling >= bound {
		return engine.Offer{}
	}
	pl, direct, cost := g.Planning, BestDirect(g), sampling
	checkCost := g.Costs.Part
	if g.Indels > 0 {
		checkCost += AlignCost(pl)
	}
	// Repeats make a part match more often than by chance.
	checkCost *= g.Agreeing(length) / float64(g.Count) / g.Alphabet.Chance(length)
	// If the parts differ in length, the shortest may set the gram length for all, and then more samples pass.
	if g.Longest/(g.Mismatches+1) > length && !g.Alphabet.Nucleotides {
		cost += g.Agreeing(length) * float64(g.Mismatches+1) * g.Costs.Verify
	}
	// costOf returns what one pattern adds to the cost, by its parts or by a direct search, whichever is less.
	costOf := func(id uint32) (sum float64) {
		parts := partsOf(pl, id)
		for _, p := range parts {
			sum += checkCost * math.Pow(pl.Alphabet.Size, -float64(p.length))
		}
		if parts == nil {
			return direct.Each
		}
		return min(sum, direct.Each)
	}
	sample, weight := g.Sample()
	for i := 0; i < len(sample) && cost < bound; i++ {
		cost += weight * costOf(sample[i])
	}
	if cost >= bound {
		return engine.Offer{}
	}
	span := min(length, kernel.MaxGram) // the exact search looks up a part by one gram
	return engine.Offer{Cost: cost, KeySpan: span, Check: g.Costs.Part, Build: func(ids []uint32) []engine.Pass {
		var cut, whole []uint32
		for _, id := range ids {
			if costOf(id) < direct.Each {
				cut = append(cut, id)
			} else {
				whole = append(whole, id)
			}
		}
		own := max(cost-float64(len(whole))*direct.Each, sampling)
		return append(direct.Passes(whole), compile.partsPass(pl, cut, own))
	}}
}

// samplingCost estimates the cost of the exact search for parts of the given length, in about nanoseconds for
// each byte of text. It leaves out the cost of checking the hits of that search. Package exact defines the
// samples, grams, probes and pairs that the estimate refers to.
func samplingCost(g *engine.Group, length int) float64 {
	cost, parts := g.Costs.Sample, float64(g.Mismatches+1)
	for q := 1; q < min(length, kernel.MaxGram+1); q++ {
		cost = min(cost, g.Costs.Sample/float64(length-q+1)+parts*g.Agreeing(q)*g.Costs.Verify)
	}
	// If the alphabet is large enough, the engines with probes or pairs find a few parts faster than sampling
	// does. More parts need more probes.
	const mostSifted, fewestProbes = 300, 3
	if all := parts * float64(g.Count); all <= mostSifted && !g.Alphabet.Small() {
		cost = min(cost, g.Costs.Sift, g.Costs.Probe*(fewestProbes+all/2))
	}
	return cost
}

// partsOf returns the parts of a pattern, from left to right. It returns nil if a piece has only wildcards,
// or if the keyed stretch has fewer positions than parts.
func partsOf(pl *engine.Planning, id uint32) (all []part) {
	pattern, parts := pl.At(id), int64(pl.Mismatches+1)
	skipped, length := int64(pl.Keyed.Start(id)), int64(len(pl.KeyedBytes(id)))
	for n := range parts {
		best := part{id: id}
		from, to := skipped+n*length/parts, skipped+(n+1)*length/parts
		for start, i := int32(from), int32(from); i < int32(to); i++ {
			if pl.Alphabet.Wild[pattern[i]] {
				start = i + 1
			} else if i+1-start > best.length {
				best.offset, best.length = start, i+1-start
			}
		}
		if best.length == 0 {
			return nil
		}
		all = append(all, best)
	}
	return all
}

// partsPass builds the pass for the patterns in ids, all of which must have parts.
func (compile ExactCompiler) partsPass(pl *engine.Planning, ids []uint32, cost float64) engine.Pass {
	e := &parted{Patterns: pl.Patterns, longest: pl.LongestOf(ids) + pl.Indels}
	list := new(strlist.List)
	for _, id := range ids {
		for _, p := range partsOf(pl, id) {
			e.all = append(e.all, p)
			list.Add(e.bytesOf(p))
		}
	}
	e.search = compile(list)
	if pl.Indels > 0 {
		return pl.NewRecordPass("parts", "", &Proposed{pl.Patterns, e}, ids, cost)
	}
	return pl.NewPass("parts", "", e, ids, cost)
}

func (e *parted) bytesOf(p part) []byte { return e.At(p.id)[p.offset:][:p.length] }

func (e *parted) Search(in engine.Segment, out *engine.Sink) {
	text, windows := in.Text(), in.Windows
	e.search(engine.Through(text, windows, e.longest), func(start int, hits []engine.Hit) bool {
		for _, hit := range hits {
			found := e.all[hit.Pattern()]
			at := start + hit.Offset() - int(found.offset)
			if at >= 0 && at < windows && at+len(e.At(found.id)) <= len(text) &&
				e.isFirst(hit.Pattern(), text[at:]) && e.IsHit(found.id, text[at:]) {
				out.Add(at, found.id)
			}
		}
		return true
	})
}

// isFirst reports whether e.all[index] is the first part of its pattern that window has unchanged. Only that
// part reports the hit, so that no hit is reported twice.
func (e *parted) isFirst(index int, window []byte) bool {
	for i := index - 1; i >= 0 && e.all[i].id == e.all[index].id; i-- {
		if earlier := e.bytesOf(e.all[i]); e.Agreement(earlier, window[e.all[i].offset:]) == len(earlier) {
			return false
		}
	}
	return true
}

func (e *parted) Propose(in engine.Segment, to *Candidates, _ *engine.Sink) {
	e.search(engine.Through(in.Text(), in.Windows, e.longest), func(start int, hits []engine.Hit) bool {
		for _, hit := range hits {
			found := e.all[hit.Pattern()]
			to.AddNear(found.id, start+hit.Offset()-int(found.offset))
		}
		return !to.IsFull()
	})
}
