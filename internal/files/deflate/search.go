package deflate

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"unsafe"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// match is a copy from earlier in the text, after so many literals. One without a length ends a block.
type match struct {
	literals         uint32
	length, distance uint16
}

const (
	tableBits = 14
	// A probe reads this many bytes.
	probeReach    = 16
	shortestMatch = 4
	// Bits are counted in eighths.
	eighths = 8
)

// searcher finds matches.
type searcher struct {
	matches []match
	// table has the last position at which each hash was probed. Only 16 bits of it are kept, as no distance needs more.
	table [1 << tableBits]uint16
	done  int // the text before it is in matches
}

// lineKind is how one of a record's four lines is searched, and what that has lately gained.
type lineKind struct {
	hashed    [2]uint64 // masks for the bytes that a probe goes by
	byteCost  int       // what a literal is taken to cost
	stepBits  uint      // the step from one probe to the next is this power of two
	lastStart int       // of the kind's last line

	lines, probes, saved int
}

// The kinds, in the order of a record.
const header, sequence, plus, quality = 0, 1, 2, 3

// load does not check its bounds, which would take a third of the search's time.
func load(text []byte, at int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(text)), at))[:])
}

// newKinds prices the literals of each kind by the first records, which start at first.
func newKinds(text []byte, first int) (kinds [4]lineKind) {
	const sampleSize, headerCost = 4096, 6 * eighths
	sample, kind := text[first:min(first+sampleSize, len(text))], header
	var counts [256]int
	var own [4][256]int
	for _, b := range sample {
		counts[b]++
		if own[kind][b]++; b == '\n' {
			kind = (kind + 1) % len(kinds)
		}
	}
	for kind := range kinds {
		// In whole numbers, which are the same on every CPU. A kind that the sample lacks is taken to be dear.
		cost, n := headerCost, 1
		for b, count := range own[kind] {
			if count > 0 {
				cost, n = cost+count*max(log2(len(sample))-log2(counts[b]), eighths), n+count
			}
		}
		k := &kinds[kind]
		k.byteCost, k.stepBits = cost/n, 2
		if kind == header || kind == plus {
			k.byteCost, k.stepBits = headerCost, 0
		}
		// A shorter match would hardly pay for its distance.
		length := min(max((farCost+leastSaved)/k.byteCost+1, 5), probeReach)
		k.hashed = [2]uint64{math.MaxUint64 >> (64 - 8*min(length, 8)), math.MaxUint64 >> (64 - 8*max(length-8, 0))}
	}
	return kinds
}

// log2 is in eighths, and straight between the powers of two.
func log2(n int) int {
	whole := bits.Len(uint(n)) - 1
	return whole*eighths + (n*eighths>>whole - eighths)
}

// leastSaved is what a match must save to be worth its time.
const leastSaved = 16 * eighths

// farCost is that of a match at the longest distances.
const farCost = (baseBits + 13) * eighths

// baseBits is what a match's two codes and its length's extra bits take.
const baseBits = 10

func (s *searcher) search(text []byte) {
	s.matches, s.done = s.matches[:0], 0
	clear(s.table[:])
	start := firstRecord(text)
	if start == len(text) {
		start = 0
	}
	kinds := newKinds(text, start)
	for kind := header; start < len(text)-probeReach; kind = (kind + 1) % len(kinds) {
		if text[start] != '@' && kind == header { // out of step, so wait for the next header
			kind = quality
		}
		end := start + 2
		if text[start+1] != '\n' {
			if end = start + bytes.IndexByte(text[start:], '\n') + 1; end == start {
				end = len(text)
			}
			k := &kinds[kind]
			distance := start - k.lastStart
			if kind == plus { // which repeats its own header
				distance = start - kinds[header].lastStart
			}
			if kind == sequence && end-max(start, s.done) >= longRead {
				s.searchLongRead(text, max(start, s.done), end-1)
			} else {
				s.searchLine(text, k, max(start, s.done, 1), min(end-3, len(text)-probeReach), distance)
			}
			k.lastStart = start
			k.adapt()
		}
		start = end
	}
	s.matches = append(s.matches, match{literals: uint32(len(text) - s.done)})
}

