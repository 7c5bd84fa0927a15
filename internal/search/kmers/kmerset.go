package kmers

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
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
	s := kmerSet{b, k, make([]uint32, n+n/2+1), taggingFor(min(len(starts)*wordBits, MostBases))}
	for at := range kernel.Marked(starts) {
		if slot, hash := s.find(b.kmerAt(at, k)); *slot == 0 {
			*slot = s.entry(at+1, hash)
		}
	}
	return s
}

// find returns a k-mer's slot, which is empty if the set lacks it.
func (s *kmerSet) find(m kmer) (slot *uint32, hash uint64) {
	m = m.canonical(s.k)
	hash = mix(m[0] + mix(m[1]))
	for i := among(len(s.slots), hash); ; i++ {
		if i == len(s.slots) {
			i = 0
		}
		if entry := s.slots[i]; entry == 0 || s.mayBe(entry, hash) && s.bases.kmerAt(s.number(entry)-1, s.k).canonical(s.k) == m {
			return &s.slots[i], hash
		}
	}
}

func (s *kmerSet) has(m kmer) bool {
	slot, _ := s.find(m)
	return *slot != 0
}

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
