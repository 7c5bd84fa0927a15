// Package single implements package match's search for a single pattern.
//
// A [Pattern] combines an algorithm from package catalog with the caller's [Options]. An algorithm can only
// scan a text forwards, and this package builds every method on that scan:
//
//   - pattern.go compiles a Pattern, and finds or counts all hits, in parallel if the text is long.
//   - shortcut.go has Index and Count, and the shortcuts that avoid an algorithm's setup cost for a short
//     text or an early hit.
//   - last.go finds the last hit, disjoint.go the non-overlapping hits, and stream.go the hits in an
//     io.Reader.
//
// once.go searches for a pattern without compiling it. few.go serves a very small set of patterns by
// searching for each in turn.
package single

import (
	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/lines"
	"github.com/entromatch/entromatch/internal/search/shares"
	"github.com/entromatch/entromatch/internal/search/words"
)

// Options define what counts as a hit, and how many goroutines may search. Package match documents them.
type Options struct {
	IgnoreCase, FoldCase bool // ignore the case of ASCII letters; fold Unicode case
	Words                words.Rule
	Workers              int
}

// Pattern is a compiled pattern. It is immutable once it has been compiled. Its zero value is the empty pattern.
type Pattern struct {
	// ShortestText lets a caller skip the search of any text that is shorter. It is either the pattern's
	// length or 0. It is always 0 after CompileObserved, because the observer must see every search.
	ShortestText int

	byByte      bool // the pattern is one exact byte, so the shortcut is bytes.IndexByte or bytes.Count
	words       words.Rule
	finderBelow int    // finder is used for texts shorter than this; 0 if there is no finder
	bytes       []byte // a copy of the pattern as it was given
	finder      kernel.Finder
	matcher     catalog.Matcher
	algorithm   *catalog.Algorithm
	config      catalog.Config
	workers     int
	observer    func(search.Stats) // receives the counts of each search; nil unless the pattern is counted
}

// Compile prepares p to search for a copy of pattern with exactly the algorithm a. The search takes no
// shortcut, and has the worst case of that algorithm.
func (p *Pattern) Compile(a *catalog.Algorithm, pattern []byte, o Options) {
	p.compile(a, pattern, o, false)
}

// CompileChosen is Compile for an algorithm that was chosen automatically, as by a model. The search takes
// linear time in the worst case, and may take a shortcut.
func (p *Pattern) CompileChosen(a *catalog.Algorithm, pattern []byte, o Options) {
	p.compile(a, pattern, o, true)
	p.chooseShortcut()
}

func (p *Pattern) compile(a *catalog.Algorithm, pattern []byte, o Options, linear bool) {
	// A capacity of at least eight bytes lets a short pattern be loaded as one word.
	p.bytes = append(make([]byte, 0, max(len(pattern), 8)), pattern...)
	p.algorithm, p.words, p.workers = a, o.Words.SimplestFor(pattern), o.Workers
	p.config = catalog.Config{IgnoreCase: o.IgnoreCase, FoldCase: o.FoldCase && fold.Needed(pattern), Linear: linear}
	p.matcher.Compile(a, p.bytes, p.config)
}

// CompileLinear makes p a copy of other whose searches take linear time in the worst case.
func (p *Pattern) CompileLinear(other *Pattern) {
	config := other.config
	config.Linear = true
	p.recompile(other, config)
}

// CompileObserved makes p a copy of other that counts its work. After each search, p passes the counts to
// other's observer, if there is one, and then to report.
func (p *Pattern) CompileObserved(other *Pattern, report func(search.Stats)) {
	config := other.config
	config.Counted = true
	p.recompile(other, config)
	p.observer = func(s search.Stats) {
		if other.observer != nil {
			other.observer(s)
		}
		report(s)
	}
}

// recompile makes p a copy of other that is compiled with config, and has no shortcut.
func (p *Pattern) recompile(other *Pattern, config catalog.Config) {
	*p = *other
	p.matcher, p.config = catalog.Matcher{}, config
	p.ShortestText, p.byByte, p.finderBelow = 0, false, 0
	p.matcher.Compile(p.algorithm, p.bytes, config)
}

// search runs the algorithm on text, and passes the counts to the observer if there is one. It does not apply
// the whole-word rule.
func (p *Pattern) search(text []byte, r *search.Run) {
	if p.observer != nil {
		p.observe(r, func() { p.matcher.Search(text, r) })
		return
	}
	p.matcher.Search(text, r)
}

// observe gives r a new Tally, calls work, which must report its hits to r, and passes the counts to the observer.
func (p *Pattern) observe(r *search.Run, work func()) {
	r.Tally = new(search.Tally)
	work()
	r.Tally.Matches = int64(r.Found)
	p.observer(r.Tally.Stats)
}

// AppendAll appends the offset of every occurrence in text to dst.
func (p *Pattern) AppendAll(dst []int, text []byte) []int {
	if shares.Pays(text, p.workers) {
		return shares.Append(dst, p.job(text), func(from, to int) []int {
			return p.appendRange(nil, text, from, p.endOfShare(text, to))
		})
	}
	if len(text) >= min(p.finderBelow, shortText) {
		return p.AppendFrom(dst, text, 0)
	}
	// The shortcut only skips ahead to the first hit. The algorithm collects the hits from there, because it
	// needs fewer allocations to make room for many.
	at, next := kernel.FindFirst(&p.finder, text)
	if at < 0 && next == kernel.Finished {
		return dst
	}
	// Only one of the two results is an offset: the hit, or else the first undecided window. The other is negative.
	return p.AppendFrom(dst, text, max(at, next))
}

