package kmers

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Searcher counts shared k-mers in the records of a text. It is not safe for concurrent use.
type Searcher struct {
	index *Index
	text  []byte

	// One segment of the text is prepared at a time. All of these count from its start.
	start, end int
	bases      bases
	// These mark the bytes that are bases, the samples that pass the filter, and the starts of shared k-mers.
	valid, passing, shared bitmap
	masks                  [512]uint64
	// No sample passes from the last Count's start to here, in the text.
	quietUntil int
	// Lookups before warmUntil, in the segment, have been prepared for. mostPass is whether most samples of the segment do.
	warmUntil int
	mostPass  bool
	warmed    []uint64

	// The run of bases that is being searched, its shared k-mers so far, and the first that has not been tried in the repeats.
	from, to, count, untried int
}

// segmentSize holds a usual batch of reads.
const segmentSize = 320 << 10

// Start takes the next text. It keeps the memory of the last.
func (s *Searcher) Start(x *Index, text []byte) {
	s.index, s.text, s.start, s.end, s.quietUntil = x, text, 0, 0, 0
}

// Count returns at how many positions of text[from:to] a k-mer starts that the reference has. It
// may stop once there are enough. Each call must take a part of the text after that of the last.
func (s *Searcher) Count(from, to, enough int) int {
	if to <= s.quietUntil {
		return 0
	}
	return s.countInSegments(from, to, enough)
}

func (s *Searcher) countInSegments(from, to, enough int) (count int) {
	k := s.index.k
	for ; to-from >= k && count < enough; from = s.end - k + 1 {
		if from+k > s.end {
			s.prepare(from)
		}
		first, end := from-s.start, min(to, s.end)-s.start
		for count < enough && s.passing.nextSet(first, end) < end {
			s.from = s.valid.nextSet(first, end)
			s.to = s.valid.nextClear(s.from, end)
			count, first = count+s.countInRun(enough-count), s.to
		}
		s.quietUntil = s.start + s.passing.nextSet(end, s.end-s.start)
	}
	return count
}

func (s *Searcher) prepare(start int) {
	x := s.index
	s.start, s.end = start, start+min(len(s.text)-start, segmentSize)
	text := s.text[s.start:s.end]
	s.bases = bases(kernel.AppendPacked(s.bases[:0].withMargin(), text)).withMargin()
	s.valid, s.passing, s.shared = markBases(s.valid, text), s.passing.cleared(len(text)), s.shared.cleared(len(text))
	passed := 0
	for phase := range kernel.Phases(x.textStride, len(text)-x.q+1, len(s.masks)*wordBits) {
		passed += x.filter.Mark(s.bases, margin, phase, s.masks[:])
		for i := range kernel.Marked(s.masks[:kernel.MasksFor(phase.N)]) {
			s.passing.set(phase.At(i))
		}
	}
	const inCache = 1 << 16
	s.warmUntil, s.mostPass = 0, 4*passed*x.textStride > len(text)
	if len(x.entries) <= inCache {
		s.warmUntil = len(text)
	}
}

// warmUp brings what the next lookups will read into the cache. Each lookup waits for three loads in
// turn, but here those of many samples overlap. If most pass, a run's first is likely to decide it.
func (s *Searcher) warmUp(at int) {
	const most = 64 // or the first would leave the cache of addresses again
	x, n, hashes := s.index, s.end-s.start, s.warmed[:0]
	for ; at < n && len(hashes) < most; at = s.passing.nextSet(at+1, n) {
		if s.valid.nextClear(at, min(at+x.q, n)) < at+x.q {
			continue
		}
		if hashes = append(hashes, x.hashOf(s.bases.at(at, x.q))); s.mostPass {
			at = s.valid.nextClear(at, n)
		}
	}
	s.warmed, s.warmUntil = x.warmUp(hashes), at
}

