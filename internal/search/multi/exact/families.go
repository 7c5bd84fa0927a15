package exact

import (
	"math"
	"slices"
	"strconv"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Families is the patterns of a set that are alike, as URLs, paths and records are. A text for them is full of
// what they share, so samples of their first positions would nearly all pass. But a hit only needs one sample to fall
// on a gram of the table. So of the positions that lie a stride apart, each pattern gives the one whose gram is rarest in
// the set. That keys every family where its members differ, without telling the families apart.
type Families struct {
	pl    *engine.Planning
	tiers []tier
}

// tier is the patterns whose lengths suit one length of gram.
type tier struct {
	q, shortest, longest int
	ids                  []uint32
}

// FindFamilies judges by a sample. It finds none in a set that few passes can serve anyway.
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

func (t *tier) isAlike(pl *engine.Planning) bool {
	short, bases := t.q < kernel.MaxGram, pl.Alphabet.Nucleotides
	if short && bases { // eight bases tell too little
		return false
	}
	sampled := min(max(pl.Len()/16, 32), 2048)
	if short || bases { // where only a large family counts
		sampled = min(sampled, 256)
	}
	ids := slices.DeleteFunc(engine.SampleIndexes(pl.Len(), sampled), func(id uint32) bool { return !t.fits(pl.At(id)) || pl.Alphabet.HasWildcard(pl.At(id)) })
	const fewest = 4
	if len(ids) < fewest {
		return false
	}
	large := max(fewest, sampled/64)
	if short { // words share their endings
		large = max(2*fewest, sampled/8)
	}
	c := engine.NewCensus(pl.Patterns, ids, t.q, longPattern)
	var counts []uint8
	inLarge, related := 0, 0
	for _, id := range ids {
		counts = c.Counts(id, counts)
		// A genome's runs and repeats are shared too, but the classes of entropy see to those.
		if int(slices.Max(counts)) >= large && (!bases || sharesRichGram(pl.At(id), counts, large)) {
			inLarge++
		}
		if hasSharedStretch(counts) {
			related++
		}
	}
	return inLarge >= large || !short && !bases && related >= max(fewest, sampled/8)
}

func sharesRichGram(pattern, counts []uint8, often int) bool {
	for i, count := range counts {
		if int(count) >= often && engine.ClassOf(pattern[i:i+kernel.MaxGram]) == engine.Rich {
			return true
		}
	}
	return false
}

// hasSharedStretch wants several grams in a row, since the census overcounts a few.
func hasSharedStretch(counts []uint8) bool {
	for i := 4; i <= len(counts); i++ {
		if min(counts[i-4], counts[i-3], counts[i-2], counts[i-1]) > 1 {
			return true
		}
	}
	return false
}

// Any reports whether the set has patterns that are alike.
func (f *Families) Any() bool { return len(f.tiers) > 0 }

// Take reports whether a literal pattern is now theirs to search for. The ids must ascend.
func (f *Families) Take(id uint32) bool {
	for i := range f.tiers {
		if t := &f.tiers[i]; t.fits(f.pl.At(id)) {
			t.ids = append(grow.Double(t.ids, 1), id)
			return true
		}
	}
	return false
}

// Passes builds the search for the patterns that were taken.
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

// cheapestStride weighs fewer samples against more of them passing, in a text of strings like the patterns.
func cheapestStride(c *engine.Census, ids []uint32, costs *engine.Costs) (stride int, cost float64) {
	const judged, longestStride = 256, 32
	// A text has a gram about as often as the other patterns do, and each time the pattern is compared. Forks bound that.
	const mostCompared = 2 * crowd
	most := min(max(mostGrams/len(ids), 1), longestStride)
	for _, id := range ids {
		most = min(most, c.Positions(id))
	}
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
		if total := (sampleCost(costs, c.Q)+farCost(costs, len(ids)*apart))/float64(apart) + passing[apart]/size; total < cost {
			stride, cost = apart, total
		}
	}
	return stride, cost
}

// newRarestSampled takes a stride that is at most the number of positions of any pattern.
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
