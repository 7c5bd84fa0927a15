package seeds

import (
	"iter"
	"math"
	"math/bits"
	"strconv"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/loose"
)

// layout says which keys are taken from a pattern. A stretch of the pattern is cut into parts, and a key
// starts at each of a part's first few positions. The text is sampled so that, in any hit, some sample falls
// on a key and differs from it by no more than the share of that key's part. The shares divide
// the differences allowed among the parts, and l.Of(part) returns one; see [loose.Shares].
type layout struct {
	// places has a bit for each position that a key reads, counted from its start. A spaced key has gaps.
	places uint64
	// The text is sampled every l.stride bases. l.keys is the number of keys in each part. It equals the
	// stride, except for spaced keys, where it is a multiple of the stride.
	stride, keys int
	loose.Shares
}

const (
	// The parts lie within the first seedSpan positions of a pattern's keyed stretch.
	seedSpan = 64
	// These bound the number of bases in a key with variants: other sequences that are indexed for it, because
	// of differences or IUPAC codes. A key without variants may be as long as the kernel allows.
	shortestKey, longestKey = 4, 16
)

// strides lists the strides that are worth trying, the longest first.
var strides = [...]int{16, 12, 8, 6, 5, 4, 3, 2, 1}

// weight is the number of bases in a key.
func (l layout) weight() int { return bits.OnesCount64(l.places) }

// span is the length of a key with its gaps.
func (l layout) span() int { return bits.Len64(l.places) }

// partLength is the number of positions that the keys of one part cover.
func (l layout) partLength() int { return l.span() + l.keys - 1 }

// length is the number of positions that all the parts cover.
func (l layout) length() int { return l.Parts * l.partLength() }

// offset returns where a pattern's key i starts, counted from its first part.
func (l layout) offset(i int) int { return i/l.keys*l.partLength() + i%l.keys }

func (l layout) String() string {
	// Package fmt would add 200 KB to a program that imports only match.
	text := strconv.Itoa(l.weight()) + " bases"
	if l.keys > l.stride {
		text += " spaced over " + strconv.Itoa(l.span())
	}
	if l.Parts > 1 {
		text = strconv.Itoa(l.Parts) + " × " + text
	}
	if l.Of(0) > 0 {
		text += " within " + strconv.Itoa(l.Of(0))
	}
	return text + ", stride " + strconv.Itoa(l.stride)
}

// layouts yields the layouts that are worth estimating for patterns of at least the given length. withCodes
// says that the patterns may have IUPAC codes.
func layouts(c *engine.Config, length int, withCodes bool) iter.Seq[layout] {
	length = min(length, seedSpan)
	return func(yield func(layout) bool) {
		for parts := min(length/shortestKey, c.Mismatches+1); parts >= 1; parts-- {
			shares := loose.Shares{Parts: parts, Differences: c.Mismatches}
			for _, stride := range strides {
				// After an indel, a sample could fall between two keys.
				if stride > length/parts-shortestKey+1 || stride > 1 && c.Indels > 0 && shares.Of(0) > 0 {
					continue
				}
				longest := length/parts - stride + 1
				if shares.Of(0) == 0 && !yield(layout{(1<<longest - 1) & kernel.KeyPlaces, stride, stride, shares}) {
					return
				}
				// If keys have variants, a shorter key has fewer of them, so try each length.
				hasVariants := withCodes || shares.Of(0) > 0
				for q := min(longest, longestKey); q >= shortestKey && q > 2*shares.Of(0) && hasVariants; q-- {
					if !yield(layout{1<<q - 1, stride, stride, shares}) {
						return
					}
				}
			}
		}
		if c.Indels == 0 {
			spacedLayouts(c.Mismatches, length, yield)
		}
	}
}

