package seeds

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// seed is an entry of the index. From the top bit down, it has the pattern's index in its table (22 bits),
// the index of a shape (10 bits), and the flank (32 bits). The flank is up to 16 bases of the pattern from
// beside the key. Most candidates fail on the flank, so the pattern itself is seldom loaded.
type seed = uint64

const (
	flankBases = 16
	shapeBits  = 10
	// MostMembers is how many patterns a table of seeds can hold.
	MostMembers = 1 << (32 - shapeBits)
)

func newSeed(member int, shape, flank uint32) seed {
	return (seed(member)<<shapeBits|seed(shape))<<32 | seed(flank)
}

func memberOf(s seed) int { return int(s >> (32 + shapeBits)) }

// shape says how a flank is compared with the text. Many seeds share one.
type shape struct {
	// The flank has two bits a base. The mask compared has the lower one of each base that counts.
	compared uint32
	offset   uint8 // of the key in the pattern
	allowed  uint8 // the most differences that the flank may have
	// Without indels, shift is the flank's offset in bits within the result of [surroundings.around]. With
	// indels, it is sideBefore or sideAfter.
	shift  uint8
	indels uint8 // how many of the differences may be indels
}

// shapes holds the shapes of one table, by the index that a seed stores.
type shapes [1 << shapeBits]shape

func (all *shapes) of(s seed) *shape { return &all[s>>32%(1<<shapeBits)] }

// lowBits has the low bit of each of 16 packed bases.
const lowBits = 0x55555555

// firstBases returns a mask with the low bit of each of the first n bases.
func firstBases(n int) uint32 { return lowBits & uint32(uint64(1)<<(2*n)-1) }

// shapeList assigns indexes to shapes while a table is built. The first seedSpan indexes are reserved for
// shapes that compare nothing, one for each offset. Once the list is full, those stand in for any new shape.
type shapeList struct {
	shapes  *shapes
	indexes map[shape]uint32
	latest  uint32 // the last result of indexOf, which saves most lookups in the map
}

func newShapeList(all *shapes) *shapeList {
	l := &shapeList{shapes: all, indexes: map[shape]uint32{}}
	for offset := range uint8(seedSpan) {
		all[offset] = shape{offset: offset}
	}
	return l
}

// indexOf returns the index of s, and adds s to the list if it is new and there is room.
func (l *shapeList) indexOf(s shape) uint32 {
	if s == l.shapes[l.latest] {
		return l.latest
	}
	index, known := l.indexes[s]
	switch next := seedSpan + len(l.indexes); {
	case known: // the map has given the index
	case next == len(l.shapes):
		index = uint32(s.offset)
	default:
		index = uint32(next)
		l.shapes[index], l.indexes[s] = s, index
	}
	l.latest = index
	return index
}

// surroundings says how to gather the 32 bases around a key into a word. The high half has the 16 bases after
// the key. The low half has the bases before the key, followed by any that a spaced key skips.
type surroundings struct {
	span    uint
	gaps    []gap
	skipped int // bases in the gaps
}

// gap is a rotation and a mask that move a run of skipped bases to its place in the low half.
type gap struct {
	rotation int
	kept     uint64
}

// newSurroundings returns the surroundings of a key that reads the given places.
func newSurroundings(places uint64) surroundings {
	s := surroundings{span: uint(bits.Len64(places))}
	for skipped := ^places & (1<<min(s.span, kernel.WordBases) - 1); skipped != 0 && s.skipped < flankBases; {
		start := bits.TrailingZeros64(skipped)
		size := min(bits.TrailingZeros64(^(skipped >> start)), flankBases-s.skipped)
		s.skipped += size
		place := flankBases - s.skipped
		s.gaps = append(s.gaps, gap{2 * (place - start), (1<<(2*size) - 1) << (2 * place)})
		skipped &^= (1<<size - 1) << start
	}
	return s
}

// around returns the word of bases around the key that starts at a position of the packed bases.
func (s *surroundings) around(bases []byte, position uint) uint64 {
	before := kernel.BasesAt(bases, position-flankBases) & (1<<32 - 1)
	if s.skipped > 0 {
		before >>= 2 * s.skipped
		key := kernel.BasesAt(bases, position)
		for _, g := range s.gaps {
			before |= bits.RotateLeft64(key, g.rotation) & g.kept
		}
	}
	return before | kernel.BasesAt(bases, position+s.span)<<32
}

// skipMismatched returns row from the first seed whose flank matches the text within the limit of its shape,
// or nil if there is none. The parameter around is the text's word from [surroundings.around]. If the function
// were inlined, its loop would run out of registers.
//
//go:noinline
func skipMismatched(row []seed, all *shapes, around uint64) []seed {
	for i, candidate := range row {
		s := all.of(candidate)
		diff := uint32(around>>(s.shift&63) ^ candidate)
		if bits.OnesCount32((diff|diff>>1)&s.compared) <= int(s.allowed) {
			return row[i:]
		}
	}
	return nil
}

// The sides of a key. Each side is read outwards from the key, since an indel shifts everything beyond it.
const sideBefore, sideAfter = 0, 1

// basesBefore returns the bases before a position, the nearest first. The two bits of each are swapped,
// which is harmless, as patterns and text are both read this way.
func basesBefore(bases []byte, position uint) uint64 {
	return bits.Reverse64(kernel.BasesAt(bases, position-kernel.WordBases) << (64 - 2*kernel.WordBases))
}

// mostFlankIndels is the most indels with which a flank is tested. A side that is shifted by so many bases
// still has enough left for a whole flank.
const mostFlankIndels = kernel.WordBases - flankBases

// skipUnaligned is like skipMismatched, but allows indels in the flank. sides has the text's bases on either
// side of the key.
//
//go:noinline
func skipUnaligned(row []seed, all *shapes, sides *[2]uint64) []seed {
	for i, candidate := range row {
		if s := all.of(candidate); s.aligns(uint32(candidate), sides[s.shift&1]) {
			return row[i:]
		}
	}
	return nil
}

// aligns reports whether a flank aligns to the start of text within the limits of s. Both are packed bases.
//
// It uses the diagonal-transition algorithm (Ukkonen 1985; Landau and Vishkin 1989). For each number of
// differences, it keeps how far the flank can get on each diagonal that its indels reach, as a mask of the
// bases that are done. It takes no branch on the bases.
func (s *shape) aligns(flank uint32, text uint64) bool {
	differing := func(text uint64) uint32 {
		diff := uint32(text) ^ flank
		return (diff | diff>>1) & s.compared
	}
	if s.indels == 0 {
		return bits.OnesCount32(differing(text)) <= int(s.allowed)
	}
	// slide extends the mask done up to the next mismatch. If there is none, it sets all bits.
	slide := func(done, differing uint32) uint32 {
		ahead := differing &^ done
		return (ahead - 1) &^ ahead
	}
	const middle = mostFlankIndels + 1 // the index of the diagonal without indels
	var mismatches, done [2*middle + 1]uint32
	mismatches[middle] = differing(text)
	done[middle] = slide(0, mismatches[middle])
	farthest := done[middle]
	for e := 1; e <= int(s.allowed); e++ {
		reach := min(e, int(s.indels), mostFlankIndels)
		mismatches[middle+reach], mismatches[middle-reach] = differing(text>>(2*reach)), differing(text<<(2*reach))
		below := uint32(0)
		for d := middle - reach; d <= middle+reach; d++ {
			below, done[d] = done[d], slide((done[d]|done[d+1])<<2|3|below, mismatches[d])
			farthest |= done[d]
		}
	}
	return farthest == 1<<32-1
}
