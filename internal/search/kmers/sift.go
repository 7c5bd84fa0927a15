package kmers

// siftedTogether is how many samples go through each step of sift at once. With more, the pages that the
// first samples need would be evicted from the TLB.
const siftedTogether = 96

// siftScratch is the scratch memory of sift. Its arrays have an element for each sample, except that the
// field candidates has room for a whole bucket for each.
type siftScratch struct {
	at         [siftedTogether]int // the position in the segment
	sample     [siftedTogether]uint64
	hash       [siftedTogether]uint64
	first, end [siftedTogether]uint32 // the bounds of the sample's bucket in Index.entries
	isFound    [siftedTogether]uint32 // 1 if the reference may have the sample, else 0
	candidates [siftedTogether * crowded]candidate
	loadSink   uint32 // the sum of the loads that only warm the cache, so that the compiler keeps them
}

// candidate pairs a sample, given by its index in siftScratch, with a position of the reference that may
// have it.
type candidate struct{ sample, position uint32 }

// sift takes a batch of the samples that have passed the filter, from position at on, and clears the bits
// in p.passing of those that the reference lacks. Looking up a sample takes three dependent loads, which
// miss the cache: its bucket, its entries and the reference. sift overlaps these misses for many samples,
// and leaves in the cache what lookUp needs for the samples that remain.
func (s *Searcher) sift(p *indexState, at int) {
	v, n, size := s.scratch, 0, s.end-s.start
	for taken, runEnd := 0, 0; at < size && n < siftedTogether; at = p.passing.nextSet(at+1, size) {
		if at+p.q > runEnd {
			// runEnd is the end of the current run of bases, or farEnough bases ahead if that is nearer.
			const farEnough = 1024
			taken, runEnd = 0, s.valid.nextClear(at, min(at+farEnough, size))
		}
		if at+p.q > runEnd {
			continue
		}
		v.at[n], v.sample[n] = at, p.sampleAt(s.bases, at)
		v.hash[n], n = p.hashOf(v.sample[n]), n+1
		// In a read from the reference, the first few samples are likely to decide the run, so skip the
		// rest.
		if taken++; p.mostPass && 2*taken >= p.ownStride {
			at = runEnd
		}
	}
	p.siftedUntil = at
	v.markFound(p.Index, n)
	for i, at := range v.at[:n] {
		p.passing[uint(at)/wordBits] &^= uint64(v.isFound[i]^1) << (uint(at) % wordBits)
	}
}

// markFound sets isFound for the first n samples. A sample counts as found if its bucket has more entries
// than the constant crowded. Each loop does one of the dependent loads for all the samples.
func (v *siftScratch) markFound(x *Index, n int) {
	buckets, entries := x.buckets, x.entries
	for i, hash := range v.hash[:n] {
		b := indexFor(len(buckets)-1, hash)
		v.first[i], v.end[i] = buckets[b], buckets[b+1]
	}
	var touched uint32
	for i, first := range v.first[:n] {
		touched += entries[first] + entries[v.end[i]]
	}
	kept := 0
	for i, hash := range v.hash[:n] {
		if v.isFound[i] = 0; v.end[i]-v.first[i] > crowded {
			v.isFound[i] = 1
			continue
		}
		for _, entry := range entries[v.first[i]:v.end[i]] {
			v.candidates[kept] = candidate{uint32(i), uint32(x.number(entry) * x.ownStride)}
			if x.mayBe(entry, hash) {
				kept++
			}
		}
	}
	for _, m := range v.candidates[:kept] {
		touched += uint32(x.bases.wordAt(int(m.position)))
	}
	for _, m := range v.candidates[:kept] {
		found := x.sampleAt(x.bases, int(m.position))
		if found == v.sample[m.sample] || x.opposite(found) == v.sample[m.sample] {
			v.isFound[m.sample] = 1
		}
	}
	v.loadSink = touched
}
