package deflate

import (
	"slices"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// longRead is the length from which a read's bases are searched by searchLongRead.
const longRead = 1024

// ownBlock is the number of literal bases from which a read gets a block of its own. Each base takes one bit
// less in a code that is not shared with the qualities. A shorter block would slow down the decoder, which
// builds tables for every block.
const ownBlock = 4096

// Every indexStep-th position of a long read goes into the hash table. So if indexStep consecutive positions
// repeat an earlier read, one of them is found there. The search therefore looks up indexStep positions in a
// row and then skips a gap, which doubles up to widestGap bytes while nothing is found. Reads without repeats
// then cost little, and amplicons are still found on either strand.
const indexStep, widestGap = 32, 1024

// searchLongRead adds the matches in the bases text[start:end] to s.matches. If at least ownBlock literals
// remain, it puts the bases in a block of their own.
func (s *searcher) searchLongRead(text []byte, start, end int) {
	first, before := len(s.matches), start-s.done
	// A match is extended backwards as far as s.done, so moving s.done keeps matches inside the read.
	// The literals that were pending before the read are accounted for at the end.
	s.done = start
	// matchLength may stop 8 bytes short of the end of text, and a lookup reads probeReach bytes.
	last, indexed, literals := min(end, len(text)-8)-probeReach, start, 0
	for at, gap := start, 0; at < last; {
		for ; indexed < at; indexed += indexStep {
			*s.slot(text, indexed) = uint16(indexed)
		}
		found, distance := s.lookUp(text, at, min(at+indexStep, last))
		if distance == 0 {
			at, gap = found+gap, min(max(2*gap, indexStep), widestGap)
			continue
		}
		literals += s.addLongMatch(text, found, distance, end)
		at, gap = s.done, 0
	}
	for ; indexed < last; indexed += indexStep {
		*s.slot(text, indexed) = uint16(indexed)
	}
	switch {
	case literals+end-s.done >= ownBlock:
		// End one block before the bases, and another after them.
		s.matches = slices.Insert(s.matches, first, match{literals: uint32(before)})
		s.matches = append(s.matches, match{literals: uint32(end - s.done)})
		s.done = end
	case len(s.matches) > first:
		s.matches[first].literals += uint32(before)
	default:
		// Nothing was found, so the bases join the pending literals.
		s.done = start - before
	}
}

// slot returns the hash table's slot for the probeReach bytes at text[at].
func (s *searcher) slot(text []byte, at int) *uint16 {
	return &s.table[hashOf(load(text, at), load(text, at+8))]
}

// lookUp returns the first position in [at, end) whose probeReach bytes the hash table finds earlier in the
// text, and the distance back to them. If there is none, it returns end and 0.
func (s *searcher) lookUp(text []byte, at, end int) (found, distance int) {
	for ; at < end; at++ {
		distance = min(distanceTo(at, *s.slot(text, at)), at)
		if load(text, at-distance) == load(text, at) && load(text, at-distance+8) == load(text, at+8) {
			return at, distance
		}
	}
	return end, 0
}

// addLongMatch extends the repeat at text[at] in both directions, within text[s.done:end], and adds it as one
// or more matches. It returns the number of literals before the repeat.
func (s *searcher) addLongMatch(text []byte, at, distance, end int) (literals int) {
	for at > max(s.done, distance) && text[at-1] == text[at-1-distance] {
		at--
	}
	literals = at - s.done
	for length := rfc1951.LongestMatch; length == rfc1951.LongestMatch; at += length {
		if length = min(matchLength(text, at, distance), end-at); length >= shortestMatch {
			s.matches = append(s.matches, match{uint32(at - s.done), uint16(length), uint16(distance)})
			s.done = at + length
		}
	}
	return literals
}
