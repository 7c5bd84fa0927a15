package kmers

import (
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/group"
	"github.com/entromatch/entromatch/internal/search/pages"
)

// filling is an Index whose tables are being filled, with the state that only the building needs.
type filling struct {
	*Index
	room, needed int64 // bytes of memory: the limit, and the estimate without the repeats
	progress     func(done, total int)
}

// partitionBuckets is the number of buckets in a partition, which are sorted together. A partition's
// entries stay in the cache, whereas a single counting sort of a genome's samples would have a cache miss
// for each sample. A bucket's number within its partition must fit in a uint16.
const partitionBuckets = 1 << 16

// buildingSize returns the bytes of memory that building takes, not counting the runs and the repeats. The
// packed bases count twice, as chunks and as one slice. Each sample takes 4 bytes for its entry and 2 for
// the sorting.
func (l *layout) buildingSize() int64 {
	const buffers = 32 << 20 // for reading the input and for sorting
	n := int64(l.samples())
	return 2*int64(l.packedSize()) + (4+2)*n + 4*int64(l.bucketCount()) + l.filterSlots()/8 + buffers
}

// fill makes the filter, the buckets and the set of repeats. The size of that set is an estimate, which is
// doubled until all its k-mers fit. fill returns a *MemoryError if the set would exceed f.room.
func (f *filling) fill(inParallel bool) error {
	f.setFilter(pages.Make[uint64](int(f.filterSlots() / wordBits)))
	var filtering sync.WaitGroup
	defer filtering.Wait()
	if inParallel {
		group.Go(&filtering, f.fillFilter)
	} else {
		f.fillFilter()
	}
	f.fillBuckets()
	starts := f.aroundCrowded()
	for distinct := estimateDistinct(f.bases, f.k, starts); ; distinct *= 2 {
		// f.needed includes two bytes a sample for the sorting, which have been freed by now.
		needed := f.needed + 4*int64(slotsFor(distinct)) + 8*int64(len(starts)) - 2*int64(f.samples())
		if needed > f.room {
			return &MemoryError{needed, f.room}
		}
		if f.repeats = f.newKmerSet(pages.Make[uint32](slotsFor(distinct))); f.repeats.addAll(starts) {
			return nil
		}
	}
}

// fillFilter adds every sample of the reference, and its reverse complement, to the filter.
func (f *filling) fillFilter() {
	x, n := f.Index, f.samples()
	// filter is a copy, so that it shares no cache line with the fields that the other goroutine reads.
	// A sample fits in one word, so its hash for the filter is the sample times the weight of place 0.
	filter, weight := f.filter, f.filter.Weight(0)
	var hashes [1024]uint64
	for first := 0; first < n; first += len(hashes) / 2 {
		size := min(n-first, len(hashes)/2)
		for i := range size {
			sample := x.sampleAt(x.bases, (first+i)*x.ownStride)
			hashes[2*i], hashes[2*i+1] = sample*weight, x.opposite(sample)*weight
		}
		for _, hash := range hashes[:2*size] { // a short loop, so that many cache misses overlap
			filter.Add(hash)
		}
	}
}

// fillBuckets builds buckets and entries. It counts the samples of each partition, distributes the samples
// to their partitions, and then sorts each partition by bucket. The entries of a bucket keep the order of
// the reference. The three passes report a quarter, a half and a quarter of the progress.
func (f *filling) fillBuckets() {
	n, count := f.samples(), f.bucketCount()
	f.buckets, f.entries = pages.Make[uint32](count+1), pages.Make[uint32](n+entrySlack)
	// After the counting, next[p] is where partition p's next entry goes.
	next := make([]int, count/partitionBuckets+2)
	f.eachBatch(func(first int, hashes []uint64) {
		for _, hash := range hashes {
			next[uint(indexFor(count, hash))/partitionBuckets+1]++
		}
		f.progress(first/4, n)
	})
	for p := 1; p < len(next); p++ {
		next[p] += next[p-1]
	}
	entries := f.entries
	// within[i] is the bucket of entries[i], counted from the first bucket of its partition.
	within, giveBack := pages.Borrow[uint16](n)
	defer giveBack()
	f.eachBatch(func(first int, hashes []uint64) {
		for i, hash := range hashes {
			bucket := uint(indexFor(count, hash))
			place := next[bucket/partitionBuckets]
			entries[place], within[place], next[bucket/partitionBuckets] =
				f.entry(first+i, hash), uint16(bucket%partitionBuckets), place+1
		}
		f.progress(n/4+first/2, n)
	})
	var unsorted []uint32
	for p, start := 0, 0; p*partitionBuckets < count; p, start = p+1, next[p] {
		unsorted = append(unsorted[:0], entries[start:next[p]]...)
		sortInto(entries, start, unsorted, within[start:next[p]],
			f.buckets[p*partitionBuckets:min((p+1)*partitionBuckets, count)])
		f.progress(n-(n-start)/4, n)
	}
	f.buckets[count] = uint32(n)
}

// sortInto does a stable counting sort of unsorted into entries[start:], where buckets[i] is the bucket of
// unsorted[i]. starts must be all zero, and receives the index in entries at which each bucket starts.
func sortInto(entries []uint32, start int, unsorted []uint32, buckets []uint16, starts []uint32) {
	for _, bucket := range buckets {
		starts[bucket]++
	}
	end := uint32(start)
	for bucket, size := range starts {
		end += size
		starts[bucket] = end
	}
	for i, bucket := range slices.Backward(buckets) {
		starts[bucket]--
		entries[starts[bucket]] = unsorted[i]
	}
}

// eachBatch calls visit with the hashes of the reference's samples, in order and many at a time. first is
// the number of the sample that hashes[0] belongs to.
func (x *Index) eachBatch(visit func(first int, hashes []uint64)) {
	var hashes [2048]uint64
	for first, n := 0, x.samples(); first < n; first += len(hashes) {
		size := min(n-first, len(hashes))
		for i := range size {
			hashes[i] = x.hashOf(x.sampleAt(x.bases, (first+i)*x.ownStride))
		}
		visit(first, hashes[:size])
	}
}

// aroundCrowded marks the starts of the k-mers that contain a sample of a crowded bucket, one with more
// entries than the constant crowded. It returns nil if there is no such bucket.
func (x *Index) aroundCrowded() (marked bitmap) {
	for b := range len(x.buckets) - 1 {
		entries := x.entries[x.buckets[b]:x.buckets[b+1]]
		if len(entries) <= crowded {
			continue
		}
		if marked == nil {
			marked = marked.cleared(x.length)
		}
		for _, entry := range entries {
			at := x.number(entry) * x.ownStride
			from, to := x.runAround(at)
			marked.setAll(max(from, at+x.q-x.k), min(at, to-x.k)+1)
		}
	}
	return marked
}
