package kmers

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// The lengths that a k-mer can have.
const (
	MinK = 11
	MaxK = 64
)

// layout holds the parameters of an index: the searches that it is built for, the size of the reference,
// and how the reference and a text are sampled (see sampling). The sizes of most tables follow from these.
type layout struct {
	k, mismatches int
	length        int // of the reference, in bases
	sampling
}

// samples returns the number of samples of the reference. Sample i starts at position i·ownStride.
func (l *layout) samples() int { return (l.length-l.span())/l.ownStride + 1 }

// packedSize returns the size in bytes of the packed reference with both margins (see bases).
func (l *layout) packedSize() int {
	return (l.length+packed.BasesPerByte-1)/packed.BasesPerByte + 2*margin/packed.BasesPerByte
}

func (l *layout) bucketCount() int {
	const perBucket = 3 // samples, on average
	return l.samples()/perBucket + 1
}

// filterSlots returns the number of bits in the filter, a power of two. There are at least 12 bits for each
// sample, unless fewer give every possible sample a bit of its own. A small reference can afford more bits,
// so that its filter has fewer false positives: 24 for each sample up to 32 MiB, and at least 128 KiB.
func (l *layout) filterSlots() int64 {
	n := int64(l.samples())
	slots := uint64(max(min(24*n, 1<<28), 12*n, 1<<20))
	if l.places&(l.places+1) == 0 { // without gaps, each possible sample can have its own bit
		slots = min(slots, 1<<(2*l.weight()))
	}
	return 1 << bits.Len64(slots-1)
}

// Index is the searchable form of a reference. It is immutable, and safe for concurrent use.
type Index struct {
	layout
	q       int    // the length of a sample with its gaps: span()
	sampled uint64 // selects a sample's bases in a packed word: mask()
	tagging

	// A run is an unbroken stretch of A, C, G and T or U. The field bases has the reference's runs end to
	// end, and the field runs has the position at which each starts, in ascending order from 0.
	bases bases
	runs  []uint32
	// filter has the reference's samples on both strands. It rejects most samples of a text.
	filter kernel.Keys
	// buckets and entries are a hash table of the reference's samples. Bucket b is
	// entries[buckets[b]:buckets[b+1]], and each entry is a sample's number with a tag.
	buckets, entries []uint32
	// repeats has every k-mer that contains a sample of a crowded bucket.
	repeats kmerSet
	// file is nil unless the index comes from Open.
	file *fileView
}

func newIndex(l layout) *Index {
	return &Index{layout: l, q: l.span(), sampled: l.mask(), tagging: taggingFor(l.samples())}
}

// setFilter makes the filter with set as its bitmap.
func (x *Index) setFilter(set []uint64) {
	isDirect := x.places&(x.places+1) == 0 && uint64(len(set))*wordBits == 1<<(2*x.weight())
	x.filter = kernel.KeysOver(x.places, set, isDirect)
}

// K returns the length of a k-mer.
func (x *Index) K() int { return x.k }

// Mismatches returns the most mismatches that a search of this index can allow.
func (x *Index) Mismatches() int { return x.mismatches }

// tagging is the layout of a 32-bit entry of a hash table. The low bits, numberMask, hold a number. The
// bits that the number does not need hold a tag, which is part of the hash. Comparing tags rejects most
// wrong entries without reading the reference.
type tagging struct{ numberMask uint32 }

// taggingFor returns the tagging for entries that hold a number in [0, numbers].
func taggingFor(numbers int) tagging { return tagging{uint32(uint64(1)<<bits.Len(uint(numbers)) - 1)} }

func (t tagging) entry(number int, hash uint64) uint32 {
	return uint32(number) | uint32(hash>>8)&^t.numberMask
}

func (t tagging) number(entry uint32) int { return int(entry & t.numberMask) }

// mayBe reports whether entry has the tag of hash.
func (t tagging) mayBe(entry uint32, hash uint64) bool { return entry^uint32(hash>>8) <= t.numberMask }

// indexFor maps a hash to an index in [0, n), by the hash's top bits.
func indexFor(n int, hash uint64) int {
	place, _ := bits.Mul64(hash, uint64(n))
	return int(place)
}

// sampleAt returns the sample at a position of b, with zeros in its gaps.
func (x *Index) sampleAt(b bases, position int) uint64 { return b.wordAt(position) & x.sampled }

// opposite returns the reverse complement of a sample, which is what the other strand has at the same
// place.
func (x *Index) opposite(sample uint64) uint64 { return reverseComplement(sample, x.q) & x.sampled }

// hashOf returns the hash of a sample. A sample and its reverse complement have the same hash.
func (x *Index) hashOf(sample uint64) uint64 { return mix(min(sample, x.opposite(sample))) }

// bucket returns the entries of the bucket that a hash selects.
func (x *Index) bucket(hash uint64) []uint32 {
	b := indexFor(len(x.buckets)-1, hash)
	return x.entries[x.buckets[b]:x.buckets[b+1]]
}

// entrySlack is the number of spare elements at the end of entries. It lets markFound read the entry after
// any bucket, even the last.
const entrySlack = 1

// crowded is the most entries of a bucket that a search goes through. A bucket with more is called crowded,
// and the search uses Index.repeats instead.
const crowded = 32

// runAround returns the bounds of the run that holds a position.
func (x *Index) runAround(position int) (from, to int) {
	next, _ := slices.BinarySearch(x.runs, uint32(position)+1)
	if next == len(x.runs) {
		return int(x.runs[next-1]), x.length
	}
	return int(x.runs[next-1]), int(x.runs[next])
}
