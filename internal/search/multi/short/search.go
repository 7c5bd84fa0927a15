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

// Search is one search: what the caller asks, and the answer. It is meant for the stack.
type Search struct {
	Text []byte
	// Windows is the offset before which hits must start.
	Windows int
	Goal    Goal
	// Words drops the hits that it does not allow in Text. Without that, a set with such a rule may leave out any of those.
	Words words.Rule

	// Found is the number of hits. For Any and First it only tells whether there is one.
	Found    int
	Earliest engine.Hit // for First
	// Out gets the hits for Collect. If it is nil, the first hit takes an [engine.SpareSink], for the caller to release.
	Out *engine.Sink
	// Steps is the work that the candidates have caused.
	Steps int
}

// A search may take stepsPerByte for each byte of its text, and graceSteps more.
const stepsPerByte, graceSteps = 2, 64

func (s *Search) hasOverspent() bool { return s.Steps > graceSteps+stepsPerByte*len(s.Text) }

// RulesOut reports whether a text is so tiny that a glance shows it to have no hit. That saves setting up a Search.
func (p *Plan) RulesOut(text []byte) bool {
	return len(text) < p.tinyBelow && (len(text) < p.tiers[0].shortest || !p.pairs.MayHaveKey(text))
}

// Run searches a text that is shorter than p.Reach. It returns false if it has given up, and then its answer is void.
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
			text = text[:min(len(text), s.Windows+t.lastKey+t.q-1)] // no later key belongs to a hit that is wanted
		}
	}
	return true
}

// verify compares the patterns of a row with the text, which has their key at keyAt. It reports whether the search goes on.
// wordLength is that of the word of the text that starts there, or 0 if the caller does not know.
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
