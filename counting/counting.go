// Package counting counts the comparisons, shifts and matches of any
// match.Searcher. Searches that are not wrapped pay nothing for it.
package counting

import (
	"sync"

	"github.com/entromatch/entromatch/match"
)

// Stats is the work counted. See [match.Stats] for what each field means.
type Stats = match.Stats

// Searcher is a match.Searcher that adds up the work of its searches, and of every
// pattern that it has compiled. It is safe for concurrent use.
type Searcher struct {
	inner match.Searcher
	mutex sync.Mutex
	total Stats
}

// Wrap returns a Searcher that counts the searches of s.
func Wrap(s match.Searcher) *Searcher { return &Searcher{inner: s} }

// Name returns the wrapped Searcher's name.
func (s *Searcher) Name() string { return s.inner.Name() }

// FindAll returns the offset of every occurrence of pattern in text.
func (s *Searcher) FindAll(text, pattern []byte) []int { return s.Compile(pattern).FindAll(text) }

// Compile returns a pattern whose searches add to s's counts.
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

// Stats returns the work of the searches that have ended since Wrap or Reset.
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
