package tuned

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/classic"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// stage is a method of picking the windows that are worth verifying. A stage that exceeds its budget hands a
// segment of the text to the next stage, which is slower on ordinary text but suffers less from repeats:
//
//	sampler → masks → Two-Way    for a pattern of few symbols
//	sampler → filter → Two-Way   for any other
//
// A search may start at any of these stages except Two-Way.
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
	next   int // every window before this offset is decided: reported, or known not to be a hit
	budget budget
	// masks is the buffer in which every stage, and not only the masks stage, marks the windows or samples that
	// pass. The filter accepts a short buffer, but the other stages need maxMasks elements.
	masks []uint64

	// What the filter has learned from this text.
	probes    kernel.Probes // the pattern's initial probes, and those that learn has added
	learnedAt int           // the window at which the last probe was added
	wasted    int           // the number of 8-byte words compared for false positives since then

	// The latest hit and near miss, which verify uses to detect a tandem repeat. Before the first hit,
	// previous.at is minus the pattern's length, so that no window overlaps it.
	previous hit
	nearMiss nearMiss

	factorization classic.Factorization // zero until Two-Way is first needed
}

// windows returns the number of windows in the text.
func (s *scan) windows() int { return len(s.text) - len(s.Bytes) + 1 }

// decide searches the windows from s.next up to end, and possibly some more. The parameter first is the stage
// with which it starts.
func (s *scan) decide(first stage, end int, r *search.Run) {
	switch first {
	case samplerStage:
		s.sample(end, r)
	case masksStage:
		s.searchMasks(end, r)
	}
	// The sampler and the masks stage read beyond a window, so they leave the last windows of the
	// text to the filter.
	s.filter(end, r)
}

// segmentEnd returns the end of a segment of length windows that starts at s.next and is cut short at end.
func (s *scan) segmentEnd(length, end int) int { return s.next + min(length, max(end-s.next, 0)) }

// twoWay searches one segment with Two-Way, from s.next and not beyond end, and then cancels the debt. It is
// called when the filter or the masks stage has exceeded its budget.
func (s *scan) twoWay(end int, r *search.Run) {
	if s.next >= end { // skipping a repeat may have moved s.next beyond end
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
