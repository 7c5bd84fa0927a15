package kmers

import (
	"math"
	"math/bits"
	"runtime"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// kmerSet is a set of k-mers of a reference, in which a k-mer and its reverse complement are the same. It
// is a hash table with linear probing. It stores only a position for each k-mer, and reads the k-mer itself
// from bases.
type kmerSet struct {
	bases bases
	k     int
	// A slot is 0 if it is empty. Otherwise it has a position plus one, with a tag (see tagging). At least
	// one slot is always empty, which ends every search.
	slots []uint32
	tagging
}

func (x *Index) newKmerSet(slots []uint32) kmerSet {
	return kmerSet{x.bases, x.k, slots, taggingFor(x.length)}
}

// slotsFor returns the size of a table that the given number of k-mers fill to two thirds.
func slotsFor(kmers int) int { return kmers + kmers/2 + 1 }

// estimateDistinct estimates how many distinct k-mers start at the positions marked in starts. It counts
// the distinct hashes in the lowest part of the hash range, and scales that count up. The number of
// positions would be far too high an estimate: in satellite DNA, millions of positions have only a few
// distinct k-mers.
func estimateDistinct(b bases, k int, starts bitmap) int {
	// About mostKept hashes are kept at most. The constant spare is added to their count, so that the
	// estimate errs on the high side.
	const mostKept, spare = 1 << 16, 16
	n := 0
	for _, word := range starts {
		n += bits.OnesCount64(word)
	}
	every, s, kept := n/mostKept+1, kmerSet{bases: b, k: k}, map[uint64]bool{}
	bound := math.MaxUint64 / uint64(every)
	for at := range kernel.Marked(starts) {
		if _, hash := s.hashed(b.kmerAt(at, k)); hash <= bound {
			kept[hash] = true
		}
	}
	return int(min(int64(len(kept)+spare)*int64(every), int64(n)))
}

// batchSize is the most k-mers that one call of add takes.
const batchSize = 256

// addAll adds the k-mers that start at the positions marked in starts, and keeps the first position of
// each. It gives up and returns false if they would fill more than 7/8 of the slots.
func (s *kmerSet) addAll(starts bitmap) bool {
	room := len(s.slots) - len(s.slots)/8 - 1
	var batch []int
	for at := range kernel.Marked(starts) {
		if batch = append(batch, at); len(batch) == batchSize {
			if room = s.add(batch, room); room < 0 {
				return false
			}
			batch = batch[:0]
		}
	}
	return s.add(batch, room) >= 0
}

// add adds the k-mers at positions. room is how many more k-mers the set may take. add returns the room
// that is left, or -1 if it was not enough. It first reads the slots of all the k-mers, so that the cache
// misses overlap.
func (s *kmerSet) add(positions []int, room int) int {
	var kmers [batchSize]kmer
	var hashes [batchSize]uint64
	var taken [batchSize]uint32
	for i, at := range positions {
		kmers[i], hashes[i] = s.hashed(s.bases.kmerAt(at, s.k))
	}
	for i := range positions {
		taken[i] = s.slots[indexFor(len(s.slots), hashes[i])]
	}
	for i := 0; i < len(positions) && room >= 0; i++ {
		if slot := s.find(kmers[i], hashes[i]); *slot == 0 {
			*slot, room = s.entry(positions[i]+1, hashes[i]), room-1
		}
	}
	runtime.KeepAlive(&taken)
	return room
}

// hashed returns the canonical form of m, and its hash.
func (s *kmerSet) hashed(m kmer) (canonical kmer, hash uint64) {
	m = m.canonical(s.k)
	return m, mix(m[0] + mix(m[1]))
}

// find returns the slot of the canonical k-mer m. If the set lacks m, that is the empty slot where m
// belongs.
func (s *kmerSet) find(m kmer, hash uint64) *uint32 {
	for i := indexFor(len(s.slots), hash); ; i++ {
		if i == len(s.slots) {
			i = 0
		}
		if entry := s.slots[i]; entry == 0 ||
			s.mayBe(entry, hash) && s.bases.kmerAt(s.number(entry)-1, s.k).canonical(s.k) == m {
			return &s.slots[i]
		}
	}
}

// findNear returns a position below limit at which the set has m. If mismatches is 1, it also tries every
// k-mer that differs from m in one base.
func (s *kmerSet) findNear(m kmer, mismatches, limit int) (position int, ok bool) {
	if position, ok = s.findBefore(m, limit); ok {
		return position, true
	}
	for i := range s.k * mismatches {
		for change := uint64(1); change < 4; change++ {
			other := m
			other[i/32] ^= change << (i % 32 * 2)
			if position, ok = s.findBefore(other, limit); ok {
				return position, true
			}
		}
	}
	return 0, false
}

// findBefore returns the first position of m, and whether the set has m at a position below limit.
func (s *kmerSet) findBefore(m kmer, limit int) (position int, ok bool) {
	entry := *s.find(s.hashed(m))
	return s.number(entry) - 1, entry != 0 && s.number(entry) <= limit
}
