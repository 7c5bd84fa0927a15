package tuned

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// verify compares the window at the offset at with the pattern, charges s.budget at the prices in t, and reports
// the window if it is a hit. It moves s.next past the window, or further if the window turns out to lie in a
// tandem repeat. It returns the first position that differs, or the pattern's length for a hit.
func (s *scan) verify(at int, t tariff, r *search.Run) int {
	m := len(s.Bytes)
	stop := s.Mismatch(s.text[at:], 0, m)
	s.next = at + 1
	s.budget.chargeWindow(t, at, stop)
	if r.Tally != nil {
		r.Tally.Candidates++
		r.Tally.Words(0, stop, m)
	}
	if stop == m && r.Report(at) {
		period, inARow := at-s.previous.at, r.Found == s.previous.number+1
		s.previous = hit{at, r.Found}
		if inARow && period <= m/2 {
			s.followRepeat(at, period, r)
		}
	}
	if stop >= nearMissBytes && stop < m {
		s.skipRepeat(at, stop, r)
	}
	return stop
}

// verifyWindows verifies the candidates whose bits are set in masks. Bit 0 stands for the window at the offset
// from. If verifying exceeds the budget, Two-Way searches a segment of the windows before end. If the parameter
// learning is true, false positives may add a probe to the filter.
//
// It reports whether it reached the end of masks. If it did not, the caller must discard masks and
// continue from s.next.
func (s *scan) verifyWindows(masks []uint64, from, end int, learning bool, r *search.Run) bool {
	for i := range kernel.Marked(masks) {
		at := from + i
		if at < s.next {
			continue
		}
		stop := s.verify(at, filterTariff, r)
		switch {
		case r.Done():
			return false
		case s.budget.overspent(filterTariff, s.next, len(s.Bytes)):
			s.twoWay(end, r)
			return false
		case s.next-at > firstCallWindows:
			// verify has decided a long repeat. A new kernel call is cheaper than skipping its bits one by one.
			return false
		case learning && stop < len(s.Bytes) && s.learn(at, stop):
			return false
		}
	}
	return true
}
