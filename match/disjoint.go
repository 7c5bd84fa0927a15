package match

import (
	"iter"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Disjoint yields hits that do not overlap, as a replacement needs them: the leftmost, of those
// the longest, of those the one with the lowest index, and then the same after its end. It still finds
// the hits that it skips. An empty pattern is a hit wherever no longer one starts or covers the text.
func (s *Set) Disjoint(text []byte) iter.Seq[Hit] {
	return func(yield func(Hit) bool) { s.eachDisjoint(text, yield) }
}

func (s *Set) eachDisjoint(text []byte, yield func(Hit) bool) {
	s.searchDisjoint(text, func(start int, hits []multi.Hit) bool { return yieldEach(start, hits, yield) })
}

// searchDisjoint is search for the hits of Disjoint.
func (s *Set) searchDisjoint(text []byte, visit func(start int, hits []multi.Hit) bool) {
	free := 0 // the first offset that no hit covers
	s.search(text, whole(text), func(start int, hits []multi.Hit) bool {
		hits, free = s.keepDisjoint(hits, free-start)
		free += start
		return len(hits) == 0 || visit(start, hits)
	})
}

// keepDisjoint chooses, in place, among the hits from the offset free on, and returns where the
// last one ends. It selects with masks, as the CPU could not predict branches among dense hits.
func (s *Set) keepDisjoint(hits []multi.Hit, free int) ([]multi.Hit, int) {
	kept, keptAt := 0, -1
	for i, hit := range hits {
		at := hit.Offset()
		end := at + s.set.Length(hit.Pattern())
		// Each of these has all bits set, or none.
		follows := -int(search.One(at >= free) & search.One(at != keptAt))
		isLonger := -int(search.One(at == keptAt) & search.One(end > free))
		taken := follows | isLonger
		kept -= follows
		hits[i&^taken|(kept-1)&taken] = hit // a hit that is not taken stays where it is
		keptAt ^= (keptAt ^ at) & taken
		free ^= (free ^ end) & taken
	}
	return hits[:kept], free
}
