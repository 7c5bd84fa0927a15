package tuned

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/wordcmp"
)

// hit is a hit that verify has found.
type hit struct {
	at int
	// number is Run.Found with this hit. Some hits are reported without verify, so only the
	// numbers tell whether two of these are in a row.
	number int
}

// followRepeat reports the rest of a tandem repeat's hits at once. The window at is a hit,
// and overlaps the hit before it, which lies period bytes back. For as long as the text
// keeps that period, hits recur at that distance and nowhere between.
func (s *scan) followRepeat(at, period int, r *search.Run) {
	after := s.text[at+len(s.Bytes):]
	length := wordcmp.CommonPrefix(after, s.text[at+len(s.Bytes)-period:])
	if r.Tally != nil {
		r.Tally.Words(0, length, len(after))
	}
	r.ReportEvery(at+period, period, length/period)
	s.previous = hit{at + length/period*period, r.Found}
	s.next = s.previous.at + 1
	// No window is a hit that holds both the byte that breaks the period and the byte one period
	// before it. That is not so if case is ignored, as the two may differ in case alone.
	if !s.IgnoresCase() {
		s.next = max(s.next, at+len(s.Bytes)+length-period+1)
	}
}

// nearMiss is a window that has agreed with the pattern for a long way, and then failed.
type nearMiss struct {
	at    int
	stop  int // the first position that differs
	found int // the number of hits before it
}

const (
	// nearMissBytes is how far a near miss agrees at least. Ordinary text seldom does.
	nearMissBytes = 24
	// longestUnit is the longest period that skipRepeat tries. Few tandem repeats have a longer one.
	longestUnit = 1 << 16
)

// skipRepeat passes over a tandem repeat that holds no hit. The window at is a near miss that
// fails at position stop. If an earlier one failed there too, with no hit since, their distance
// may be a period. For as long as the text keeps it, each window equals one that has failed.
func (s *scan) skipRepeat(at, stop int, r *search.Run) {
	earlier := s.nearMiss
	period := at - earlier.at
	switch {
	case stop+period == earlier.stop && period <= stop:
		// Both fail at the same byte of text. So the pattern starts with a repeat, which the text
		// breaks at that byte, and windows that start a period or more before it fail too.
		s.next = max(s.next, at+stop-period+1)
		return
	case stop > earlier.stop || r.Found != earlier.found || period > longestUnit:
		// The earlier one is of no more use: this one gets further, or a hit or too much text lies between.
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
	s.budget.chargeBytes(length) // those that have not let a window be skipped
}
