// Package multi searches for many patterns at once.
//
// A plan divides the patterns, by length and entropy, among a few passes (plan.go). The text is taken in
// segments that stay in cache, each pass searches a segment in turn, and their hits are merged (segments.go).
// The engines that make the passes are in the packages exact, loose and seeds.
//
// A set of literal patterns usually has a second plan, for texts so short that setting up the engines would
// take most of the time (shorttexts.go, and package short).
//
// The engines are filters, which a repetitive text can slow down without bound. So they share one budget for
// each segment, and a segment on which they overspend goes to an automaton (fallback.go). That makes every
// search linear for literal patterns: those without wildcards, in a set that allows no mismatches.
package multi

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/lines"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/short"
	"github.com/entromatch/entromatch/internal/search/words"
	"github.com/entromatch/entromatch/internal/strlist"
)

type (
	// Config says what a hit is.
	Config = engine.Config
	// Wildcards says at [p][t] whether the pattern byte p matches the text byte t.
	Wildcards = engine.Wildcards
	// Hit is an occurrence within a segment. Hits sort by offset, then by pattern.
	Hit = engine.Hit
	// Site is a hit with its length, and in how many places it differs from its pattern.
	Site = engine.Site
)

// Separator ends each record of a text that is [Range.Separated].
const Separator = engine.Separator

// Set is safe for concurrent use. Its zero value has no patterns.
type Set struct {
	patterns engine.Patterns
	longest  int // of its hits
	// withinLines says that no pattern is empty or has a line feed.
	withinLines bool
	// passes is the plan. literal has those of them that the fallback stands in for, and loose has the others.
	passes, literal, loose []engine.Pass
	// short is the plan for short texts. A text of fewer than directBelow bytes goes straight to it, without segments.
	short       short.Plan
	directBelow int
	fallback    *fallback    // nil in the zero Set
	cut         *cutPatterns // nil unless a folded pattern is cut inside a character
}

// CompileLiteral returns a set without wildcards and mismatches. It keeps l, which must not change afterwards.
func CompileLiteral(l *strlist.List, c Config) *Set { return compileLiteralFor(kernel.Widest, l, c) }

// Compile is CompileLiteral for any Config without FoldCase. It links many more engines into a program.
func Compile(l *strlist.List, c Config) *Set { return compileFor(kernel.Widest, l, c) }

// compileFor and compileLiteralFor plan for a CPU of the given width. Any plan runs on any CPU.
func compileFor(width kernel.Width, l *strlist.List, c Config) *Set {
	s := unplanned(l, c)
	pl := newPlanner(&s.patterns, width).withLoose()
	return s.withPasses(pl.plan()).planShortTexts(pl, short.LongestLine) // so that Plan is true of any long text
}

func compileLiteralFor(width kernel.Width, l *strlist.List, c Config) *Set {
	s := unplanned(l, c)
	s.cut, s.withinLines = compileCut(&s.patterns), !l.Any(lines.CanLeaveLine)
	pl := newPlanner(&s.patterns, width)
	return s.withPasses(pl.plan()).planShortTexts(pl, math.MaxInt)
}

func unplanned(l *strlist.List, c Config) *Set {
	return &Set{patterns: engine.NewPatterns(l, c), longest: l.Longest() + c.Indels}
}

// withPasses returns a copy of s that searches any text with the passes, and has a fallback of its own.
func (s *Set) withPasses(passes []engine.Pass) *Set {
	planned := *s
	planned.passes, planned.short, planned.directBelow = passes, short.Plan{}, 0
	planned.literal = slices.DeleteFunc(slices.Clone(passes), func(p engine.Pass) bool { return !p.Literal })
	planned.loose = slices.DeleteFunc(slices.Clone(passes), func(p engine.Pass) bool { return p.Literal })
	planned.fallback = newFallback(&s.patterns, planned.literal)
	return &planned
}

// Len returns the number of patterns.
func (s *Set) Len() int { return s.patterns.Len() }

