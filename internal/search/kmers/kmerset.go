package kmers

import (
	"math/bits"
	"runtime"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/pages"
)

// kmerSet is some k-mers of a reference, each once for both strands. It is an open-addressed table of their positions.
type kmerSet struct {
	bases bases
	k     int
	// A slot has a position plus one, or is 0.
	slots []uint32
	tagging
}

func newKmerSet(b bases, k int, starts bitmap) kmerSet {
	n := 0
	for _, word := range starts {
		n += bits.OnesCount64(word)
	}
	if k < 15 {
		n = min(n, 1<<(2*k)) // there are no more
	}
	s := kmerSet{b, k, pages.Make[uint32](n + n/2 + 1), taggingFor(min(len(starts)*wordBits, MostBases))}
	var batch []int
	for at := range kernel.Marked(starts) {
		if batch = append(batch, at); len(batch) == batchSize {
			s.add(batch)
			batch = batch[:0]
		}
	}
	s.add(batch)
	return s
}

const batchSize = 256

// add takes the positions of some k-mers. It first reads all their slots, so that the cache misses overlap.
func (s *kmerSet) add(positions []int) {
	var kmers [batchSize]kmer
	var hashes [batchSize]uint64
	var taken [batchSize]uint32
	for i, at := range positions {
		kmers[i], hashes[i] = s.hashed(s.bases.kmerAt(at, s.k))
	}
	for i := range positions {
		taken[i] = s.slots[among(len(s.slots), hashes[i])]
	}
	for i, at := range positions {
		if slot := s.find(kmers[i], hashes[i]); *slot == 0 {
			*slot = s.entry(at+1, hashes[i])
		}
	}
	runtime.KeepAlive(&taken)
}

func (s *kmerSet) hashed(m kmer) (canonical kmer, hash uint64) {
	m = m.canonical(s.k)
	return m, mix(m[0] + mix(m[1]))
}

// find returns a canonical k-mer's slot, which is empty if the set lacks it.
func (s *kmerSet) find(m kmer, hash uint64) *uint32 {
	for i := among(len(s.slots), hash); ; i++ {
		if i == len(s.slots) {
			i = 0
		}
		if entry := s.slots[i]; entry == 0 || s.mayBe(entry, hash) && s.bases.kmerAt(s.number(entry)-1, s.k).canonical(s.k) == m {
			return &s.slots[i]
		}
	}
}

func (s *kmerSet) has(m kmer) bool { return *s.find(s.hashed(m)) != 0 }

// hasNeighbour reports whether the set has a k-mer that differs from m in one base.
func (s *kmerSet) hasNeighbour(m kmer) bool {
	for i := range s.k {
		for change := uint64(1); change < 4; change++ {
			other := m
			if other[i/32] ^= change << (i % 32 * 2); s.has(other) {
				return true
			}
		}
	}
	return false
}