func (s *Searcher) countInRun(enough int) int {
	x := s.index
	s.count, s.untried = 0, 0
	if s.to-s.from < x.k {
		return 0
	}
	end := s.to - x.q + 1
	for at := s.passing.nextSet(s.from, end); at < end && s.count < enough; at = s.passing.nextSet(at+1, end) {
		if at >= s.warmUntil {
			s.warmUp(at)
		}
		if first, end := s.holding(at); s.shared.nextClear(first, end) < end {
			s.lookUp(at, enough)
		}
	}
	return s.count
}

// holding returns the starts of the run's k-mers that hold a sample.
func (s *Searcher) holding(at int) (first, end int) {
	return max(at+s.index.q-s.index.k, s.from), min(at, s.to-s.index.k) + 1
}

func (s *Searcher) lookUp(at, enough int) {
	x := s.index
	sample := s.bases.at(at, x.q)
	hash := x.hashOf(sample)
	entries := x.bucket(hash)
	if len(entries) > crowded {
		s.tryRepeats(at, enough)
		return
	}
	for _, entry := range entries {
		if !x.mayBe(entry, hash) {
			continue
		}
		position := x.number(entry) * x.ownStride
		found := x.bases.at(position, x.q)
		if found == sample {
			s.extend(at, position, false, enough)
		}
		if turned(found, x.q) == sample {
			s.extend(at, position+x.q-1, true, enough)
		}
		if s.count >= enough {
			return
		}
	}
}

// tryRepeats looks up each k-mer that holds a sample.
func (s *Searcher) tryRepeats(at, enough int) {
	x := s.index
	first, end := s.holding(at)
	for start := max(first, s.untried); start < end && s.count < enough; start++ {
		if s.shared.has(start) {
			continue
		}
		if m := s.bases.kmerAt(start, x.k); x.repeats.has(m) || x.mismatches > 0 && x.repeats.hasNeighbour(m) {
			s.count += s.shared.setAll(start, start+1)
		}
	}
	s.untried = end
}

// extend marks the shared k-mers around a base of the text that lies opposite one of the reference.
// On the minus strand, the reference is read backwards from there.
func (s *Searcher) extend(at, position int, minus bool, enough int) {
	x := s.index
	// A longer match is marked from later samples, so no text is compared more than a few times.
	farthest := x.k + min(enough, 96)
	from, to := x.runAround(position, farthest, farthest)
	before, after := position-from, to-position
	if minus {
		before, after = after-1, before+1
	}
	before, after = min(before, at-s.from), min(after, s.to-at)
	// differences has the low bit of each base, from an offset on, that differs from its opposite.
	differences := func(offset int) uint64 {
		var opposite uint64
		if minus {
			opposite = turned(x.bases.at(position-offset-wordBases+1, wordBases), wordBases)
		} else {
			opposite = x.bases.at(position+offset, wordBases)
		}
		diff := s.bases.at(at+offset, wordBases) ^ opposite
		return (diff | diff>>1) & lowBits
	}
	// With e mismatches, the match reaches left[e] bases before and right[e] from at on.
	left, right := [2]int{before, before}, [2]int{after, after}
	for offset, e := 0, 0; offset < after && e <= x.mismatches; offset += wordBases {
		for diff := differences(offset); diff != 0 && e <= x.mismatches; diff, e = diff&(diff-1), e+1 {
			right[e] = min(offset+bits.TrailingZeros64(diff)/2, after)
		}
	}
	for offset, e := 0, 0; offset < before && e <= x.mismatches; offset += wordBases {
		for diff := bits.Reverse64(differences(-offset-wordBases) << (64 - 2*wordBases)); diff != 0 && e <= x.mismatches; diff, e = diff&(diff-1), e+1 {
			left[e] = min(offset+bits.TrailingZeros64(diff)/2, before)
		}
	}
	for e := range x.mismatches + 1 {
		s.count += s.shared.setAll(at-left[e], at+right[x.mismatches-e]-x.k+1)
	}
}
