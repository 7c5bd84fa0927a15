package kmers

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Query says which k-mers count, and how many are wanted.
type Query struct {
	// Mismatches is 0 or 1. It must not exceed the Mismatches of any index that is searched.
	Mismatches int
	// Complexity, if not nil, leaves out the text's low-complexity k-mers.
	Complexity *Complexity
	// Enough is the count at which the search may stop. The count that is returned can be higher.
	Enough int
}

// Searcher counts the k-mers that the records of a text share with one or more indexes. Call Start for each
// text, and then Count for each record. A Searcher is not safe for concurrent use.
type Searcher struct {
	states []indexState
	k      int
	text   []byte

	// The text is packed and filtered one segment, text[start:end], at a time. Positions count from the
	// start of the segment, except for quietFrom and quietTo.
	start, end int
	bases      bases
	// The bitmap valid marks the bytes that are bases. The bitmap settled marks the starts of the k-mers
	// that have been counted, or ruled out for their low complexity.
	valid, settled bitmap
	masks          [512]uint64  // scratch memory of prepare
	scratch        *siftScratch // nil until an index is large enough for sift
	// No sample that starts in text[quietFrom:quietTo] passes a filter.
	quietFrom, quietTo int

	Query
	// [from, to) is the run, or unbroken stretch of bases, that is being searched. The field count is its
	// number of shared k-mers so far.
	from, to, count int
	// screened says that all of the run's low-complexity k-mers are marked in settled.
	screened bool
	// untried is the start of the run's first k-mer that has not been looked up in the repeats.
	untried int
	// Only matches at reference positions below s.limit are counted. s.found is the reference position of
	// the last match.
	limit, found int
}

// indexState is an index, together with what is known about the current segment's samples in that index.
type indexState struct {
	*Index
	passing bitmap // the samples that pass the index's filter, except those that sift has dropped
	// sift has already tested or skipped the samples before siftedUntil.
	siftedUntil int
	mostPass    bool // so many samples pass that the segment seems to come from the reference
}

// segmentSize is the most bytes in a segment. It is enough for a usual batch of reads.
const segmentSize = 320 << 10

// Start prepares s to search text for the k-mers of indexes, which must all have the same k. It reuses the
// memory of earlier searches.
func (s *Searcher) Start(indexes []*Index, text []byte) {
	s.text, s.start, s.end, s.quietFrom, s.quietTo = text, 0, 0, 0, 0
	for i := range s.states {
		s.states[i].Index = nil
	}
	s.states = slices.Grow(s.states[:0], len(indexes))[:len(indexes)]
	for i, x := range indexes {
		s.states[i].Index, s.k = x, x.k
	}
}

// IsQuiet reports whether text[from:to] is already known, from the last search, to share no k-mer. It is
// far quicker than Count. When the calls go through the text in order, it is true for most parts that share
// nothing.
func (s *Searcher) IsQuiet(from, to int) bool { return to <= s.quietTo && from >= s.quietFrom }

// Count returns the number of positions in text[from:to] at which a k-mer starts that any of the indexes
// has. It is quickest if the calls go through the text in order.
func (s *Searcher) Count(from, to int, q Query) int {
	s.limit = math.MaxInt
	return s.countIn(s.states, from, to, q)
}

// Before searches only indexes[index] of the call to Start, and only its positions below limit. If
// text[from:to] shares a k-mer with that part of the reference, Before returns a reference position within
// one such match.
func (s *Searcher) Before(index, limit, from, to int, q Query) (position int, found bool) {
	s.limit, q.Enough = limit, 1
	found = s.countIn(s.states[index:][:1], from, to, q) > 0
	return s.found, found
}

// countIn is Count for the given indexes. Consecutive segments overlap by k-1 bytes, so that each k-mer
// lies in exactly one of them.
func (s *Searcher) countIn(states []indexState, from, to int, q Query) (count int) {
	s.Query = q
	for ; to-from >= s.k && count < q.Enough; from = s.end - s.k + 1 {
		if from < s.start || from+s.k > s.end {
			s.prepare(from)
		}
		first, end := from-s.start, min(to, s.end)-s.start
		for count < q.Enough && nextPassing(states, first, end) < end {
			s.from = s.valid.nextSet(first, end)
			s.to, s.Enough = s.valid.nextClear(s.from, end), q.Enough-count
			count, first = count+s.countInRun(states), s.to
		}
		s.quietFrom, s.quietTo = s.start+end, s.start+nextPassing(s.states, end, s.end-s.start)
	}
	return count
}

