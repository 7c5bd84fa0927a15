package stream

import (
	"io"

	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/words"
)

// SearchSet passes each hit of set in the input from r to report, until report returns false. The hits are
// ordered by their end, then by their start, and then by pattern index. If r fails, SearchSet returns the
// number of bytes read before the failure, and the error. Otherwise it returns 0 and nil.
func SearchSet(set *multi.Set, r io.Reader, report func(pattern int, offset int64) bool) (read int64, err error) {
	s := setSearch{Set: set, in: NewFeed(r, set.Longest(), set.Words()), report: report, wantsMore: true}
	for s.wantsMore && s.in.Next() {
		if a := s.automatonForShortRead(); a != nil {
			s.follow(a)
		} else {
			s.search()
		}
	}
	if !s.wantsMore {
		return 0, nil
	}
	return s.in.Failure()
}

// setSearch is the state of one call of SearchSet.
type setSearch struct {
	*multi.Set
	in        *Feed // its offsets From, Seen and To delimit the new hits
	report    func(pattern int, offset int64) bool
	wantsMore bool // report has not returned false

	waiting byEnd // the hits that the method search has found but cannot report yet
	found   int   // the number of hits that the last call of the method search found, including old hits

	// state is the state of the forward automaton after reading the input up to the offset followed, which
	// counts from the start of the input.
	state     automaton.State
	followed  int64
	canonical []byte // scratch space for the bytes that the automaton reads next, converted to the set's fold.Form
}

// search finds and reports the new hits with the set's engines, which are its ordinary search. The engines give
// hits in the order of their starts, so each hit waits in s.waiting until no later hit can end before it.
func (s *setSearch) search() {
	in := s.in
	s.found = 0
	s.Search(multi.Range{Text: in.Text(), From: in.From, To: in.To + 1}, func(start int, hits []multi.Hit) bool {
		s.found += len(hits)
		for _, hit := range hits {
			at := start + hit.Offset()
			if at > s.waiting.next {
				s.reportBefore(at)
			}
			if end := at + s.Length(hit.Pattern()); end > in.Seen && end <= in.To {
				s.waiting.add(end, uint32(hit.Pattern()), s.Longest())
			}
		}
		return s.wantsMore
	})
	s.reportBefore(in.To + 1)
	s.waiting.next = 0
}

// reportBefore reports the waiting hits that end before offset, in the order of their ends.
func (s *setSearch) reportBefore(offset int) {
	w := &s.waiting
	for ; w.next < offset && w.count > 0; w.next++ {
		for _, pattern := range w.take(w.next) {
			s.wantsMore = s.wantsMore && s.report(int(pattern), s.in.Origin+int64(w.next-s.Length(int(pattern))))
		}
	}
	w.next = offset
}

// automatonForShortRead returns the forward automaton if that should search the latest read, or nil if the
// engines should. The engines search old text again, as much as the longest pattern is long. This costs only
// a constant factor unless the read is much shorter than that pattern.
//
// The result is also nil for the first read, for a set with patterns that the automaton lacks, and as long as
// the repeated work has not yet made the automaton worth building.
func (s *setSearch) automatonForShortRead() *automaton.Automaton {
	const shortRead = 4 // a read is short if it is less than 1/shortRead of the longest pattern's length
	if in := s.in; in.Seen < 0 || in.To-in.Seen >= s.Longest()/shortRead || s.HasCutPatterns() {
		return nil
	}
	return s.Resumable(s.in.To-s.in.From, s.found)
}

// follow finds and reports the new hits with the forward automaton a, which gives them in the order that
// SearchSet promises.
func (s *setSearch) follow(a *automaton.Automaton) {
	in := s.in
	text, from, whole := in.Text(), int(max(s.followed-in.Origin, -1)), in.To
	// If the engines have searched the input since the automaton last ran, its state is stale, and it
	// restarts at in.From. The cost of rereading the overlap is amortised over that input.
	if from < in.From {
		s.state, from = 0, in.From // state 0 is the root
	}
	if s.Form() == fold.Unicode {
		// An incomplete character at the end cannot be folded. Its bytes are read now, but the state is saved
		// from before them, so that they are read again once the character is complete.
		whole = max(len(fold.WithoutPartialRune(text[:in.To])), from)
	}
	s.canonical = s.Form().Append(s.canonical[:0], text[from:in.To])
	state := s.state
	for i, b := range s.canonical {
		end := from + i + 1
		if state = a.Next(state, b); end <= whole {
			s.state = state
		}
		if m := a.MatchAt(state); m != 0 && end > in.Seen {
			s.reportEnding(a, m, end)
		}
	}
	s.followed = in.Origin + int64(whole)
	s.Meter(len(s.canonical))
}

// reportEnding reports the patterns of m and of its shorter matches, all of which end at the offset end. It
// leaves out those that the whole-word rule drops.
func (s *setSearch) reportEnding(a *automaton.Automaton, m automaton.Match, end int) {
	reportAll := func(m automaton.Match) {
		for _, pattern := range a.Patterns(m) {
			s.wantsMore = s.wantsMore && s.report(int(pattern), s.in.Origin+int64(end-a.Length(m)))
		}
	}
	if s.Words() != words.Anywhere {
		for word := range a.WordsBefore(m, s.in.Text(), end) {
			reportAll(word)
		}
		return
	}
	for ; m != 0; m = a.Shorter(m) {
		reportAll(m)
	}
}
