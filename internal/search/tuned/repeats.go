package tuned

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/wordcmp"
)

// hit records a hit that verify has found.
type hit struct {
	at int
	// number is the value of Run.Found just after this hit was reported. Some hits are reported without going
	// through verify, so two recorded hits are consecutive only if their numbers are.
	number int
}

// followRepeat reports all the remaining hits in a tandem repeat at once, and moves s.next past them. The
// window at the offset at is a hit, and overlaps the previous hit, which starts period bytes earlier. As long as
// the text keeps that period, there is a hit every period bytes and none in between.
func (s *scan) followRepeat(at, period int, r *search.Run) {
	after := s.text[at+len(s.Bytes):]
	length := wordcmp.CommonPrefix(after, s.text[at+len(s.Bytes)-period:])
	if r.Tally != nil {
		r.Tally.Words(0, length, len(after))
	}
	r.ReportEvery(at+period, period, length/period)
	s.previous = hit{at + length/period*period, r.Found}
	s.next = s.previous.at + 1
	// The pattern has the same period. So a window cannot be a hit if it contains both the byte that breaks
	// the period and the byte one period before it, and such windows are skipped. This does not hold if case
	// is ignored, because the two bytes may differ only in case.
	if !s.IgnoresCase() {
		s.next = max(s.next, at+len(s.Bytes)+length-period+1)
	}
}

// nearMiss records a rejected candidate that matched at least the first nearMissBytes bytes of the pattern.
// The zero value means that there is no near miss.
type nearMiss struct {
	at    int
	stop  int // the first position that differs
	found int // the number of hits reported before this window
}

const (
	// nearMissBytes is how many bytes a rejected candidate must match to be a near miss. Outside repeats,
	// candidates seldom match so many.
	nearMissBytes = 24
	// longestUnit is the longest period that skipRepeat tries. Few tandem repeats have a longer one.
	longestUnit = 1 << 16
)

// skipRepeat moves s.next past a tandem repeat that contains no hit. The window at the offset at is a near
// miss that fails at position stop. If an earlier near miss failed at the same position, with no hit since, the
// distance between the two may be a period of the text. As long as the text keeps that period, each window equals
// a window that has already failed, and can be skipped.
func (s *scan) skipRepeat(at, stop int, r *search.Run) {
	earlier := s.nearMiss
	period := at - earlier.at
	switch {
	case stop+period == earlier.stop && period <= stop:
		// Both near misses fail at the same byte of the text. So the pattern starts with a repeat that the
		// text breaks at that byte, and the windows that start a period or more before that byte fail too.
		s.next = max(s.next, at+stop-period+1)
		return
	case stop > earlier.stop || r.Found != earlier.found || period > longestUnit:
		// Replace the earlier near miss. Either this window matches further, or there is a hit or too much
		// text between the two.
		s.nearMiss = nearMiss{at, stop, r.Found}
		return
	case stop < earlier.stop:
		return
	}
	after := s.text[at+stop:]
	length := wordcmp.CommonPrefix(after, s.text[earlier.at+stop:])
	if r.Tally != nil {
		r.Tally.Words(0, length, len(after))
	}
	if skipped := stop + length - len(s.Bytes); skipped >= 0 {
		s.next += skipped
		s.nearMiss = nearMiss{}
		length -= skipped
	}
	s.budget.chargeBytes(length) // charge only the compared bytes that did not let a window be skipped
}
