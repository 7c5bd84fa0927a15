// Package multi searches for many patterns at once.
//
// A plan divides the patterns, by length, among a few engines. The text is taken in
// pieces that stay in cache, each engine searches a piece in turn, and their hits
// are merged.
package multi

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/strlist"
)

// Config says how to compile a set.
type Config struct {
	IgnoreCase bool
	// Wildcards, if set, says which text bytes each pattern byte matches.
	Wildcards *Wildcards
	// Mismatches is how many positions of a hit may fail to match.
	Mismatches int
	// Exact, if set, says how many positions at the start and the end of a pattern may not.
	Exact func(pattern int) (head, tail int)
}

// Set is immutable, and safe for concurrent use. Its zero value has no patterns.
type Set struct {
	patterns patterns
	engines  []pass
	longest  int
}

// engine searches for some of the patterns.
type engine interface {
	// search adds the hits that start in the first windows bytes of text to out.
	search(text []byte, windows int, out *sink)
}

// pass is an engine, and the length of its longest pattern.
type pass struct {
	engine
	longest int
}

// Compile returns a set that takes the list over.
func Compile(l *strlist.List, c Config) *Set { return compileFor(kernel.Widest, l, c) }

// compileFor plans for a CPU of the given width. Any plan runs on any CPU.
func compileFor(width kernel.Width, l *strlist.List, c Config) *Set {
	s := &Set{patterns: newPatterns(l, c), longest: l.Longest()}
	s.engines = plan(&s.patterns, width)
	return s
}

// Longest returns the length of the longest pattern.
func (s *Set) Longest() int { return s.longest }

// Length returns the length of a pattern.
func (s *Set) Length(pattern int) int { return len(s.patterns.at(uint32(pattern))) }

// Measure returns the length of the hit that starts at text[at], and in how many places it differs from its pattern.
func (s *Set) Measure(pattern int, text []byte, at int) (length, distance int) {
	want := s.patterns.At(pattern)
	for i := 0; s.patterns.Mismatches > 0 && i < len(want); i++ {
		if !s.patterns.matches(want[i], text[at+i]) {
			distance++
		}
	}
	return len(want), distance
}

// Hit is an occurrence within a piece. Hits sort by offset, then by pattern.
type Hit uint64

// Offset is from the start of the piece.
func (h Hit) Offset() int { return int(h >> 32) }

// Pattern is the index in the list.
func (h Hit) Pattern() int { return int(uint32(h)) }

// Part is a text, and which of its hits are wanted.
type Part struct {
	Text []byte
	// Hits that start at Windows or later are left out.
	Windows int
	// Hits that end at Seen or earlier may be left out.
	Seen int
}

// Whole wants every hit of text.
func Whole(text []byte) Part { return Part{text, len(text) + 1, -1} }

// Search passes the sorted hits of each piece that has any, and its offset, to
// visit, until that returns false.
func (s *Set) Search(part Part, visit func(start int, hits []Hit) bool) {
	out := spareSinks.Get()
	defer spareSinks.Put(out)
	for start, size := 0, s.pieceSize(); start < part.Windows; {
		n := min(size, part.Windows-start)
		out.room = mostHits
		if n == 1 {
			out.room = math.MaxInt
		}
		s.searchPiece(part, start, n, out)
		switch {
		case out.count > out.room:
			size = max(1, n/(2*(out.count/mostHits)))
			continue
		case out.count > 0 && !visit(start, out.sorted()):
			return
		case out.count < mostHits/4:
			size = 2 * min(size, s.pieceSize()/2)
		}
		start += n
	}
}

// Count returns the number of hits that Search would give.
func (s *Set) Count(part Part) (count int) {
	out := spareSinks.Get()
	defer spareSinks.Put(out)
	out.room = 0
	for start := 0; start < part.Windows; {
		n := min(s.pieceSize(), part.Windows-start)
		s.searchPiece(part, start, n, out)
		start += n
		count += out.count
	}
	return count
}

// A piece is searched with the longest pattern's worth after it, which must stay small beside it.
func (s *Set) pieceSize() int { return max(maskedWindows, 4*min(s.longest, math.MaxInt32/8)) }

func (s *Set) searchPiece(part Part, start, windows int, out *sink) {
	out.count, out.hits = 0, out.hits[:0]
	for _, e := range s.engines {
		out.base = max(part.Seen+1-e.longest-start, 0)
		if out.base < windows {
			e.search(part.Text[start+out.base:], windows-out.base, out)
		}
	}
}

// through returns as much of text as its first windows of length m cover.
func through(text []byte, windows, m int) []byte {
	return text[:windows-1+min(m, len(text)-windows+1)]
}
