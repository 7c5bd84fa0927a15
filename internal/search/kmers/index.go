// Package kmers finds the k-mers that a text shares with a reference of any size, on either strand.
//
// The reference is kept once, at two bits a base. An index leads from samples of it, which are
// shorter than k, to their positions. The text is sampled too, and where two samples are equal, the match is
// extended along both sequences. The two strides share no factor, so any common stretch of k bases holds
// a sample of each at the same place (Grabowski and Bieniecki, Bioinformatics 35(4), 2019).
//
// A sample of a repeat may have thousands of positions. Its bucket is then crowded, and the k-mers around
// those positions are kept in a set, where each is found at once.
//
// An index can be saved, so its hashes and its tables are part of a file format: see file.go.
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

// layout is what an index is built for, and how it samples.
type layout struct {
	k, mismatches int
	length        int // of the reference, in bases
	sampling
}

func (l *layout) samples() int { return (l.length-l.span())/l.ownStride + 1 }

func (l *layout) packedSize() int {
	return (l.length+packed.BasesPerByte-1)/packed.BasesPerByte + 2*margin/packed.BasesPerByte
}

func (l *layout) bucketCount() int {
	const perBucket = 3
	return l.samples()/perBucket + 1
}

// filterSlots is a power of two. A small reference has the memory to turn more samples away.
func (l *layout) filterSlots() int64 {
	n := int64(l.samples())
	slots := uint64(max(min(24*n, 1<<28), 12*n, 1<<20))
	if l.places&(l.places+1) == 0 { // without gaps, each possible sample can have its own
		slots = min(slots, 1<<(2*l.weight()))
	}
	return 1 << bits.Len64(slots-1)
}

// Index is immutable, and safe for concurrent use.
type Index struct {
	layout
	q       int    // the span of a sample
	sampled uint64 // its mask
	tagging

	// The reference is runs of bases, end to end. runs has where each starts.
	bases bases
	runs  []uint32
	// filter has the samples of both strands, and turns most of a text's away.
	filter kernel.Keys
	// The samples of bucket b are entries[buckets[b]:buckets[b+1]].
	buckets, entries []uint32
	repeats          kmerSet
	// file is nil unless the index was opened.
	file *fileView
}

func newIndex(l layout) *Index {
	return &Index{layout: l, q: l.span(), sampled: l.mask(), tagging: taggingFor(l.samples())}
}

// setFilter takes the filter's bits.
func (x *Index) setFilter(set []uint64) {
	isDirect := x.places&(x.places+1) == 0 && uint64(len(set))*wordBits == 1<<(2*x.weight())
	x.filter = kernel.KeysOver(x.places, set, isDirect)
}

// K returns the length of a k-mer.
func (x *Index) K() int { return x.k }

// Mismatches returns the most that a search can allow.
func (x *Index) Mismatches() int { return x.mismatches }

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

func (x *Index) sampleAt(b bases, position int) uint64 { return b.wordAt(position) & x.sampled }

// opposite returns the sample that the other strand has at the same place.
func (x *Index) opposite(sample uint64) uint64 { return turned(sample, x.q) & x.sampled }

// hashOf is the same for both strands of a sample.
func (x *Index) hashOf(sample uint64) uint64 { return mix(min(sample, x.opposite(sample))) }

// bucket returns the entries that may have a hash.
func (x *Index) bucket(hash uint64) []uint32 {
	b := among(len(x.buckets)-1, hash)
	return x.entries[x.buckets[b]:x.buckets[b+1]]
}

// entrySlack lets the entry after any bucket be read.
const entrySlack = 1

// crowded is the most entries that a search goes through.
const crowded = 32

// runAround returns the bounds of the run that holds a position.
func (x *Index) runAround(position int) (from, to int) {
	next, _ := slices.BinarySearch(x.runs, uint32(position)+1)
	if next == len(x.runs) {
		return int(x.runs[next-1]), x.length
	}
	return int(x.runs[next-1]), int(x.runs[next])
}
