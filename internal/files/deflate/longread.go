package deflate

import (
	"slices"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// longRead is the length from which a read's bases are searched by searchLongRead.
const longRead = 1024

// ownBlock is how many literal bases of one read get a block of their own. They take a bit less each in a code
// that they do not share with the qualities. A shorter block would slow the decoder down, which sets up each one.
const ownBlock = 4096

// Every indexStep-th position of a long read goes into the table. So of any indexStep positions in a row that
// repeat an earlier read, one is found there. Such a burst of lookups is followed by a gap, which doubles while
// nothing is found. Reads without repeats then cost little, and amplicons are still found on either strand.
const indexStep, widestGap = 32, 1024

// searchLongRead adds the matches in the bases text[start:end].
func (s *searcher) searchLongRead(text []byte, start, end int) {
	first, before := len(s.matches), start-s.done
	// A match is stretched backwards as far as s.done, so this keeps it inside the read.
	s.done = start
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
		s.matches = append(slices.Insert(s.matches, first, match{literals: uint32(before)}), match{literals: uint32(end - s.done)})
		s.done = end
	case len(s.matches) > first:
		s.matches[first].literals += uint32(before)
	default:
		s.done = start - before
	}
}

// slot returns the table's place for the probeReach bytes at a position.
func (s *searcher) slot(text []byte, at int) *uint16 {
	return &s.table[hashOf(load(text, at), load(text, at+8))]
}

// lookUp returns the first position before end whose probeReach bytes repeat, with their distance, or else end and 0.
func (s *searcher) lookUp(text []byte, at, end int) (found, distance int) {
	for ; at < end; at++ {
		distance = min(distanceTo(at, *s.slot(text, at)), at)
		if load(text, at-distance) == load(text, at) && load(text, at-distance+8) == load(text, at+8) {
			return at, distance
		}
	}
	return end, 0
}

// addLongMatch stretches a repeat both ways, no further than end, and adds it in as many matches as it takes.
// It returns how many literals lie before it.
func (s *searcher) addLongMatch(text []byte, at, distance, end int) (literals int) {
	for at > max(s.done, distance) && text[at-1] == text[at-1-distance] {
		at--
	}
	literals = at - s.done
	for length := rfc1951.LongestMatch; length == rfc1951.LongestMatch; at += length {
		if length = min(agreement(text, at, distance), end-at); length >= shortestMatch {
			s.matches, s.done = append(s.matches, match{uint32(at - s.done), uint16(length), uint16(distance)}), at+length
		}
	}
	return literals
}
