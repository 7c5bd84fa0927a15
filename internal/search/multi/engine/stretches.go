package engine

import (
	"hash/maphash"
	"slices"
)

// Stretch is the positions of a pattern from From up to, but not including, To.
type Stretch struct{ From, To int32 }

// Stretches has a Stretch for each pattern of a set. If it is nil, each stretch is the whole pattern.
type Stretches []Stretch

// Start returns where the stretch of a pattern starts.
func (s Stretches) Start(id uint32) int {
	if s == nil {
		return 0
	}
	return int(s[id].From)
}

// LastStart returns the highest Start among the patterns in ids.
func (s Stretches) LastStart(ids []uint32) (last int) {
	for i := 0; s != nil && i < len(ids); i++ {
		last = max(last, s.Start(ids[i]))
	}
	return last
}

// KeyedBytes returns the keyed stretch of a pattern: the bytes from which an index should take its keys.
func (pl *Planning) KeyedBytes(id uint32) []byte {
	if pl.Keyed == nil {
		return pl.At(id)
	}
	return pl.At(id)[pl.Keyed[id].From:pl.Keyed[id].To]
}

// Likeness says how much the patterns of a set have in common.
type Likeness struct {
	// Relatives is the number of patterns with which one shares its commonest gram, in the mean.
	Relatives float64
	// Flank is the most positions that any pattern has on one side of its distinct stretch.
	Flank int
}

// DistinctStretches returns, for each pattern, its longest stretch that few other patterns share. It returns
// nil if no mismatches are allowed, or if the patterns have too little in common.
//
// This matters for similar patterns, such as CRISPR guides that all include the same piece of a vector. A key
// from the shared bases would lead to all the patterns, in every read that has those bases. No stretch of a
// hit has more differences than the whole hit, so an index can take its keys from any stretch and miss
// nothing.
func (pl *Planning) DistinctStretches() (stretches Stretches, likeness Likeness) {
	shared := sharedGrams(pl)
	if len(shared.counts) == 0 {
		return nil, likeness
	}
	// A stretch below this length would give keys that are common in any text, so it is widened into the
	// shared positions. It allows three positions for each part, if there is one part more than mismatches.
	shortest := max(shared.q, 3*(pl.Mismatches+1))
	stretches = make(Stretches, pl.Len())
	for id := range stretches {
		pattern := pl.At(uint32(id))
		examined := min(len(pattern), mostExamined)
		from, to, sharers := shared.longestOutside(pattern[:examined])
		likeness.Relatives += float64(sharers) / float64(shared.sampled)
		likeness.Flank = max(likeness.Flank, from, examined-to)
		if missing := shortest - (to - from); from == to || to-from == examined {
			from, to = 0, len(pattern)
		} else if missing > 0 {
			from = max(min(from-missing/2, len(pattern)-shortest), 0)
			to = min(from+shortest, len(pattern))
		}
		stretches[id] = Stretch{int32(from), int32(to)}
	}
	return stretches, likeness
}

// mostExamined is how many of a pattern's first positions are examined for a distinct stretch.
const mostExamined = 1024

// gramCounts maps each gram, a substring of q bytes, that many sampled patterns share to the number of those
// patterns.
type gramCounts struct {
	q       int
	counts  map[string]int
	sampled int   // the number of patterns in the sample
	spare   []int // scratch memory for longestOutside
}

// sharedGrams returns the grams that occur in at least fewestAlike patterns of a sample. It returns none for
// a set without mismatches.
func sharedGrams(pl *Planning) gramCounts {
	// Fewer than fewestAlike patterns cost too little to matter, however alike they are.
	const fewestAlike, mostSampled, mostGrams = 16, 2048, 1 << 16
	g := gramCounts{q: 6}
	if pl.Alphabet.Nucleotides {
		g.q = 12
	}
	if pl.Mismatches == 0 || pl.Len() < fewestAlike || pl.List().Longest() > 1<<30 { // a Stretch holds int32s
		return g
	}
	gramsEach := min(len(pl.List().Joined())/pl.Len(), mostExamined) + 1
	sample := SampleIndexes(pl.Len(), min(pl.Len(), mostSampled, mostGrams/gramsEach))
	g.sampled = len(sample)
	eachGram := func(visit func(id uint32, gram []byte)) {
		for _, id := range sample {
			pattern := pl.At(id)[:min(len(pl.At(id)), mostExamined)]
			for at := range len(pattern) - g.q + 1 {
				visit(id, pattern[at:at+g.q])
			}
		}
	}
	// Counting by hash rules out nearly all grams, in a fraction of the time that a map takes.
	seed, byHash := maphash.MakeSeed(), make([]uint8, mostGrams)
	eachGram(func(_ uint32, gram []byte) {
		count := &byHash[maphash.Bytes(seed, gram)%mostGrams]
		*count = min(*count+1, fewestAlike)
	})
	type tally struct{ patterns, last uint32 } // last is one more than the id that was counted last
	tallies := map[string]tally{}
	eachGram(func(id uint32, gram []byte) {
		if byHash[maphash.Bytes(seed, gram)%mostGrams] < fewestAlike {
			return
		}
		if t := tallies[string(gram)]; t.last != id+1 {
			tallies[string(gram)] = tally{t.patterns + 1, id + 1}
		}
	})
	g.counts = map[string]int{}
	for gram, t := range tallies {
		// The low-complexity grams of a genome's runs and repeats are shared too. They are left out, because
		// the entropy classes deal with them. But a run that a third of the patterns have is part of their
		// design, as a UMI's N or a primer's oligo-dT is.
		const richBits = 2
		if t.patterns >= fewestAlike && (!pl.Alphabet.Nucleotides || 3*int(t.patterns) >= len(sample) ||
			PoorestPairs([]byte(gram)) >= richBits) {
			g.counts[gram] = int(t.patterns)
		}
	}
	return g
}

// longestOutside returns the bounds of the longest stretch of pattern that no shared gram covers, and the
// highest count of any gram of pattern.
func (g *gramCounts) longestOutside(pattern []byte) (from, to, highest int) {
	counts := g.spare[:0]
	for at := range len(pattern) - g.q + 1 {
		counts = append(counts, g.counts[string(pattern[at:at+g.q])])
	}
	g.spare = counts
	uncovered := 0 // the first position that no gram so far covers
	for at, count := range counts {
		highest = max(highest, count)
		// A gram that reaches just beyond the shared positions is common too, but several times less so. It
		// is ignored if a gram nearby has more than twice its count.
		if count == 0 || 2*count < slices.Max(counts[max(at-g.q/2, 0):min(at+g.q/2+1, len(counts))]) {
			continue
		}
		if at-uncovered > to-from {
			from, to = uncovered, at
		}
		uncovered = at + g.q
	}
	if len(pattern)-uncovered > to-from {
		return uncovered, len(pattern), highest
	}
	return from, to, highest
}
