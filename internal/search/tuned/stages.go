package tuned

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/classic"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// stage is a way to pick the windows that are worth verifying. A stage that overspends its
// budget hands a segment to the next one, which is slower but harder to fool:
//
//	sampler → masks → Two-Way    for a pattern of few symbols
//	sampler → filter → Two-Way   for any other
//
// A search may start at any of these but Two-Way.
type stage uint8

const (
	filterStage stage = iota
	masksStage
	samplerStage
)

// scan is the state of one search, which its stages share.
type scan struct {
	*Pattern
	text   []byte
	next   int // every window before this one is decided: reported, or known to be no hit
	budget budget
	masks  []uint64 // the answer of the latest kernel call; the filter can do with fewer than maxMasks

	// What the filter has learned from this text.
	probes    kernel.Probes // the pattern's, and those added since
	learnedAt int           // the window at which the last one was added
	wasted    int           // words compared in vain since then

	// What verification remembers, to notice a tandem repeat.
	previous hit
	nearMiss nearMiss

	factorization classic.Factorization // zero until Two-Way is first needed
}

// windows is how many the text has.
func (s *scan) windows() int { return len(s.text) - len(s.Bytes) + 1 }

// decide searches the windows from s.next to end, and maybe some more, starting with the stage first.
func (s *scan) decide(first stage, end int, r *search.Run) {
	switch first {
	case samplerStage:
		s.sample(end, r)
	case masksStage:
		s.searchMasks(end, r)
	}
	// Those two read ahead, and so leave the text's last windows to the filter.
	s.filter(end, r)
}

// segmentEnd returns the end of a segment of length windows from s.next, cut short at end.
func (s *scan) segmentEnd(length, end int) int { return s.next + min(length, max(end-s.next, 0)) }

// twoWay searches one segment, before end, for the filter or the masks when they have overspent.
func (s *scan) twoWay(end int, r *search.Run) {
	if s.next >= end { // passing over a repeat may have gone beyond end
		return
	}
	m := len(s.Bytes)
	if s.factorization == (classic.Factorization{}) {
		s.factorization = classic.Factorize(s.Bytes)
	}
	end = s.segmentEnd(twoWaySegment(m), end)
	if text := s.text[:end+m-1]; r.Tally != nil {
		classic.SearchTwoWay[search.Counted](&s.Needle, s.factorization, text, s.next, r)
	} else {
		classic.SearchTwoWay[search.Plain](&s.Needle, s.factorization, text, s.next, r)
	}
	s.next = end
	s.budget.forgive()
}
