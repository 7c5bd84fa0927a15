package algo

import (
	"github.com/entromatch/entromatch/internal/kernel"
	"github.com/entromatch/entromatch/wordcmp"
)

// maxMasks bounds a kernel call to 32 KiB of text, which is then still in the
// first-level cache when its candidates are verified.
const maxMasks = 512

// search is the state of one tuned search.
type search struct {
	*tuned
	text     []byte
	next     int // every window before this one is decided
	previous int // the latest verified hit

	// Verification is paid for by progress: paidUntil is the window by which the
	// work done so far will have been earned.
	paidUntil int64

	probes    kernel.Probes // the compiled ones, and what this text has taught
	learnedAt int
	wasted    int // words compared in vain since learnedAt

	factorization factorization // zero until Two-Way is first needed
	masks         [maxMasks]uint64
}

// verify decides the window at, for a fee in windows besides the bytes compared.
// It returns the position that differs, or the pattern's length.
func (s *search) verify(at, fee int, r *Run) int {
	m := len(s.bytes)
	stop := s.mismatch(s.text[at:], 0, m)
	s.next = at + 1
	s.paidUntil = max(s.paidUntil, int64(at)) + int64(fee+stop/4)
	if r.Tally != nil {
		r.Tally.Candidates++
		r.Tally.words(0, stop, m)
	}
	if stop == m && r.Report(at) {
		if period := at - s.previous; period <= m/2 {
			s.followRepeat(at, period, r)
		}
		s.previous = s.next - 1
	}
	return stop
}

// followRepeat takes a whole tandem repeat at once. Two hits in a row that overlap
// show the period, and for as long as the text keeps it, hits recur at that
// period and nowhere between.
func (s *search) followRepeat(at, period int, r *Run) {
	after := s.text[at+len(s.bytes):]
	length := wordcmp.CommonPrefix(after, s.text[at+len(s.bytes)-period:])
	if r.Tally != nil {
		r.Tally.words(0, length, len(after))
	}
	r.reportEvery(at+period, period, length/period)
	s.next += length / period * period
}

// overBudget reports whether verification has run further ahead of progress than
// grace windows and four whole patterns.
func (s *search) overBudget(grace int) bool {
	return s.paidUntil-int64(s.next) > int64(grace)+int64(len(s.bytes))
}

// stretchEnd returns where a stretch of the given length from next ends.
func (s *search) stretchEnd(length, end int) int { return s.next + min(length, max(end-s.next, 0)) }

// twoWay searches a stretch long enough to pay for the failed attempt before it.
func (s *search) twoWay(end int, r *Run) {
	m := len(s.bytes)
	if s.factorization.shift == 0 {
		s.factorization = factorize(s.bytes)
	}
	end = s.stretchEnd(max(2048, m, 2*m), end)
	if text := s.text[:end+m-1]; r.Tally != nil {
		searchTwoWay[counted](&s.needle, s.factorization, text, s.next, r)
	} else {
		searchTwoWay[plain](&s.needle, s.factorization, text, s.next, r)
	}
	s.next, s.previous, s.paidUntil = end, -m, 0
}