// cycles lists, for each number of mismatches, the cycles of spaced keys, which the literature calls periodic
// spaced seeds. A cycle says which positions are read (#) and which are skipped (-). Wherever that many
// mismatches lie, some rotation of the cycle skips them all.
//
// So a key that repeats a cycle needs no variants, and reads much of a long pattern: 15 bases of 31 for two
// mismatches, where three parts would have 10 each. Runs and tandem repeats are seldom long enough to cover
// such a key. Each cycle reads as many positions as is possible for its length.
var cycles = [...][]string{
	1: {"##-", "###-", "####-", "######-"},
	2: {"##---", "###-#--", "####-##---", "###-#####-#--"},
	3: {"##-#----", "###-#--#---", "####-#-##--#---"},
	4: {"##---#----", "###-#--#-------"},
}

// spacedLayouts yields the layouts with spaced keys that fit the given length. Each has one part and no
// variants.
func spacedLayouts(mismatches, length int, yield func(layout) bool) {
	if mismatches >= len(cycles) {
		return
	}
	for _, cycle := range cycles[mismatches] {
		// The samples within a hit meet every rotation, as long as the stride shares no factor with the cycle.
		for _, stride := range []int{1, 2, 3} {
			keys := stride * len(cycle)
			if span := length - keys + 1; span >= len(cycle) && (stride == 1 || len(cycle)%stride != 0) &&
				!yield(layout{heaviest(cycle, span), stride, keys, loose.Shares{Parts: 1, Differences: 0}}) {
				return
			}
		}
	}
}

// heaviest repeats a cycle over span positions, and returns the places of the key. It picks the rotation that
// reads the most positions, among those that read the first.
func heaviest(cycle string, span int) (best uint64) {
	for rotation := range len(cycle) {
		var places uint64
		for i := 0; i < span && cycle[rotation] == '#'; i++ {
			if cycle[(rotation+i)%len(cycle)] == '#' {
				places |= 1 << i & kernel.KeyPlaces
			}
		}
		if bits.OnesCount64(places) > bits.OnesCount64(best) {
			best = places
		}
	}
	return best
}

// codePlaces says where a pattern has IUPAC codes, among the first length positions of its keyed stretch.
// The fields two, three and four have a bit for each position whose code stands for that many bases.
type codePlaces struct {
	length           int
	two, three, four uint64
}

func codePlacesOf(a *engine.Alphabet, pattern []byte) codePlaces {
	var standingFor [5]uint64
	pattern = pattern[:min(len(pattern), seedSpan)]
	for i := 0; i < len(pattern) && a.AnyWild; i++ {
		standingFor[bits.OnesCount8(a.Codes[pattern[i]])] |= 1 << i
	}
	return codePlaces{len(pattern), standingFor[2], standingFor[3], standingFor[4]}
}

// place chooses where in a pattern the first part starts, so that the keys avoid its codes. The parameter tries
// limits the number of evenly spaced starts that it considers. It returns the best start, and the factor by
// which the codes there multiply the number of variants, which is at least 1.
func (l layout) place(c *codePlaces, tries int) (start int, factor float64) {
	if c.two|c.three|c.four == 0 {
		return 0, 1
	}
	keys, length, last := float64(l.Parts*l.keys), l.partLength(), c.length-l.length()
	least := math.Inf(1)
	for from := 0; from <= last && least > keys; from += last/tries + 1 {
		sum := 0.0
		for part := 0; part < l.Parts && sum < least; part++ {
			for i := range l.keys {
				key := l.places << (from + part*length + i)
				doublings := bits.OnesCount64(key&c.two) + 2*bits.OnesCount64(key&c.four)
				product := float64(uint64(1) << min(doublings, 62))
				for threes := key & c.three; threes != 0; threes &= threes - 1 {
					product *= 3
				}
				sum += product
			}
		}
		if sum < least {
			start, least = from, sum
		}
	}
	return start, least / keys
}

// variants estimates how many seeds a pattern without codes gives.
func (l layout) variants(indels int) (sum float64) {
	// A key's variants are the fraction of all 4^weight sequences that match it within its part's share.
	const bases = 4
	for part := range l.Parts {
		sum += float64(l.keys) * math.Ldexp(engine.Near(1.0/bases, l.weight(), l.Of(part), indels), 2*l.weight())
	}
	return sum
}
