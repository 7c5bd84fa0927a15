// Package multi implements multi-pattern search. A [Set] is the compiled patterns.
//
// The planner divides the patterns into a few groups by length and entropy, and picks an engine, that is, a
// search algorithm, for each (plan.go). One engine's run over the text is a pass, and the list of passes is
// the plan. The engines are in the packages exact, loose and seeds, and package engine has what they share.
//
// A search takes the text in segments that stay in cache. Each pass searches a segment in turn, and then
// their hits are merged (segments.go). A segment is measured in windows: positions at which a hit could
// start.
//
// A set of literal patterns usually has a second plan, for texts so short that setting up the engines would
// take most of the time (shorttexts.go, and package short). A pattern is literal if it has no wildcards, and
// its set allows no mismatches.
//
// The engines are filters, which a repetitive text can slow down without bound. So they share one budget of
// work for each segment. A segment on which they exceed it goes to an Aho-Corasick automaton (fallback.go).
// That makes every search for literal patterns linear. Streams and writers also use automata, which read
// forwards (forward.go).
//
// [Growing] is a set that changes its plan as more text arrives. [Set.Plan] describes a plan, and a [Trial]
// runs one kind of engine alone, for measuring.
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

// Set is a compiled list of patterns. It is safe for concurrent use. Its zero value has no patterns.
type Set struct {
	patterns engine.Patterns
	longest  int // the length of the longest possible hit
	// withinLines says that no pattern is empty or has a line feed.
	withinLines bool
	// The field passes is the plan. The field literal has the passes for literal patterns, which the fallback
	// can replace, and the field loose has the others.
	passes, literal, loose []engine.Pass
	// The field short is the plan for short texts. A text of fewer than directBelow bytes goes straight to that
	// plan, without being cut into segments. directBelow is 0 if there is no such plan, or if each segment has
	// to be folded first.
	short       short.Plan
	directBelow int
	fallback    *fallback    // nil in the zero Set
	cut         *cutPatterns // nil unless a folded pattern is cut inside a character
}

// CompileLiteral compiles a set without wildcards or mismatches. The set keeps l, which must not change
// afterwards.
func CompileLiteral(l *strlist.List, c Config) *Set { return compileLiteralFor(kernel.Widest, l, c) }

// Compile is like CompileLiteral, but takes any Config without FoldCase. Calling it links many more engines
// into a program.
func Compile(l *strlist.List, c Config) *Set { return compileFor(kernel.Widest, l, c) }

// compileFor is Compile, planning for a CPU of the given SIMD width. Any plan runs on any CPU.
func compileFor(width kernel.Width, l *strlist.List, c Config) *Set {
	s := unplanned(l, c)
	pl := newPlanner(&s.patterns, width).withLoose()
	// The plan for short texts is limited to lines, so that Set.Plan describes the search of any long text.
	return s.withPasses(pl.plan()).planShortTexts(pl, short.LongestLine)
}

// compileLiteralFor is CompileLiteral, planning for a CPU of the given SIMD width.
func compileLiteralFor(width kernel.Width, l *strlist.List, c Config) *Set {
	s := unplanned(l, c)
	s.cut, s.withinLines = compileCut(&s.patterns), !l.Any(lines.CanLeaveLine)
	pl := newPlanner(&s.patterns, width)
	return s.withPasses(pl.plan()).planShortTexts(pl, math.MaxInt)
}

// unplanned returns a set that has its patterns, but no passes and no fallback yet.
func unplanned(l *strlist.List, c Config) *Set {
	return &Set{patterns: engine.NewPatterns(l, c), longest: l.Longest() + c.Indels}
}

// withPasses returns a copy of s that searches with the given passes. The copy has a new fallback, and no
// plan for short texts.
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

// Longest returns the length of the longest possible hit.
func (s *Set) Longest() int { return s.longest }

// Length returns the length of a pattern.
func (s *Set) Length(pattern int) int { return len(s.patterns.At(uint32(pattern))) }

// Form returns the form in which the set keeps its patterns.
func (s *Set) Form() fold.Form { return s.patterns.Form() }

// Words returns the rule by which the set drops hits that are part of a longer word.
func (s *Set) Words() words.Rule { return s.patterns.Words }

// Range is a text, and the offsets in it at which hits are wanted.
type Range struct {
	Text []byte
	// Hits that start before From, or at To or later, are left out. The text outside still decides which hits
	// are whole words. With indels, up to 2·Indels bytes before From can decide whether a stretch is a hit.
	From, To int
	// Separated says that the text consists of records, each ended by a Separator. No hit with indels spans a
	// Separator then.
	Separated bool

	matched *matched // the patterns that AppendMatching has found so far; nil in any other search
}

// Whole returns the Range of all hits in text, including that of an empty pattern at its end.
func Whole(text []byte) Range { return Range{Text: text, To: len(text) + 1} }

// Visitor is called for each segment that has hits. The hits are sorted, and their offsets count from start.
// It may change the hits, but must not keep the slice. It returns whether the search should go on.
type Visitor func(start int, hits []Hit) bool

// Search passes every hit to visit.
func (s *Set) Search(r Range, visit Visitor) { s.visitHits(&r, every, visit) }

// SearchLongest passes the longest hit at each offset to visit, and perhaps shorter ones too. It takes time
// linear in the text.
func (s *Set) SearchLongest(r Range, visit Visitor) { s.visitHits(&r, longest, visit) }

// SearchDisjoint passes the leftmost-longest hits, which do not overlap, to visit. Among equal hits it takes
// the pattern with the lowest index, and it continues after the end of each hit. It takes time linear in the
// text.
func (s *Set) SearchDisjoint(r Range, visit Visitor) { s.visitHits(&r, disjoint, visit) }

// EachOffset passes to yield, in ascending order, each offset at which a hit starts, perhaps more than once.
func (s *Set) EachOffset(text []byte, yield func(int) bool) {
	s.SearchLongest(Whole(text), func(start int, hits []Hit) bool {
		return !slices.ContainsFunc(hits, func(hit Hit) bool { return !yield(start + hit.Offset()) })
	})
}

// StaysWithinLines implements [lines.Searcher] for a set from CompileLiteral.
func (s *Set) StaysWithinLines() bool { return s.withinLines }

// SearchSites is like Search, but also gives the length and the distance of each hit. It must not be used
// with a rule for words, or with FoldCase.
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
	out.Room = 0 // the hits are counted, and none has to be kept
	for start, size := r.From, s.segmentSize(); start < r.To; start += min(size, r.To-start) {
		s.searchSegment(&r, start, min(size, r.To-start), every, out)
		count += out.Count
	}
	return count
}

// SelectRecords calls found with a position in each record that has a hit, in any order and perhaps more than
// once. In a repeat, that is far quicker than finding all hits. The set must allow indels, and the text is
// taken to be Separated.
func (s *Set) SelectRecords(r Range, found func(position int)) {
	out := engine.SpareSink()
	defer out.Release()
	for start, size := r.From, s.segmentSize(); start < r.To; start += min(size, r.To-start) {
		for i := range s.passes {
			in := engine.Segment{Whole: r.Text, Start: start, Windows: min(size, r.To-start), Separated: true}
			s.passes[i].SelectRecords(in, out, found)
		}
	}
}
