package loose

import (
	"fmt"
	"iter"
	"math"
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// seeding says which seeds a pattern gives. A stretch of it is cut into parts. Each part gives
// a key at each of its first positions, and the text is sampled so that a hit is sure to show one of them,
// with no more differences than the part's share. The index has each key with all its variants: its
// neighbours within that share, and what its codes stand for.
type seeding struct {
	// places has a bit for each position that a key takes, from its first.
	places uint64
	// A sample is taken every stride bases. A part gives at least as many keys.
	stride, keys int
	shares
}

const (
	// The parts lie within the first seedSpan positions.
	seedSpan = 64
	// A key with neighbours has so many bases. One without can be as long as the kernel takes.
	shortestKey, longestKey = 4, 16
)

// strides are those worth trying, from the longest.
var strides = [...]int{16, 12, 8, 6, 5, 4, 3, 2, 1}

func (s seeding) weight() int { return bits.OnesCount64(s.places) }

func (s seeding) span() int { return bits.Len64(s.places) }

func (s seeding) partLength() int { return s.span() + s.keys - 1 }

func (s seeding) length() int { return s.parts * s.partLength() }

// offset is that of a pattern's key i, from the start of its parts.
func (s seeding) offset(i int) int { return i/s.keys*s.partLength() + i%s.keys }

func (s seeding) String() string {
	text := fmt.Sprintf("%d bases", s.weight())
	if s.keys > s.stride {
		text += fmt.Sprintf(" spaced over %d", s.span())
	}
	if s.parts > 1 {
		text = fmt.Sprintf("%d × %s", s.parts, text)
	}
	if s.of(0) > 0 {
		text += fmt.Sprintf(" within %d", s.of(0))
	}
	return fmt.Sprintf("%s, stride %d", text, s.stride)
}

// seedings yields those worth estimating for patterns of this length or more.
func seedings(c *engine.Config, length int, withCodes bool) iter.Seq[seeding] {
	length = min(length, seedSpan)
	return func(yield func(seeding) bool) {
		for parts := min(length/shortestKey, c.Mismatches+1); parts >= 1; parts-- {
			dealt := shares{parts, c.Mismatches}
			for _, stride := range strides {
				// After an indel, a sample could fall between two keys.
				if stride > length/parts-shortestKey+1 || stride > 1 && c.Indels > 0 && dealt.of(0) > 0 {
					continue
				}
				longest := length/parts - stride + 1
				if dealt.of(0) == 0 && !yield(seeding{(1<<longest - 1) & kernel.KeyPlaces, stride, stride, dealt}) {
					return
				}
				// If keys have variants, shorter ones have fewer.
				for q := min(longest, longestKey); q >= shortestKey && q > 2*dealt.of(0) && (withCodes || dealt.of(0) > 0); q-- {
					if !yield(seeding{1<<q - 1, stride, stride, dealt}) {
						return
					}
				}
			}
		}
		if c.Indels == 0 {
			spacedSeedings(c.Mismatches, length, yield)
		}
	}
}

// periods has, for each number of mismatches, cycles of the positions that a key takes (#) and skips (-).
// Wherever so many mismatches lie, some rotation of a cycle skips them all. So a key that repeats a
// cycle needs no neighbours, and takes most of a long pattern: 15 bases of 31 for two mismatches, where three
// parts would have 10 each. Runs and tandem repeats seldom fill it. Each cycle has the most # of its length.
var periods = [...][]string{
	1: {"##-", "###-", "####-", "######-"},
	2: {"##---", "###-#--", "####-##---", "###-#####-#--"},
	3: {"##-#----", "###-#--#---", "####-#-##--#---"},
	4: {"##---#----", "###-#--#-------"},
}

func spacedSeedings(mismatches, length int, yield func(seeding) bool) {
	if mismatches >= len(periods) {
		return
	}
	for _, cycle := range periods[mismatches] {
		// The samples within a hit meet every rotation, as long as the stride shares no factor with the cycle.
		for _, stride := range []int{1, 2, 3} {
			keys := stride * len(cycle)
			if span := length - keys + 1; span >= len(cycle) && (stride == 1 || len(cycle)%stride != 0) &&
				!yield(seeding{heaviest(cycle, span), stride, keys, shares{1, 0}}) {
				return
			}
		}
	}
}

// heaviest repeats a cycle over span positions, in the rotation that takes the most of them.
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

// codePlaces has the length of what a pattern can give keys from, and a bit for each position there
// with a code that stands for two bases, for three, and for four.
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

// place returns where in a pattern the parts best start, and how many times its codes then multiply the
// variants. It tries at most so many starts.
func (s seeding) place(c *codePlaces, tries int) (start int, factor float64) {
	if c.two|c.three|c.four == 0 {
		return 0, 1
	}
	keys, length, last := float64(s.parts*s.keys), s.partLength(), c.length-s.length()
	least := math.Inf(1)
	for from := 0; from <= last && least > keys; from += last/tries + 1 {
		sum := 0.0
		for part := 0; part < s.parts && sum < least; part++ {
			for i := range s.keys {
				key := s.places << (from + part*length + i)
				product := float64(uint64(1) << min(bits.OnesCount64(key&c.two)+2*bits.OnesCount64(key&c.four), 62))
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

// variants estimates those of a pattern without codes.
func (s seeding) variants(indels int) (sum float64) {
	const bases = 4
	for part := range s.parts {
		sum += float64(s.keys) * math.Ldexp(engine.Near(1.0/bases, s.weight(), s.of(part), indels), 2*s.weight())
	}
	return sum
}