// Longest returns the length of the longest hit that there can be.
func (s *Set) Longest() int { return s.longest }

// Length returns the length of a pattern.
func (s *Set) Length(pattern int) int { return len(s.patterns.At(uint32(pattern))) }

// Form returns the form in which the set keeps its patterns.
func (s *Set) Form() fold.Form { return s.patterns.Form() }

// Words returns the rule by which the set drops hits that are part of a longer word.
func (s *Set) Words() words.Rule { return s.patterns.Words }

// Range is a text, and which of its hits are wanted.
type Range struct {
	Text []byte
	// Hits that start before From, or at To or later, are left out. The text outside still decides
	// which hits are whole words. With indels, twice as many bytes before From can decide whether a stretch is a hit.
	From, To int
	// Separated says that the text is records, each ended by a Separator that no hit with indels spans.
	Separated bool

	matched *matched // only for the goal matching
}

// Whole wants every hit of text.
func Whole(text []byte) Range { return Range{Text: text, To: len(text) + 1} }

// Visitor is given the sorted hits of a segment that has any, with offsets that count from start.
// It may change the hits, and returns whether it wants more.
type Visitor func(start int, hits []Hit) bool

// Search passes every hit to visit.
func (s *Set) Search(r Range, visit Visitor) { s.visitHits(&r, every, visit) }

// SearchLongest passes at least the longest hit at each offset to visit. It takes time linear in the text.
func (s *Set) SearchLongest(r Range, visit Visitor) { s.visitHits(&r, longest, visit) }

// SearchDisjoint passes hits that do not overlap to visit: the leftmost, of those the longest, of those
// the one with the lowest index, and then the same after its end. It takes time linear in the text.
func (s *Set) SearchDisjoint(r Range, visit Visitor) { s.visitHits(&r, disjoint, visit) }

// EachOffset passes to yield, in ascending order, each offset at which a hit starts, perhaps more than once.
func (s *Set) EachOffset(text []byte, yield func(int) bool) {
	s.SearchLongest(Whole(text), func(start int, hits []Hit) bool {
		return !slices.ContainsFunc(hits, func(hit Hit) bool { return !yield(start + hit.Offset()) })
	})
}

// StaysWithinLines implements [lines.Searcher] for a set from CompileLiteral.
func (s *Set) StaysWithinLines() bool { return s.withinLines }

// SearchSites is Search for a caller that needs more than where hits start. It is not for whole words or FoldCase.
func (s *Set) SearchSites(r Range, visit func(start int, sites []Site) bool) {
	s.eachSegment(&r, every, func(start int, out *engine.Sink) (int, bool) {
		return 0, visit(start, out.SortedSites(&s.patterns, r.Text[start:]))
	})
}

// Count returns the number of hits that Search would give.
func (s *Set) Count(r Range) (count int) {
	if s.isDirect(&r) {
		var search short.Search
		if s.searchDirectly(r.Text, short.Count, &search) {
			return search.Found
		}
	}
	if s.patterns.DropsHits() {
		s.Search(r, func(_ int, hits []Hit) bool {
			count += len(hits)
			return true
		})
		return count
	}
	out := engine.SpareSink()
	defer out.Release()
	out.Room = 0
	for start, size := r.From, s.segmentSize(); start < r.To; start += min(size, r.To-start) {
		s.searchSegment(&r, start, min(size, r.To-start), every, out)
		count += out.Count
	}
	return count
}

// SelectRecords is for a set with indels, and a text that is Separated. It passes to found a position in each record
// that has a hit, in any order and perhaps more than once. In a repeat, that is far quicker than finding all hits.
func (s *Set) SelectRecords(r Range, found func(position int)) {
	out := engine.SpareSink()
	defer out.Release()
	for start, size := r.From, s.segmentSize(); start < r.To; start += min(size, r.To-start) {
		for i := range s.passes {
			s.passes[i].SelectRecords(engine.Segment{Whole: r.Text, Start: start, Windows: min(size, r.To-start), Separated: true}, out, found)
		}
	}
}
