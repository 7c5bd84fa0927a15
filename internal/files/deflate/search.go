package deflate

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"unsafe"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// match is a run of literals, followed by a copy of length bytes from distance bytes earlier. A match of
// length 0 has no copy, and ends a block.
type match struct {
	literals         uint32
	length, distance uint16
}

const (
	tableBits = 14
	// A probe looks for an earlier copy of the bytes at one position. probeReach is how many bytes it reads.
	probeReach    = 16
	shortestMatch = 4
	// Costs and savings are counted in eighths of a bit.
	eighths = 8
)

// searcher splits a text into literals and matches.
type searcher struct {
	matches []match
	// table holds the last position that was stored for each hash. Only the low 16 bits of a position are
	// kept, since no distance needs more.
	table [1 << tableBits]uint16
	done  int // the field matches covers text[:done]
}

// lineKind holds the search parameters for one of a record's four lines, and the statistics that adjust them.
type lineKind struct {
	hashed    [2]uint64 // masks that select the bytes which a probe hashes and compares
	byteCost  int       // the estimated cost of a literal, in eighths of a bit
	stepBits  uint      // probes are 1<<stepBits bytes apart
	lastStart int       // the offset of the previous line of this kind

	// These count the lines, the probes and the eighths of a bit saved beyond leastSaved, since adapt last
	// reviewed the step between probes.
	lines, probes, saved int
}

// The kinds of line, in the order in which a record has them.
const header, sequence, plus, quality = 0, 1, 2, 3

// load returns the eight bytes at text[at] as a little-endian word. It does not check bounds, which would
// take a third of the search's time.
func load(text []byte, at int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(text)), at))[:])
}

// newKinds returns the initial parameters for each kind of line. It estimates the cost of a literal from the
// byte frequencies of the first records, which start at text[first].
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
		// Integer arithmetic gives the same result on every CPU. A kind that is missing from the sample is
		// assumed to be expensive.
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
		// Hash only as many bytes as a match needs to save leastSaved at the longest distance.
		length := min(max((farCost+leastSaved)/k.byteCost+1, 5), probeReach)
		k.hashed = [2]uint64{math.MaxUint64 >> (64 - 8*min(length, 8)), math.MaxUint64 >> (64 - 8*max(length-8, 0))}
	}
	return kinds
}

// log2 returns the base-2 logarithm of n in eighths, interpolated linearly between powers of two.
func log2(n int) int {
	whole := bits.Len(uint(n)) - 1
	return whole*eighths + (n*eighths>>whole - eighths)
}

// leastSaved is what a match must save to be worth the time that it takes.
const leastSaved = 16 * eighths

// farCost is the cost of a match at the longest distances, which have 13 extra bits.
const farCost = (baseBits + 13) * eighths

// baseBits estimates the bits that a match takes for its two codes and its length's extra bits.
const baseBits = 10

// search fills s.matches for the whole of text, line by line. The last entry ends a block.
func (s *searcher) search(text []byte) {
	s.matches, s.done = s.matches[:0], 0
	clear(s.table[:])
	start := firstRecord(text)
	if start == len(text) {
		start = 0
	}
	kinds := newKinds(text, start)
	for kind := header; start < len(text)-probeReach; kind = (kind + 1) % len(kinds) {
		if text[start] != '@' && kind == header { // not a header, so try the next line as one
			kind = quality
		}
		end := start + 2 // a line of one character, such as a bare '+', is not searched
		if text[start+1] != '\n' {
			if end = start + bytes.IndexByte(text[start:], '\n') + 1; end == start {
				end = len(text)
			}
			k := &kinds[kind]
			distance := start - k.lastStart
			if kind == plus { // a '+' line may repeat its record's header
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

// mostStepBits limits the step between probes to 32 bytes.
const mostStepBits = 5

// adapt is called after each line. Every so often it reviews the step: it halves the step if the recent
// probes saved many bits each, and doubles it if they saved few.
func (k *lineKind) adapt() {
	// worthLess and worthMore are savings per probe, in eighths of a bit. A probe takes about as long as writing a
	// few literals.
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

// searchLine probes the positions in [at, end), and adds the matches that save enough. Each probe tries the
// distance in the parameter likely as well as the hash table. At first that is the distance to an earlier line
// that this one should resemble, and afterwards it is the distance of the last match.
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
		length := matchLength(text, at, distance)
		if distance != likely && load(text, at)&k.hashed[0] == load(text, at-likely)&k.hashed[0] {
			if other := matchLength(text, at, likely); other >= length {
				length, distance = other, likely
			}
		}
		// A long run of one quality is cheapest at distance 1, which takes no extra bits.
		if length == rfc1951.LongestMatch && distance > 1 && matchLength(text, at, 1) == length {
			distance = 1
		}
		// Extend the match backwards.
		start := at
		first := max(s.done, distance, at+length-rfc1951.LongestMatch)
		for start > first && text[start-1] == text[start-1-distance] {
			start--
		}
		length += at - start
		// A distance has about 2 fewer extra bits than it has binary digits.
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

// probe returns the next probed position before end at which a match may start, and the match's distance. If
// there is none, the position returned is at least end. If probe were inlined, its loop would run out of
// registers.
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

// distanceTo returns the distance from at back to the position in a hash table entry. For a stale entry the
// result is arbitrary, but always from 1 to LongestDistance.
func distanceTo(at int, entry uint16) int {
	return int((uint16(at)-entry-1)%rfc1951.LongestDistance) + 1
}

// matchLength returns how many bytes from text[at] on equal the bytes distance earlier, up to LongestMatch.
// It may stop up to 8 bytes short of the end of text.
func matchLength(text []byte, at, distance int) int {
	n := 0
	for limit := min(rfc1951.LongestMatch, len(text)-8-at); n < limit; n += 8 {
		if differs := load(text, at+n) ^ load(text, at+n-distance); differs != 0 {
			n += bits.TrailingZeros64(differs) / 8
			break
		}
	}
	return min(n, rfc1951.LongestMatch)
}
