package engine

import (
	"math"
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Census counts how often each gram, a substring of Q bytes, occurs in some patterns. It is a count-min
// sketch with two counters for each gram. A count may therefore be too high, which can make a plan slower but
// never wrong. Counts stop at 255.
type Census struct {
	*Patterns
	Q        int
	grams    kernel.Grams // used only for its hash function
	counters []uint8
	shift    uint // reduces a hash to an index into counters
	// reach is how many of a pattern's first positions are counted.
	reach int
}

// NewCensus counts the grams of q bytes in each pattern in ids that start at a position below reach.
func NewCensus(p *Patterns, ids []uint32, q, reach int) *Census {
	const countersPerGram, mostCounters = 8, 1 << 26
	c := &Census{Patterns: p, Q: q, grams: kernel.NewGrams(q, p.Keep(), 0), reach: reach}
	grams := 8
	for _, id := range ids {
		grams = min(grams+c.Positions(id), mostCounters/countersPerGram)
	}
	indexBits := bits.Len(uint(grams*countersPerGram - 1))
	c.counters, c.shift = make([]uint8, 1<<indexBits), uint(64-indexBits)
	for _, id := range ids {
		pattern := p.At(id)
		for position := range c.Positions(id) {
			a, b := c.countersOf(pattern, position)
			*a, *b = saturatingIncrement(*a), saturatingIncrement(*b)
		}
	}
	return c
}

// saturatingIncrement returns n+1, or 255 if n is 255 already.
func saturatingIncrement(n uint8) uint8 { return n + 1 - uint8((uint(n)+1)>>8) }

// Positions returns how many grams of a pattern are counted.
func (c *Census) Positions(id uint32) int { return min(len(c.At(id))-c.Q+1, c.reach) }

// countersOf returns the two counters of the gram at a position of pattern. They lie in one cache line.
func (c *Census) countersOf(pattern []byte, position int) (a, b *uint8) {
	hash := c.grams.HashOf((*[kernel.MaxGram]byte)(pattern[position : position+kernel.MaxGram]))
	hash = (hash ^ hash>>32) * 0x9E3779B97F4A7C15
	slot := hash >> (c.shift & 63)
	return &c.counters[slot], &c.counters[slot^(hash>>32&63|1)]
}

// Counts returns the count of the gram at each counted position of a pattern, reusing the memory of spare.
// Every count is at least 1, even for a pattern that was not part of the census.
func (c *Census) Counts(id uint32, spare []uint8) []uint8 {
	pattern, counts := c.At(id), spare[:0]
	for position := range c.Positions(id) {
		a, b := c.countersOf(pattern, position)
		counts = append(counts, max(min(*a, *b), 1))
	}
	return counts
}

// RarePosition is a quicker and rougher Rarest. Among the positions first, first+stride and so on, it returns
// the first whose gram is counted at most once, or else the one with the lowest count.
func (c *Census) RarePosition(id uint32, first, stride int) (best int) {
	pattern, least := c.At(id), math.MaxInt
	for position, end := first, c.Positions(id); position < end && least > 1; position += stride {
		if a, b := c.countersOf(pattern, position); int(min(*a, *b)) < least {
			best, least = position, int(min(*a, *b))
		}
	}
	return best
}

// Commonness turns the gram counts of a pattern into ranks, reusing the memory of spare. A lower rank means a
// rarer gram. A rank adds up the logarithms of the gram's own count, which weighs most, and of its
// neighbours' counts. Of two grams with the same count, the one further from common grams has more bytes that
// are specific to its pattern, and so is rarer in a text.
func Commonness(counts []uint8, spare []uint16) []uint16 {
	const around, ownWeight = 3, 16 // the neighbours on each side, and the extra weight of the gram's own count
	ranks, sum := spare[:0], 0
	level := func(i int) int { return bits.Len8(counts[min(max(i, 0), len(counts)-1)] - 1) }
	for i := -around; i < around; i++ {
		sum += level(i)
	}
	for i := range counts {
		sum += level(i + around)
		ranks = append(ranks, uint16(ownWeight*level(i)+sum))
		sum -= level(i - around)
	}
	return ranks
}

// Rarest returns the position with the lowest rank among first, first+stride and so on. ranks comes from
// [Commonness], and has at most 65,536 elements, since a position is kept in the 16 bits below its rank.
func Rarest(ranks []uint16, first, stride int) int {
	best := uint32(math.MaxUint32)
	for i := first; i < len(ranks); i += stride {
		best = min(best, uint32(ranks[i])<<16|uint32(i))
	}
	return int(uint16(best))
}
