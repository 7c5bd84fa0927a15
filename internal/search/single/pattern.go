// Package single is a compiled pattern of package match. It joins an algorithm of the catalog with the options,
// and turns the algorithm's one way to search into each method: first, last, all, disjoint, and in a stream.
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

// Options say what a hit is, and how many goroutines may search. Package match documents them.
type Options struct {
	IgnoreCase, FoldCase bool
	Words                words.Rule
	Workers              int
}

// Pattern is immutable once it is compiled. Its zero value is the empty pattern.
type Pattern struct {
	// A caller may skip the search of a text that is shorter than ShortestText. It is 0 for a search that someone watches.
	ShortestText int

	byByte      bool // package bytes is the shortcut
	words       words.Rule
	finderBelow int // the finder is the shortcut for a text that is shorter than this; 0 if there is no finder
	bytes       []byte
	finder      kernel.Finder
	matcher     catalog.Matcher
	algorithm   *catalog.Algorithm
	config      catalog.Config
	workers     int
	observer    func(search.Stats) // nil unless the pattern is counted
}

// Compile prepares p to search for a copy of pattern with just the algorithm a, which has its own worst case.
func (p *Pattern) Compile(a *catalog.Algorithm, pattern []byte, o Options) {
	p.compile(a, pattern, o, false)
}

// CompileChosen is Compile for an algorithm that a model has chosen. The search takes linear time, and may take a shortcut.
func (p *Pattern) CompileChosen(a *catalog.Algorithm, pattern []byte, o Options) {
	p.compile(a, pattern, o, true)
	p.chooseShortcut()
}

func (p *Pattern) compile(a *catalog.Algorithm, pattern []byte, o Options, linear bool) {
	// Room for a whole word lets a short pattern be loaded as one.
	p.bytes = append(make([]byte, 0, max(len(pattern), 8)), pattern...)
	p.algorithm, p.words, p.workers = a, o.Words.SimplestFor(pattern), o.Workers
	p.config = catalog.Config{IgnoreCase: o.IgnoreCase, FoldCase: o.FoldCase && fold.Needed(pattern), Linear: linear}
	p.matcher.Compile(a, p.bytes, p.config)
}

// CompileLinear makes p a copy of other that takes linear time.
func (p *Pattern) CompileLinear(other *Pattern) {
	config := other.config
	config.Linear = true
	p.recompile(other, config)
}

// CompileObserved makes p a copy of other that counts its work. It passes that to other's observer, if any, and to report.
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

// recompile makes p a copy of other with another configuration, and no shortcut.
func (p *Pattern) recompile(other *Pattern, config catalog.Config) {
	*p = *other
	p.matcher, p.config = catalog.Matcher{}, config
	p.ShortestText, p.byByte, p.finderBelow = 0, false, 0
	p.matcher.Compile(p.algorithm, p.bytes, config)
}

func (p *Pattern) search(text []byte, r *search.Run) {
	if p.observer != nil {
		p.observe(r, func() { p.matcher.Search(text, r) })
		return
	}
	p.matcher.Search(text, r)
}

// observe counts the work that fills r, and tells the observer.
func (p *Pattern) observe(r *search.Run, work func()) {
	r.Tally = new(search.Tally)
	work()
	r.Tally.Matches = int64(r.Found)
	p.observer(r.Tally.Stats)
}

// AppendAll appends the offset of every occurrence in text to dst.
func (p *Pattern) AppendAll(dst []int, text []byte) []int {
	if shares.Pays(text, p.workers) {
		return shares.Append(dst, p.job(text), func(from, to int) []int { return p.appendRange(nil, text, from, p.endOfShare(text, to)) })
	}
	if len(text) >= min(p.finderBelow, shortText) {
		return p.AppendFrom(dst, text, 0)
	}
	// The shortcut only skips to the first hit, since the algorithm makes room for many hits in fewer allocations.
	at, next := kernel.FindFirst(&p.finder, text)
	if at < 0 && next == kernel.Finished {
		return dst
	}
	return p.AppendFrom(dst, text, max(at, next))
}

// AppendFrom is AppendAll for the hits from an offset on, on one goroutine.
func (p *Pattern) AppendFrom(dst []int, text []byte, from int) []int {
	return p.appendRange(dst, text, from, len(text))
}

func (p *Pattern) job(text []byte) shares.Job {
	return shares.Job{Length: len(text), Longest: len(p.bytes), Workers: p.workers}
}

// endOfShare returns where the last hit that starts before the offset to would end.
func (p *Pattern) endOfShare(text []byte, to int) int {
	return to - 1 + min(len(p.bytes), len(text)-to+1)
}

// appendRange is AppendAll for the hits within text[from:to]. Whole words need the text around them.
func (p *Pattern) appendRange(dst []int, text []byte, from, to int) []int {
	if p.words == words.Anywhere {
		return p.appendBased(dst, text[from:to], from)
	}
	p.batches(text, from, to, func(offsets []int) bool {
		dst = append(grow.Double(dst, len(offsets)), offsets...)
		return true
	})
	return dst
}

// appendBased appends every occurrence, whole word or not, in a text that starts at offset base.
func (p *Pattern) appendBased(dst []int, text []byte, base int) []int {
	r := search.Run{Goal: search.Collect, Offsets: dst, Base: base}
	p.search(text, &r)
	return r.Offsets
}

func (p *Pattern) countByAlgorithm(text []byte) int {
	if shares.Pays(text, p.workers) {
		return p.job(text).Sum(func(from, to int) int { return p.countRange(text, from, p.endOfShare(text, to)) })
	}
	return p.countRange(text, 0, len(text))
}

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

// indexFrom is Index by the pattern's algorithm, for the hits from an offset on.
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

// indexAfter works in batches: starting afresh after each dropped hit would be quadratic on a repeat.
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

var spareOffsets pool.Pool[[]int]

// Contains reports whether the pattern occurs in text.
func (p *Pattern) Contains(text []byte) bool { return p.Index(text) >= 0 }

// Longest returns the length of a hit.
func (p *Pattern) Longest() int { return len(p.bytes) }

// StaysWithinLines implements [lines.Searcher].
func (p *Pattern) StaysWithinLines() bool { return !lines.CanLeaveLine(p.bytes) }

// EachOffset passes the offset of every occurrence in text to yield, until that returns false.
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

// batches passes the hits within text[from:to] to visit, one or more at a time, until it returns false.
func (p *Pattern) batches(text []byte, from, to int, visit func(offsets []int) bool) {
	offsets := spareOffsets.Get()
	defer spareOffsets.Put(offsets)
	for start, segment := range catalog.Segments(text[from:to], len(p.bytes), 4<<10) {
		*offsets = p.appendBased((*offsets)[:0], segment, from+start)
		if p.words != words.Anywhere {
			*offsets = p.words.Keep(*offsets, text, len(p.bytes))
		}
		if len(*offsets) > 0 && !visit(*offsets) {
			return
		}
	}
}
