// Package multi searches for many patterns at once.
//
// A plan divides the patterns, by length, among a few engines. The text is taken in
// pieces that stay in cache, each engine searches a piece in turn, and their hits
// are merged.
package multi

import (
	"math"

	"github.com/entromatch/entromatch/internal/kernel"
	"github.com/entromatch/entromatch/internal/pool"
)

// Config says how to compile a set.
type Config struct {
	IgnoreCase bool
	// Wildcards, if set, says which text bytes each pattern byte matches.
	Wildcards *Wildcards
}

// Set is immutable, and safe for concurrent use. Its zero value has no patterns.
type Set struct {
	patterns patterns
	engines  []engine
	longest  int
}

// engine searches for some of the patterns.
type engine interface {
	// search adds the hits that start in the first windows bytes of text to out.
	search(text []byte, windows int, out *sink)
}

// Compile returns a set with its own copy of list.
func Compile(list [][]byte, c Config) *Set {
	s := &Set{patterns: newPatterns(list, c)}
	for _, pattern := range list {
		s.longest = max(s.longest, len(pattern))
	}
	s.engines = plan(&s.patterns)
	return s
}

// Longest returns the length of the longest pattern.
func (s *Set) Longest() int { return s.longest }

// Length returns the length of a pattern.
func (s *Set) Length(pattern int) int { return len(s.patterns.at(uint32(pattern))) }

// Hit is an occurrence within a piece. Hits sort by offset, then by pattern.
type Hit uint64

// Offset is from the start of the piece.
func (h Hit) Offset() int { return int(h >> 32) }

// Pattern is the index in the list.
func (h Hit) Pattern() int { return int(uint32(h)) }

// sink takes the engines' hits, and lends them scratch memory.
type sink struct {
	countOnly bool
	count     int
	hits      []Hit

	spare   []Hit
	offsets []int
	masks   [512]uint64
}

func (out *sink) add(offset int, pattern uint32) {
	if out.count++; !out.countOnly {
		out.hits = append(out.hits, Hit(offset)<<32|Hit(pattern))
	}
}

// maskedWindows is how many windows or samples fit the masks.
const maskedWindows = len(sink{}.masks) * kernel.MaskBits

var spareSinks pool.Pool[sink]

// Search passes the sorted hits of each piece, and its offset, to visit, until that
// returns false. It looks at the first windows offsets, or all if that is too many.
func (s *Set) Search(text []byte, windows int, visit func(start int, hits []Hit) bool) {
	s.search(text, windows, visit)
}

// Count returns the number of hits that Search would give.
func (s *Set) Count(text []byte, windows int) int { return s.search(text, windows, nil) }

func (s *Set) search(text []byte, windows int, visit func(int, []Hit) bool) (count int) {
	out := spareSinks.Get()
	defer spareSinks.Put(out)
	out.countOnly, out.count = visit == nil, 0
	// A piece is searched with the longest pattern's worth after it, which must stay small beside it.
	size := max(maskedWindows, 4*min(s.longest, math.MaxInt32/8))
	for start, left := 0, min(windows, len(text)+1); left > 0; start, left = start+size, left-size {
		out.hits = out.hits[:0]
		for _, e := range s.engines {
			e.search(text[start:], min(size, left), out)
		}
		if len(out.hits) > 0 && !visit(start, out.sorted()) {
			break
		}
	}
	return out.count
}

// through returns as much of text as its first windows of length m cover.
func through(text []byte, windows, m int) []byte {
	return text[:windows-1+min(m, len(text)-windows+1)]
}
