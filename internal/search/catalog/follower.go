package catalog

import (
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/classic"
	"github.com/entromatch/entromatch/internal/search/fold"
)

// Follower searches a text that comes a few bytes at a time, by Morris-Pratt. It remembers how
// much of the pattern has matched. A search that started afresh would have to read a
// pattern's length of old text again for every few new bytes.
type Follower struct {
	pattern    []byte
	border     []int
	ignoreCase bool
	matched    int
	// If case is folded, pattern lacks its last characters, tail, which are compared after the rest has matched.
	// The follower stays as far behind the text as tail is long, so it never meets half a character.
	tail []byte
}

// NewFollower takes a pattern that is not empty. If case is folded, it must have more than 12 bytes, and not be cut.
func NewFollower(pattern []byte, c Config) *Follower {
	f := &Follower{pattern: pattern, ignoreCase: c.IgnoreCase}
	switch {
	case c.FoldCase:
		folded := fold.Append(nil, pattern)
		to := fold.CharacterStart(folded, len(folded)-utf8.UTFMax)
		f.pattern, f.tail = folded[:to], folded[to:]
	case c.IgnoreCase:
		f.pattern = ascii.AppendUpper(nil, pattern)
	}
	f.border = classic.Borders(f.pattern)
	return f
}

// Restart forgets the text so far.
func (f *Follower) Restart() { f.matched = 0 }

// Search reports the hits that end in text[from:]. The bytes before from must be those
// that it has seen last.
func (f *Follower) Search(text []byte, from int, r *search.Run) {
	for end := max(from, len(f.tail)); end < len(text); end++ {
		b := text[end]
		if f.tail != nil {
			b = fold.ByteAt(text, end-len(f.tail))
		} else if f.ignoreCase {
			b = ascii.Upper(b)
		}
		for ; f.matched >= 0; f.matched = f.border[f.matched] {
			equal := f.pattern[f.matched] == b
			if r.Tally != nil {
				r.Tally.Compare(equal)
				r.Tally.Shifts += search.One(!equal)
			}
			if equal {
				break
			}
		}
		f.matched++
		if f.matched == len(f.pattern) {
			if tailAt := end + 1 - len(f.tail); f.tail == nil || fold.Equal(text[tailAt:end+1], f.tail) {
				r.Report(tailAt - f.matched)
			}
			f.matched = f.border[f.matched]
		}
	}
}
