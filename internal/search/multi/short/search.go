package short

import (
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/words"
)

// Goal says what a search is for.
type Goal uint8

// The goals.
const (
	Any     Goal = iota // whether there is a hit
	First               // the hit that sorts first
	Count               // the number of hits
	Collect             // all hits, in any order
)

// Search holds the request and the result of one search. It is meant to live on the caller's stack.
type Search struct {
	Text []byte
	// Windows is the offset before which hits must start. A search for First lowers it as it finds hits.
	Windows int
	Goal    Goal
	// Words is the rule by which hits in Text are dropped. If the set has a rule and Words is not set to it,
	// the search may or may not report the hits that the set's rule rejects.
	Words words.Rule

	// Found is the number of hits. For Any and First it only tells whether there is one.
	Found    int
	Earliest engine.Hit // for First
	// Out receives the hits for Collect. If it is nil, the first hit sets it to an [engine.SpareSink], which
	// the caller must release.
	Out *engine.Sink
	// Steps counts the work done on candidates: one for each entry of a row, and for a pattern of more than
	// eight bytes that is compared in full, one more and one for every 16 bytes that agree.
	Steps int
}

// A search may take stepsPerByte for each byte of its text, and graceSteps more.
const stepsPerByte, graceSteps = 2, 64

// hasOverspent reports whether the search has taken more steps than its text allows.
func (s *Search) hasOverspent() bool { return s.Steps > graceSteps+stepsPerByte*len(s.Text) }

// RulesOut reports whether a quick test shows that a very short text has no hit, which saves setting up a
// Search. If it returns false, the text may or may not have a hit.
func (p *Plan) RulesOut(text []byte) bool {
	return len(text) < p.tinyBelow && (len(text) < p.tiers[0].shortest || !p.pairs.MayHaveKey(text))
}

// Run carries out s, whose text must be shorter than p.Reach. It returns false if it has given up after too
// many steps. The results in s are then meaningless.
func (p *Plan) Run(s *Search) (decided bool) {
	if p.byPairs {
		return p.searchPairs(s) || !s.hasOverspent()
	}
	for i := range p.tiers {
		t := &p.tiers[i]
		if len(s.Text) < t.shortest {
			break // as all later tiers have longer patterns
		}
		if t.byWords {
			if !t.searchWords(p.patterns, s) {
				return !s.hasOverspent()
			}
			continue
		}
		text := s.Text
		for at := t.nextKey(text, t.stride-1); at >= 0; at = t.nextKey(text, at+t.stride) {
			if !s.verify(p.patterns, t.row(kernel.EightAt(text, at)|t.filter.Ignored), at, 0) {
				return !s.hasOverspent()
			}
			// Cut off the text in which no key can belong to a hit that is still wanted.
			text = text[:min(len(text), s.Windows+t.lastKey+t.q-1)]
		}
	}
	return true
}

// verify compares the patterns of a [table.row] with the text, in which their key starts at keyAt, and records
// the hits. It returns false if the search is over, because it has found a hit and its goal is Any, or because
// it has taken too many steps.
//
// wordLength is the length of the text's word that starts at keyAt, or 0 if the caller does not know of one.
// A hit that is exactly this word needs no test by s.Words.
func (s *Search) verify(p *engine.Patterns, row []entry, keyAt, wordLength int) bool {
	s.Steps += len(row)
	if s.hasOverspent() {
		return false
	}
	for i := range row {
		e := &row[i]
		at, length := keyAt-int(e.keyAt), int(e.length)
		if uint(at) >= uint(s.Windows) || at+length > len(s.Text) {
			continue
		}
		differing := p.FoldWord(kernel.EightAt(s.Text, at+int(e.checkedAt))) ^ e.checked
		// The shift discards the bytes beyond a pattern that is shorter than eight.
		if differing<<(8*max(8-length, 0)&63) != 0 {
			continue
		}
		if length > 8 {
			agreed := p.Agreement(p.At(e.id), s.Text[at:])
			if s.Steps += 1 + agreed/16; s.hasOverspent() {
				return false
			}
			if agreed < length {
				continue
			}
		}
		if (at != keyAt || length != wordLength) && !s.Words.Allows(s.Text, at, at+length) {
			continue
		}
		if s.Found++; s.Goal == Any {
			return false
		}
		s.add(at, e.id)
	}
	return true
}

// add stores a hit, if the goal needs it. The caller has already counted it in s.Found.
func (s *Search) add(at int, id uint32) {
	switch s.Goal {
	case First:
		if hit := engine.NewHit(at, id); s.Found == 1 || hit < s.Earliest {
			s.Earliest, s.Windows = hit, at+1
		}
	case Collect:
		if s.Out == nil {
			s.Out = engine.SpareSink()
		}
		s.Out.Add(at, id)
	}
}
