package catalog

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/classic"
)

// Follower searches a text that comes a few bytes at a time, by Morris-Pratt. It remembers how
// much of the pattern has matched. A search that started afresh would have to read a
// pattern's length of old text again for every few new bytes.
type Follower struct {
	pattern    []byte
	border     []int
	ignoreCase bool
	matched    int
}

// NewFollower takes a pattern that is not empty.
func NewFollower(pattern []byte, ignoreCase bool) *Follower {
	if ignoreCase {
		pattern = ascii.AppendUpper(nil, pattern)
	}
	return &Follower{pattern: pattern, border: classic.Borders(pattern), ignoreCase: ignoreCase}
}

// Restart forgets the text so far.
func (f *Follower) Restart() { f.matched = 0 }

// Search reports the hits that end in text[from:]. The bytes before from must be those
// that it has seen last.
func (f *Follower) Search(text []byte, from int, r *search.Run) {
	for end := from; end < len(text); end++ {
		b := text[end]
		if f.ignoreCase {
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
			r.Report(end + 1 - f.matched)
			f.matched = f.border[f.matched]
		}
	}
}
