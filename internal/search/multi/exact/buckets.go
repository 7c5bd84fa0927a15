package exact

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// buckets searches for a handful of patterns in one pass. The patterns are divided among eight buckets. At
// each of a few positions, the probes, a bucket allows the bytes that its patterns have there. A window is
// verified if some bucket allows it at every probe. A wildcard only adds allowed bytes, so it needs no
// further test.
type buckets struct {
	*engine.Patterns
	classes kernel.Classes
	members []member // ascending by id
}

// member is one pattern of a buckets engine.
type member struct {
	id    uint32
	bytes []byte
	wild  bool // the pattern has a wildcard
	// A window can match only if its first eight bytes, folded and masked with the field keep, equal the field
	// first. The mask keep leaves out the wildcards, and the bytes beyond the pattern's end.
	first, keep uint64
}

// Buckets offers a pass for every eight or sixteen patterns of a literal group. It makes no offer on a CPU
// without SIMD. It is an [engine.Kind].
func Buckets(g *engine.Group, bound float64) engine.Offer {
	if !g.Literal || g.Width == kernel.Word || g.Longest >= longPattern || g.Count > mostPasses*engine.Buckets {
		return engine.Offer{}
	}
	perPass, probes := 2*engine.Buckets, min(g.Longest, 5)
	if g.Alphabet.Small() { // two patterns in one bucket would let too much pass
		perPass, probes = engine.Buckets, min(g.Longest, kernel.MaxClasses)
	}
	// Besides its probes, a pass costs as much as one more probe.
	passes := math.Ceil(float64(g.Count) / float64(perPass))
	cost := passes*float64(probes+1)*g.Costs.Probe + g.Agreeing(min(g.Shortest, probes))*g.Costs.Verify
	if cost >= bound {
		return engine.Offer{}
	}
	pl := g.Planning
	return engine.Offer{Cost: cost, Build: func(ids []uint32) []engine.Pass {
		return bucketPasses(pl, ids, perPass, probes, cost/passes)
	}}
}

// WildCost returns the cost of one pattern in [WildPasses], in about nanoseconds for each byte of text.
func WildCost(pl *engine.Planning) float64 {
	return (kernel.MaxClasses + 1) * pl.Costs.Probe / engine.Buckets
}

// WildPasses returns passes that search for patterns with wildcards, eight patterns to a pass.
func WildPasses(pl *engine.Planning, ids []uint32) []engine.Pass {
	return bucketPasses(pl, ids, engine.Buckets, kernel.MaxClasses, engine.Buckets*WildCost(pl))
}

// bucketPasses returns a pass of the given cost for every perPass patterns. It sorts the patterns first, so
// that those in one bucket are similar and the bucket allows few bytes.
func bucketPasses(pl *engine.Planning, ids []uint32, perPass, probes int, cost float64) (passes []engine.Pass) {
	ids = slices.SortedFunc(slices.Values(ids), func(a, b uint32) int {
		x, y := pl.At(a), pl.At(b)
		return cmp.Or(cmp.Compare(min(len(x), probes), min(len(y), probes)), bytes.Compare(x, y))
	})
	for some := range slices.Chunk(ids, perPass) {
		e := newBuckets(pl.Patterns, pl.Alphabet, some, probes)
		passes = append(passes, pl.NewPass("buckets", "", e, some, cost))
	}
	return passes
}

// newBuckets builds an engine with at most the given number of probes. If there are more patterns than
// buckets, neighbours in ids share a bucket.
func newBuckets(p *engine.Patterns, alphabet *engine.Alphabet, ids []uint32, probes int) engine.Engine {
	e := &buckets{Patterns: p}
	for _, id := range ids {
		m := member{id: id, bytes: p.At(id), wild: alphabet.HasWildcard(p.At(id))}
		for i, b := range m.bytes[:min(len(m.bytes), 8)] {
			if !alphabet.Wild[b] {
				m.first, m.keep = m.first|uint64(b)<<(8*i), m.keep|0xFF<<(8*i)
			}
		}
		e.members = append(e.members, m)
	}
	for i, offset := range e.bestProbes(alphabet, probes) {
		class := &e.classes.Positions[i]
		class.Offset, e.classes.Len = offset, i+1
		for j, m := range e.members {
			allowed := alphabet.All
			if offset < len(m.bytes) {
				allowed = alphabet.Matched[m.bytes[offset]]
			}
			for _, b := range allowed {
				class.Allow(b, 1<<(j*engine.Buckets/len(e.members)))
			}
		}
	}
	slices.SortFunc(e.members, func(a, b member) int { return cmp.Compare(a.id, b.id) })
	return e
}

// bestProbes returns, in ascending order, up to n positions at which the members allow the fewest bytes.
func (e *buckets) bestProbes(alphabet *engine.Alphabet, n int) []int {
	const considered = kernel.ClassSpan
	var looseness [considered]float64
	longest := 0
	for _, m := range e.members {
		longest = max(longest, len(m.bytes))
		for offset := range looseness {
			if offset < len(m.bytes) {
				looseness[offset] += math.Log(float64(1 + len(alphabet.Matched[m.bytes[offset]])))
			} else {
				looseness[offset] += 1000 // a pattern that ends before a probe must allow every byte there
			}
		}
	}
	offsets := make([]int, min(longest, considered))
	for i := range offsets {
		offsets[i] = i
	}
	slices.SortStableFunc(offsets, func(a, b int) int { return cmp.Compare(looseness[a], looseness[b]) })
	return slices.Sorted(slices.Values(offsets[:min(n, len(offsets))]))
}

func (e *buckets) Search(in engine.Segment, out *engine.Sink) {
	text, windows := in.Text(), in.Windows
	windows = min(windows, len(text))
	for from := 0; from < windows; from += engine.MaskedWindows {
		n := min(windows-from, engine.MaskedWindows)
		if kernel.Classify(&e.classes, text[from:], n, out.Masks[:]) == 0 {
			continue
		}
		for i := range kernel.Marked(out.Masks[:kernel.MasksFor(n)]) {
			e.verify(text[from+i:], from+i, out)
			if out.HasFirst() || out.Overspent() {
				return
			}
		}
	}
}

// verify compares every member with window, whose offset is the parameter at, and adds the hits to out.
func (e *buckets) verify(window []byte, at int, out *engine.Sink) {
	var padded [8]byte
	if len(window) >= 8 {
		padded = [8]byte(window)
	} else {
		copy(padded[:], window)
	}
	word := e.FoldWord(kernel.Load64(padded[:]))
	out.Charge(engine.LookupSteps + len(e.members)/2)
	for i := range e.members {
		if m := &e.members[i]; word&m.keep == m.first && len(m.bytes) <= len(window) {
			if out.Charge(engine.CompareSteps(len(m.bytes))); e.occurs(m, window) {
				out.Add(at, m.id)
			}
		}
	}
}

// occurs reports whether window starts with m. The caller has already checked the length, and the first eight
// bytes apart from wildcards.
func (e *buckets) occurs(m *member, window []byte) bool {
	if !m.wild {
		return len(m.bytes) <= 8 || e.Agreement(m.bytes, window) == len(m.bytes)
	}
	for i, want := range m.bytes {
		if !e.Matches(want, window[i]) {
			return false
		}
	}
	return true
}
