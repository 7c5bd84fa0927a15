package catalog

import (
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/classic"
	"github.com/entromatch/entromatch/internal/search/fold"
)

// Follower is a Morris-Pratt search for a text that arrives a few bytes at a time. Between calls it remembers
// how much of the pattern has matched. A search without that state would have to reread a pattern's length of
// old text for every few new bytes.
type Follower struct {
	pattern    []byte // in upper case or folded if case is ignored, and without the bytes in the field tail
	border     []int  // classic.Borders of pattern
	ignoreCase bool
	matched    int // the length of the prefix of pattern that currently matches
	// tail is nil unless Unicode case is folded. It then holds the last characters of the folded pattern,
	// which are compared once the rest has matched. Morris-Pratt stays len(tail) bytes behind the end of the
	// text, so it never has to fold an incomplete character.
	tail []byte
}

// NewFollower returns a Follower for pattern, which must not be empty. With c.FoldCase, pattern must be
// longer than 12 bytes, and must not start or end in the middle of a character.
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

// Restart makes f forget the text that it has read so far.
func (f *Follower) Restart() { f.matched = 0 }

// Search reads text[from:], and reports to r the hits that end there. text[:from] must be the bytes that f
// has read most recently.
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