// nextPassing returns the first position in [from, to) whose sample passes for any of the indexes, or else
// to.
func nextPassing(states []indexState, from, to int) int {
	for i := range states {
		to = states[i].passing.nextSet(from, to)
	}
	return to
}

// prepare makes the segment that begins at start the current one. It packs the segment, and runs its
// samples through the filter of each index.
func (s *Searcher) prepare(start int) {
	s.start, s.end = start, start+min(len(s.text)-start, segmentSize)
	text := s.text[s.start:s.end]
	s.bases = bases(kernel.AppendPacked(s.bases[:0].withMargin(), text)).withMargin()
	s.valid, s.settled = markBases(s.valid, text), s.settled.cleared(len(text))
	for i := range s.states {
		p, passed := &s.states[i], 0
		p.passing = p.passing.cleared(len(text))
		for phase := range kernel.Phases(p.textStride, len(text)-p.q+1, len(s.masks)*wordBits) {
			passed += p.filter.Mark(s.bases, margin, phase, s.masks[:])
			for i := range kernel.Marked(s.masks[:kernel.MasksFor(phase.N)]) {
				p.passing.set(phase.At(i))
			}
		}
		// An index of up to inCache entries stays in the cache, and gains nothing from sift.
		const inCache = 1 << 16
		// chance is the share of samples that pass by chance, at most a sixth. The factor 2 is for the two
		// strands. In reads from the reference, one sample in ownStride passes as well. mostPass is set if
		// the segment has over half of that excess.
		chance := 2 * float64(p.samples()) / min(float64(len(p.filter.Bits))*wordBits, math.Ldexp(1, 2*p.weight()))
		p.siftedUntil = 0
		p.mostPass = float64(passed*p.textStride) > (chance+0.5/float64(p.ownStride))*float64(len(text))
		if len(p.entries) <= inCache {
			p.siftedUntil = len(text)
		} else if s.scratch == nil {
			s.scratch = new(siftScratch)
		}
	}
}

// countInRun returns the number of shared k-mers in the run [s.from, s.to). It stops once it has s.Enough.
func (s *Searcher) countInRun(states []indexState) int {
	if s.to-s.from < s.k {
		return 0
	}
	s.count, s.screened = 0, s.Complexity == nil
	s.settled.clearAll(s.from, s.to)
	for i := range states {
		p := &states[i]
		s.untried = 0
		end := s.to - p.q + 1
		for at := p.passing.nextSet(s.from, end); at < end && s.count < s.Enough; at = p.passing.nextSet(at+1, end) {
			if at >= p.siftedUntil {
				s.sift(p, at)
			}
			if first, end := s.kmersHolding(p.Index, at); p.passing.has(at) && s.settled.nextClear(first, end) < end {
				s.lookUp(p.Index, at)
			}
		}
	}
	return s.count
}

// kmersHolding returns the range [first, end) of the starts of the run's k-mers that contain the sample at
// position at.
func (s *Searcher) kmersHolding(x *Index, at int) (first, end int) {
	return max(at+x.q-s.k, s.from), min(at, s.to-s.k) + 1
}

// countShared records that the reference has the k-mers that start in [first, end), in a match around the
// given reference position. It counts those not yet marked in s.settled, except low-complexity k-mers.
func (s *Searcher) countShared(first, end, position int) {
	if first >= end {
		return
	}
	if !s.screened {
		if s.Enough == 1 && !s.Complexity.markSimple(s.bases, first, first+1, s.settled) {
			end = first + 1 // one k-mer is enough, so most reads need no screening of the whole run
		} else {
			s.Complexity.markSimple(s.bases, s.from, s.to-s.k+1, s.settled)
			s.screened = true
		}
	}
	if added := s.settled.setAll(first, end); added > 0 {
		s.count, s.found = s.count+added, position
	}
}
