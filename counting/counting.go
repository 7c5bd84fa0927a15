// Package counting counts the comparisons, shifts and matches of any [match.Searcher]. Unlike timings,
// these counts are the same on every machine for a given algorithm, so they serve to compare string
// matching algorithms reproducibly.
//
// [Wrap] returns a [Searcher] that counts its searches, and [Searcher.Stats] returns the totals. Searches
// that are not wrapped pay nothing for counting.
package counting

import (
	"sync"

	"github.com/entromatch/entromatch/match"
)

// Stats holds the counts of a [Searcher]. See [match.Stats] for the meaning of each field.
type Stats = match.Stats

// Searcher is a [match.Searcher] that wraps another and adds up the work of its searches. The totals
// include the searches of every pattern that the Searcher has compiled. It is safe for concurrent use.
type Searcher struct {
	inner match.Searcher
	mutex sync.Mutex // guards total
	total Stats
}

// Wrap returns a Searcher that searches with s and counts the work.
func Wrap(s match.Searcher) *Searcher { return &Searcher{inner: s} }

// Name returns the wrapped Searcher's name.
func (s *Searcher) Name() string { return s.inner.Name() }

// FindAll returns the offset of every occurrence of pattern in text, and adds the work to the totals.
func (s *Searcher) FindAll(text, pattern []byte) []int { return s.Compile(pattern).FindAll(text) }

// Compile compiles pattern with the wrapped Searcher. Every search with the result adds to the totals of s.
func (s *Searcher) Compile(pattern []byte, opts ...match.Option) *match.Pattern {
	return s.inner.Compile(pattern, opts...).Observe(s.add)
}

func (s *Searcher) add(work Stats) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.total.Comparisons += work.Comparisons
	s.total.Mismatches += work.Mismatches
	s.total.Shifts += work.Shifts
	s.total.Matches += work.Matches
	s.total.Candidates += work.Candidates
	s.total.SpuriousHits += work.SpuriousHits
}

// Stats returns the total work of the searches that have ended since [Wrap] or the last [Searcher.Reset].
func (s *Searcher) Stats() Stats {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.total
}

// Reset sets all counts to zero.
func (s *Searcher) Reset() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.total = Stats{}
}
