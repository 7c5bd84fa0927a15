package exact

import (
	"math"
	"slices"
	"strconv"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Families searches for the patterns of a set that are similar to each other, as URLs, paths and records are. A
// text for such patterns is full of what they share, so with grams from their first positions nearly every
// sample would pass the filter. A gram is a substring of q bytes, and a sample is the gram of the text at every
// stride-th position; see the type sampled.
//
// But a hit needs only one sample to fall on a gram of the table. So among the positions of a pattern that
// lie a stride apart, the table takes the one whose gram is rarest in the set. That keys each family of
// patterns where its members differ, and the families never have to be identified.
type Families struct {
	pl    *engine.Planning
	tiers []tier
}

// tier is the patterns from shortest to longest bytes, which share one pass with grams of q bytes.
type tier struct {
	q, shortest, longest int
	ids                  []uint32
}

// FindFamilies decides from a subset of the patterns which lengths of pattern, if any, are similar enough to
// need this search. It finds none if mismatches are allowed, or if the set is small enough for a pass for each
// pattern.
func FindFamilies(pl *engine.Planning) *Families {
	f := &Families{pl: pl}
	if pl.Mismatches > 0 || pl.Len() <= mostPasses {
		return f
	}
	for _, t := range []tier{{q: kernel.MaxGram, shortest: 20, longest: MostBytes}, {q: 8, shortest: 10, longest: 19}} {
		if t.isAlike(pl) {
			f.tiers = append(f.tiers, t)
		}
	}
	return f
}

func (t *tier) fits(pattern []byte) bool {
	return len(pattern) >= t.shortest && len(pattern) <= t.longest
}

// isAlike reports whether a subset of the patterns that fit t shares many grams. Either there is one large
// family, or many patterns share a stretch with some other pattern. The second test applies only to long grams,
// and not to nucleotides.
func (t *tier) isAlike(pl *engine.Planning) bool {
	short, bases := t.q < kernel.MaxGram, pl.Alphabet.Nucleotides
	if short && bases { // unrelated sequences share grams of eight bases too
		return false
	}
	sampled := min(max(pl.Len()/16, 32), 2048)
	if short || bases { // only a large family counts here, and a small subset reveals it
		sampled = min(sampled, 256)
	}
	ids := slices.DeleteFunc(engine.SampleIndexes(pl.Len(), sampled), func(id uint32) bool {
		return !t.fits(pl.At(id)) || pl.Alphabet.HasWildcard(pl.At(id))
	})
	const fewest = 4
	if len(ids) < fewest {
		return false
	}
	// A family is large if at least this many patterns of the subset share a gram.
	large := max(fewest, sampled/64)
	if short { // ordinary words share their endings, so ask for more
		large = max(2*fewest, sampled/8)
	}
	c := engine.NewCensus(pl.Patterns, ids, t.q, longPattern)
	var counts []uint8
	inLarge, related := 0, 0
	for _, id := range ids {
		counts = c.Counts(id, counts)
		// The low-complexity grams of a genome's runs and repeats are shared too. They do not count, because
		// the entropy classes deal with them.
		if int(slices.Max(counts)) >= large && (!bases || sharesRichGram(pl.At(id), counts, large)) {
			inLarge++
		}
		if hasSharedStretch(counts) {
			related++
		}
	}
	return inLarge >= large || !short && !bases && related >= max(fewest, sampled/8)
}

// sharesRichGram reports whether pattern has a gram of class [engine.Rich] whose count reaches the parameter
// often.
func sharesRichGram(pattern, counts []uint8, often int) bool {
	for i, count := range counts {
		if int(count) >= often && engine.ClassOf(pattern[i:i+kernel.MaxGram]) == engine.Rich {
			return true
		}
	}
	return false
}

// hasSharedStretch reports whether four consecutive grams each occur more than once. One such gram would not be
// enough, since an [engine.Census] overcounts a few.
func hasSharedStretch(counts []uint8) bool {
	for i := 4; i <= len(counts); i++ {
		if min(counts[i-4], counts[i-3], counts[i-2], counts[i-1]) > 1 {
			return true
		}
	}
	return false
}

// Any reports whether FindFamilies has found similar patterns.
func (f *Families) Any() bool { return len(f.tiers) > 0 }

// Take adds a literal pattern to the tier for its length, and reports whether there is such a tier. If so,
// the planner must leave the pattern to Passes. Calls must come in ascending order of id.
func (f *Families) Take(id uint32) bool {
	for i := range f.tiers {
		if t := &f.tiers[i]; t.fits(f.pl.At(id)) {
			t.ids = append(grow.Double(t.ids, 1), id)
			return true
		}
	}
	return false
}

// Passes builds a pass for each tier that has taken any patterns.
func (f *Families) Passes() (passes []engine.Pass) {
	for _, t := range f.tiers {
		if ids := t.ids; len(ids) > 0 {
			c := engine.NewCensus(f.pl.Patterns, ids, t.q, math.MaxUint16)
			stride, cost := cheapestStride(c, ids, f.pl.Costs)
			detail := "rarest grams of " + strconv.Itoa(t.q) + ", stride " + strconv.Itoa(stride)
			passes = append(passes, f.pl.NewPass("families", detail, newRarestSampled(c, ids, stride), ids, cost))
		}
	}
	return passes
}

// cheapestStride returns the stride that costs least in a text made of strings like the patterns, and its cost
// in about nanoseconds for each byte. A longer stride takes fewer samples, but leaves less choice of rare
// grams, so more samples pass.
func cheapestStride(c *engine.Census, ids []uint32, costs *engine.Costs) (stride int, cost float64) {
	// judged is the most patterns that the estimate is based on.
	const judged, longestStride = 256, 32
	// A gram occurs in the text about as often as in the other patterns, and each occurrence costs a
	// comparison with the pattern. Forks bound the number of those comparisons.
	const mostCompared = 2 * longestPlainRow
	most := min(max(mostGrams/len(ids), 1), longestStride)
	for _, id := range ids {
		most = min(most, c.Positions(id))
	}
	// passing[s] is the cost, with stride s, of the samples that pass in a text of size bytes.
	var passing [longestStride + 1]float64
	var counts []uint8
	var ranks []uint16
	size := 0.0
	for i := 0; i < len(ids); i += len(ids)/judged + 1 {
		counts = c.Counts(ids[i], counts)
		ranks = engine.Commonness(counts, ranks)
		size += float64(len(c.At(ids[i])))
		for apart := 1; apart <= most; apart++ {
			sum := 0
			for first := range apart {
				sum += int(min(counts[engine.Rarest(ranks, first, apart)]-1, mostCompared))
			}
			passing[apart] += costs.Verify * float64(sum) / float64(apart)
		}
	}
	cost = math.Inf(1)
	for apart := 1; apart <= most; apart++ {
		sampling := (sampleCost(costs, c.Q) + farCost(costs, len(ids)*apart)) / float64(apart)
		if total := sampling + passing[apart]/size; total < cost {
			stride, cost = apart, total
		}
	}
	return stride, cost
}

// newRarestSampled builds an engine that keys each pattern by its rarest gram for each remainder modulo
// stride. The stride must not exceed c.Positions of any pattern.
func newRarestSampled(c *engine.Census, ids []uint32, stride int) *sampled {
	positions := make([]uint16, len(ids)*stride)
	var counts []uint8
	var ranks []uint16
	for i, id := range ids {
		counts = c.Counts(id, counts)
		ranks = engine.Commonness(counts, ranks)
		for first := range stride {
			positions[first*len(ids)+i] = uint16(engine.Rarest(ranks, first, stride))
		}
	}
	table := newGramTable(c.Patterns, ids, c.Q, stride, slotsFor(len(positions)), positions)
	return &sampled{table, c.Q, stride, int(slices.Max(positions))}
}
