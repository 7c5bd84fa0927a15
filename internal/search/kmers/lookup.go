package kmers

import "math/bits"

// lookUp finds the text's sample at position at in the index, on both strands, and counts the shared k-mers
// around each occurrence.
func (s *Searcher) lookUp(x *Index, at int) {
	sample := x.sampleAt(s.bases, at)
	hash := x.hashOf(sample)
	entries := x.bucket(hash)
	if len(entries) > crowded {
		s.tryRepeats(x, at)
		return
	}
	for _, entry := range entries {
		position := x.number(entry) * x.ownStride
		if !x.mayBe(entry, hash) {
			continue
		}
		found := x.sampleAt(x.bases, position)
		if found == sample {
			s.extend(x, at, position, false)
		}
		if s.count < s.Enough && x.opposite(found) == sample {
			s.extend(x, at, position+x.q-1, true)
		}
		if s.count >= s.Enough {
			return
		}
	}
}

// tryRepeats takes the place of lookUp for a sample whose bucket is crowded. It looks up each k-mer that
// contains the sample in x.repeats.
func (s *Searcher) tryRepeats(x *Index, at int) {
	first, end := s.kmersHolding(x, at)
	for start := max(first, s.untried); start < end && s.count < s.Enough; start++ {
		if s.settled.has(start) {
			continue
		}
		if position, ok := x.repeats.findNear(s.bases.kmerAt(start, x.k), s.Mismatches, s.limit); ok {
			s.countShared(start, start+1, position)
		}
	}
	s.untried = end
}

// extend aligns the text's base number at with the reference's base number position, extends the match in
// both directions, and counts its k-mers. If the parameter minus is set, the text is compared with the
// reverse complement, so the reference is read backwards.
func (s *Searcher) extend(x *Index, at, position int, minus bool) {
	if position >= s.limit {
		return
	}
	// The variable farthest limits the extension in each direction, to at most MaxK+96 bases. The rest of a
	// longer match is counted from later samples, so no text is compared more than a few times. The margins
	// of the packed bases are wide enough to read this far, and one word more, beyond either end.
	farthest := x.k + min(s.Enough, 96)
	before, after := min(farthest, at-s.from), min(farthest, s.to-at)
	// differences compares wordBases bases from at+offset on, and sets the low bit of each base that
	// differs from the reference.
	differences := func(offset int) uint64 {
		var opposite uint64
		if minus {
			opposite = reverseComplement(x.bases.at(position-offset-wordBases+1, wordBases), wordBases)
		} else {
			opposite = x.bases.at(position+offset, wordBases)
		}
		diff := s.bases.at(at+offset, wordBases) ^ opposite
		return (diff | diff>>1) & lowBits
	}
	// With e mismatches on that side, the match covers the bases [at-left[e], at) on the left, and
	// [at, at+right[e]) on the right.
	allowed, left, right := s.Mismatches&1, [2]int{before, before}, [2]int{after, after}
	for offset, e := 0, 0; offset < after && e <= allowed; offset += wordBases {
		for diff := differences(offset); diff != 0 && e <= allowed; diff, e = diff&(diff-1), e+1 {
			right[e] = min(offset+bits.TrailingZeros64(diff)/2, after)
		}
	}
	for offset, e := 0, 0; offset < before && e <= allowed; offset += wordBases {
		diff := bits.Reverse64(differences(-offset-wordBases) << (64 - 2*wordBases))
		for ; diff != 0 && e <= allowed; diff, e = diff&(diff-1), e+1 {
			left[e] = min(offset+bits.TrailingZeros64(diff)/2, before)
		}
	}
	if max(left[0]+right[allowed], left[allowed]+right[0]) < x.k { // true of nearly all chance matches
		return
	}
	// The match must also stay within one run, or unbroken stretch of bases, of the reference.
	from, to := x.runAround(position)
	if before, after = position-from, to-position; minus {
		before, after = after-1, before+1
	}
	for e := 0; e <= allowed && s.count < s.Enough; e++ {
		s.countShared(at-min(left[e], before), at+min(right[allowed-e], after)-x.k+1, position)
	}
}