// AppendFrom appends to dst the offset of every occurrence that starts at from or later. It searches on the
// calling goroutine only.
func (p *Pattern) AppendFrom(dst []int, text []byte, from int) []int {
	return p.appendRange(dst, text, from, len(text))
}

// job describes a parallel search of text for package shares.
func (p *Pattern) job(text []byte) shares.Job {
	return shares.Job{Length: len(text), Longest: len(p.bytes), Workers: p.workers}
}

// endOfShare returns the end of the text that is needed to find the hits which start before the offset to.
// This is where a hit at to-1 would end, or len(text) if that is less. A share is one piece of a parallel search.
func (p *Pattern) endOfShare(text []byte, to int) int {
	return to - 1 + min(len(p.bytes), len(text)-to+1)
}

// appendRange appends to dst the offsets of the hits that lie within text[from:to]. It takes the whole text
// because the whole-word rule looks at the characters around a hit.
func (p *Pattern) appendRange(dst []int, text []byte, from, to int) []int {
	if p.words == words.Anywhere {
		return p.appendWithBase(dst, text[from:to], from)
	}
	p.batches(text, from, to, func(offsets []int) bool {
		dst = append(grow.Double(dst, len(offsets)), offsets...)
		return true
	})
	return dst
}

// appendWithBase appends to dst the offset of every occurrence in text, plus base. It does not apply the
// whole-word rule.
func (p *Pattern) appendWithBase(dst []int, text []byte, base int) []int {
	r := search.Run{Goal: search.Collect, Offsets: dst, Base: base}
	p.search(text, &r)
	return r.Offsets
}

// countByAlgorithm is Count without a shortcut. It searches a long text in parallel if the options allow that.
func (p *Pattern) countByAlgorithm(text []byte) int {
	if shares.Pays(text, p.workers) {
		return p.job(text).Sum(func(from, to int) int { return p.countRange(text, from, p.endOfShare(text, to)) })
	}
	return p.countRange(text, 0, len(text))
}

// countRange returns the number of hits that lie within text[from:to].
func (p *Pattern) countRange(text []byte, from, to int) (count int) {
	if p.words != words.Anywhere {
		p.batches(text, from, to, func(offsets []int) bool {
			count += len(offsets)
			return true
		})
		return count
	}
	r := search.Run{Goal: search.Count}
	p.search(text[from:to], &r)
	return r.Found
}

// indexFrom returns the offset of the first hit that starts at from or later, or -1. It takes no shortcut.
func (p *Pattern) indexFrom(text []byte, from int) int {
	r := search.Run{Goal: search.First}
	p.search(text[from:], &r)
	if r.Found == 0 {
		return -1
	}
	at := from + r.Last
	if !p.words.Allows(text, at, at+len(p.bytes)) {
		return p.indexAfter(text, at)
	}
	return at
}

// indexAfter returns the offset of the first hit after the offset dropped, or -1. The whole-word rule has
// rejected an occurrence at that offset. indexAfter searches in batches, because starting a new search after
// each rejected occurrence would take quadratic time on a repeat.
func (p *Pattern) indexAfter(text []byte, dropped int) int {
	first := -1
	if dropped < len(text) {
		p.batches(text, dropped+1, len(text), func(offsets []int) bool {
			first = offsets[0]
			return false
		})
	}
	return first
}

// spareOffsets holds the buffers for batches.
var spareOffsets pool.Pool[[]int]

// Contains reports whether the pattern occurs in text.
func (p *Pattern) Contains(text []byte) bool { return p.Index(text) >= 0 }

// Longest returns the length of the pattern, which is also the length of every hit.
func (p *Pattern) Longest() int { return len(p.bytes) }

// StaysWithinLines implements [lines.Searcher].
func (p *Pattern) StaysWithinLines() bool { return !lines.CanLeaveLine(p.bytes) }

// EachOffset passes the offset of every occurrence in text to yield, in ascending order, until yield
// returns false.
func (p *Pattern) EachOffset(text []byte, yield func(int) bool) {
	next := p.eachEarly(text, 1, yield)
	if next == kernel.Finished {
		return
	}
	p.batches(text, next, len(text), func(offsets []int) bool {
		for _, at := range offsets {
			if !yield(at) {
				return false
			}
		}
		return true
	})
}

// batches searches text[from:to] one segment at a time, and passes the hits of each segment to visit as a
// batch, until visit returns false. A batch has the offsets in text of the hits that the whole-word rule
// keeps. It is never empty, and is only valid during the call of visit.
func (p *Pattern) batches(text []byte, from, to int, visit func(offsets []int) bool) {
	offsets := spareOffsets.Get()
	defer spareOffsets.Put(offsets)
	for start, segment := range catalog.Segments(text[from:to], len(p.bytes), 4<<10) {
		*offsets = p.appendWithBase((*offsets)[:0], segment, from+start)
		if p.words != words.Anywhere {
			*offsets = p.words.Keep(*offsets, text, len(p.bytes))
		}
		if len(*offsets) > 0 && !visit(*offsets) {
			return
		}
	}
}
