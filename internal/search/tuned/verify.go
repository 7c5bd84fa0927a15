package tuned

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// verify compares the window at with the pattern, reports it if it is a hit, and charges the
// budget. If it lies in a tandem repeat, the rest of that is decided too. verify returns the
// first position that differs, or the pattern's length.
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

// verifyWindows verifies the windows that masks marks, whose first bit is the window from.
// If that overspends, Two-Way gets a segment before end. If learning, failures may add a probe.
//
// It reports whether it got to the end of the masks. If not, the caller goes on from s.next.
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
			// A long repeat is decided. A new kernel call is cheaper than skipping its bits one by one.
			return false
		case learning && stop < len(s.Bytes) && s.learn(at, stop):
			return false
		}
	}
	return true
}