const mostStepBits = 5

// adapt halves or doubles the step, by the bits that the last probes have saved.
func (k *lineKind) adapt() {
	// A probe takes about as long as writing a few literals.
	const linesEach, worthLess, worthMore = 32, 3 * eighths / 2, 9 * eighths / 2
	if k.lines++; k.lines < linesEach && k.probes < 4096 {
		return
	}
	if k.saved > worthMore*k.probes {
		k.stepBits = max(k.stepBits, 1) - 1
	} else if k.saved < worthLess*k.probes {
		k.stepBits = min(k.stepBits+1, mostStepBits)
	}
	k.lines, k.probes, k.saved = 0, 0, 0
}

// searchLine probes from at to end. likely is a distance that is always tried: at first that to the kind's last line, and then that of the last match.
func (s *searcher) searchLine(text []byte, k *lineKind, at, end, likely int) {
	if uint(likely-1) >= rfc1951.LongestDistance {
		likely = 1
	}
	k.probes += max(end-at, 0) >> k.stepBits
	for {
		var distance int
		if at, distance = s.probe(text, k, at, end, likely); at >= end {
			return
		}
		length := agreement(text, at, distance)
		if distance != likely && load(text, at)&k.hashed[0] == load(text, at-likely)&k.hashed[0] {
			if other := agreement(text, at, likely); other >= length {
				length, distance = other, likely
			}
		}
		// A long run of one quality is cheapest at distance 1, which takes no extra bits.
		if length == rfc1951.LongestMatch && distance > 1 && agreement(text, at, 1) == length {
			distance = 1
		}
		start := at
		for first := max(s.done, distance, at+length-rfc1951.LongestMatch); start > first && text[start-1] == text[start-1-distance]; {
			start--
		}
		length += at - start
		saved := length*k.byteCost - (baseBits+max(bits.Len(uint(distance))-2, 0))*eighths
		if saved < leastSaved || length < shortestMatch {
			at += 1 << k.stepBits
			continue
		}
		s.matches = append(s.matches, match{uint32(start - s.done), uint16(length), uint16(distance)})
		s.done, at, likely = start+length, start+length, distance
		k.saved += saved - leastSaved
	}
}

// probe returns the next place before end that may have a match, with its distance. Inlined, it would run out of registers.
//
//go:noinline
func (s *searcher) probe(text []byte, k *lineKind, at, end, likely int) (found, distance int) {
	low, high, step := k.hashed[0], k.hashed[1], 1<<(k.stepBits&7)
	for ; at < end; at += step {
		first, second := load(text, at), load(text, at+8)
		slot := &s.table[hashOf(first&low, second&high)]
		distance = min(distanceTo(at, *slot), at)
		*slot = uint16(at)
		if (load(text, at-distance)^first)&low|(load(text, at-distance+8)^second)&high == 0 {
			return at, distance
		} else if (load(text, at-likely)^first)&low|(load(text, at-likely+8)^second)&high == 0 {
			return at, likely
		}
	}
	return at, 0
}

func hashOf(first, second uint64) uint64 {
	return (first*0x9E3779B97F4A7C15 + second*0xC2B2AE3D27D4EB4F) >> (64 - tableBits)
}

// distanceTo returns how far before at a position of the table lies. If the entry is stale, the result is any valid distance.
func distanceTo(at int, entry uint16) int {
	return int((uint16(at)-entry-1)%rfc1951.LongestDistance) + 1
}

// agreement returns for how many bytes the text repeats from at on, up to the longest match.
func agreement(text []byte, at, distance int) int {
	n := 0
	for limit := min(rfc1951.LongestMatch, len(text)-8-at); n < limit; n += 8 {
		if differs := load(text, at+n) ^ load(text, at+n-distance); differs != 0 {
			n += bits.TrailingZeros64(differs) / 8
			break
		}
	}
	return min(n, rfc1951.LongestMatch)
}
