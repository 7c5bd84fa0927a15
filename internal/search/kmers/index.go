// Package kmers finds the k-mers that a text shares with a reference of any size, on either strand.
//
// The reference is kept once, at two bits a base. An index leads from samples of it, which are
// shorter than k, to their positions. The text is sampled too, and where two samples are equal, the match is
// extended along both sequences. The two strides share no factor, so any common stretch of k bases holds
// a sample of each at the same place (Grabowski and Bieniecki, Bioinformatics 35(4), 2019).
//
// A sample of a repeat may have thousands of positions. Its bucket is then crowded, and the k-mers around
// those positions are kept in a set, where each is found at once.
package kmers

import (
	"math/bits"
	"sync"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/pages"
)

// The lengths that a k-mer can have.
const (
	MinK = 11
	MaxK = 64
)

// Index is immutable, and safe for concurrent use.
type Index struct {
	reference
	k, mismatches int
	sampling

	// filter has the samples of both strands, and turns most of a text's away.
	filter kernel.Keys
	// The samples of bucket b are entries[buckets[b]:buckets[b+1]].
	buckets, entries []uint32
	tagging
	repeats kmerSet
}

// K returns the length of a k-mer.
func (x *Index) K() int { return x.k }

// sampling takes q bases at every ownStride of the reference, and at every textStride of a text.
type sampling struct{ q, ownStride, textStride int }

// samplingFor takes the length of the stretch that a k-mer is sure to have whole.
func samplingFor(length, whole int) sampling {
	// Five more bases than tell all positions apart leave one sample in some hundreds to chance.
	rare := min(bits.Len(uint(length))/2+6, whole)
	slack := whole - rare + 1 // bounds the product of the strides
	// A larger reference gives up some of the text's stride for memory.
	s := sampling{ownStride: 1, textStride: slack}
	for own := 2; own <= 3 && length>>(5*own+10) > 0; own++ {
		text := slack / own
		if text%own == 0 {
			text--
		}
		if text > 0 {
			s.ownStride, s.textStride = own, text
		}
	}
	s.q = min(whole-s.ownStride*s.textStride+1, wordBases)
	return s
}

// tagging keeps some bits of a hash in the bits of an entry that its number does not need.
type tagging struct{ numberMask uint32 }

func taggingFor(numbers int) tagging { return tagging{uint32(uint64(1)<<bits.Len(uint(numbers)) - 1)} }

func (t tagging) entry(number int, hash uint64) uint32 {
	return uint32(number) | uint32(hash>>8)&^t.numberMask
}

func (t tagging) number(entry uint32) int { return int(entry & t.numberMask) }

func (t tagging) mayBe(entry uint32, hash uint64) bool { return entry^uint32(hash>>8) <= t.numberMask }

// among maps a hash to one of n places.
func among(n int, hash uint64) int {
	place, _ := bits.Mul64(hash, uint64(n))
	return int(place)
}

// hashOf is the same for both strands of a sample.
func (x *Index) hashOf(sample uint64) uint64 { return mix(min(sample, turned(sample, x.q))) }

// bucket returns the entries that may have a hash.
func (x *Index) bucket(hash uint64) []uint32 {
	b := among(len(x.buckets)-2, hash)
	return x.entries[x.buckets[b]:x.buckets[b+1]]
}

// warmUp loads the buckets of some hashes, their entries, and the bases that those lead to. It overwrites
// the hashes, and returns them so that no load is optimised away.
func (x *Index) warmUp(hashes []uint64) []uint64 {
	const tagBits = 1<<40 - 1<<8
	for i, hash := range hashes {
		first := x.buckets[among(len(x.buckets)-2, hash)]
		hashes[i] = hash&tagBits>>8 | uint64(first)<<32
	}
	for i, word := range hashes {
		// Most buckets have no more entries than these.
		var likely uint32
		for _, entry := range x.entries[word>>32:][:entrySlack] {
			if x.mayBe(entry, word<<8) {
				likely = entry
			}
		}
		hashes[i] = uint64(x.number(likely) * x.ownStride)
	}
	for i, position := range hashes {
		hashes[i] = x.bases.at(int(position), 1) + x.starts[position/wordBits]
	}
	return hashes
}

// entrySlack is how many entries can be read from the start of any bucket.
const entrySlack = 6

// crowded is the most entries that a search goes through.
const crowded = 32

func (x *Index) fill(inParallel bool, progress func(done, total int)) {
	const perBucket, fewestSlots, slotsPerSample = 3, 1 << 20, 24
	n := (x.length-x.q)/x.ownStride + 1
	x.filter = kernel.NewKeys(1<<x.q-1, max(slotsPerSample*min(n, MostBases/8), fewestSlots))
	x.buckets, x.entries, x.tagging = pages.Make[uint32](n/perBucket+3), pages.Make[uint32](n+entrySlack), taggingFor(n)
	bucketOf := func(hash uint64) int { return among(len(x.buckets)-2, hash) }

	var filling sync.WaitGroup
	defer filling.Wait()
	if inParallel {
		filling.Go(func() { x.fillFilter(n) })
	} else {
		x.fillFilter(n)
	}

	// A counting sort, in which buckets[b+1] moves from the start of bucket b to its end.
	x.eachBatch(n, func(first int, hashes []uint64) {
		for _, hash := range hashes {
			x.buckets[bucketOf(hash)+2]++
		}
		progress(first/2, n)
	})
	for b := 1; b < len(x.buckets); b++ {
		x.buckets[b] += x.buckets[b-1]
	}
	var places []uint32
	x.eachBatch(n, func(first int, hashes []uint64) {
		places = places[:0]
		for _, hash := range hashes {
			next := &x.buckets[bucketOf(hash)+1]
			places = append(places, *next)
			*next++
		}
		for i, place := range places {
			x.entries[place] = x.entry(first+i, hashes[i])
		}
		progress(n/2+first/2, n)
	})
	x.repeats = newKmerSet(x.bases, x.k, x.aroundCrowded())
}

func (x *Index) fillFilter(n int) {
	filter, q := x.filter, x.q // a copy, which shares no cache line with what the other goroutine reads
	for i := range n {
		sample := x.bases.at(i*x.ownStride, q)
		filter.Add(sample * filter.Weight(0))
		filter.Add(turned(sample, q) * filter.Weight(0))
	}
}

// eachBatch passes the hashes of the n samples to visit, many at a time so that their cache misses overlap.
func (x *Index) eachBatch(n int, visit func(first int, hashes []uint64)) {
	var hashes [2048]uint64
	for first := 0; first < n; first += len(hashes) {
		size := min(n-first, len(hashes))
		for i := range size {
			hashes[i] = x.hashOf(x.bases.at((first+i)*x.ownStride, x.q))
		}
		visit(first, hashes[:size])
	}
}

// aroundCrowded marks the starts of the k-mers that hold a sample of a crowded bucket.
func (x *Index) aroundCrowded() (marked bitmap) {
	for b := range len(x.buckets) - 2 {
		entries := x.entries[x.buckets[b]:x.buckets[b+1]]
		if len(entries) <= crowded {
			continue
		}
		if marked == nil {
			marked = marked.cleared(x.length)
		}
		for _, entry := range entries {
			at := x.number(entry) * x.ownStride
			from, to := x.runAround(at, x.k-x.q, x.k)
			marked.setAll(from, to-x.k+1)
		}
	}
	return marked
}

// runAround returns the part of a position's run that lies at most so far before it and after it.
func (r *reference) runAround(at, before, after int) (from, to int) {
	return r.starts.lastSet(max(at-before, 0), at), r.starts.nextSet(at+1, min(at+after, r.length))
}
