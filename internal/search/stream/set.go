package stream

import (
	"io"

	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/words"
)

// SearchSet passes the hits in r to report until that returns false: by their end, then by offset, and then
// by pattern. If r fails, it returns the error and how many bytes came before it.
func SearchSet(set *multi.Set, r io.Reader, report func(pattern int, offset int64) bool) (read int64, err error) {
	s := setSearch{Set: set, in: NewFeed(r, set.Longest(), set.Words()), report: report, wanted: true}
	for s.wanted && s.in.Next() {
		if a := s.automatonForShortRead(); a != nil {
			s.follow(a)
		} else {
			s.search()
		}
	}
	if !s.wanted {
		return 0, nil
	}
	return s.in.Failure()
}

// setSearch is one SearchSet under way.
type setSearch struct {
	*multi.Set
	in     *Feed
	report func(pattern int, offset int64) bool
	wanted bool // report has not returned false

	waiting byEnd
	found   int // how many hits the last call of search has found, old ones included

	// The forward automaton is in state after the input up to the offset followed.
	state     automaton.State
	followed  int64
	canonical []byte
}

// search finds the new hits with the set's engines, which give them by offset. It holds each back until no later one can end sooner.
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
		return s.wanted
	})
	s.reportBefore(in.To + 1)
	s.waiting.next = 0
}

// reportBefore reports the waiting hits that end before an offset.
func (s *setSearch) reportBefore(offset int) {
	w := &s.waiting
	for ; w.next < offset && w.count > 0; w.next++ {
		for _, pattern := range w.take(w.next) {
			s.wanted = s.wanted && s.report(int(pattern), s.in.Origin+int64(w.next-s.Length(int(pattern))))
		}
	}
	w.next = offset
}

// automatonForShortRead returns nil if the engines are to search the last read. They search the longest
// pattern's length of old text again, which is a constant factor only if the read is not much shorter.
func (s *setSearch) automatonForShortRead() *automaton.Automaton {
	const shortRead = 4
	if in := s.in; in.Seen < 0 || in.To-in.Seen >= s.Longest()/shortRead || s.HasCutPatterns() {
		return nil
	}
	return s.Resumable(s.in.To-s.in.From, s.found)
}

// follow finds the new hits with the forward automaton, which gives them in the right order.
func (s *setSearch) follow(a *automaton.Automaton) {
	in := s.in
	text, from, whole := in.Text(), int(max(s.followed-in.Origin, -1)), in.To
	if from < in.From { // a long read came between, which pays for starting afresh
		s.state, from = 0, in.From
	}
	if s.Form() == fold.Unicode {
		// Half a character cannot be folded, so its bytes are followed now and again once it is whole.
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

// reportEnding reports m and the shorter matches, which end at the offset end.
func (s *setSearch) reportEnding(a *automaton.Automaton, m automaton.Match, end int) {
	reportAll := func(m automaton.Match) {
		for _, pattern := range a.Patterns(m) {
			s.wanted = s.wanted && s.report(int(pattern), s.in.Origin+int64(end-a.Length(m)))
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
