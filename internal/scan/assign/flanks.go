package assign

import (
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/strlist"
)

// flankSearch finds the hits of many patterns with the same flanks, such as a library of guides in a vector. An index of
// the flanked patterns would file them all under the flank. So the search has three steps:
//
//  1. Find the longer flank by itself. The window beside each of its hits is where a pattern can be.
//  2. Find the patterns in the windows: first exactly, and then with differences where that could still matter.
//  3. Check each of those hits as a whole, with both flanks.
//
// The first two steps know no exact ends, and so find too much rather than too little.
type flankSearch struct {
	opts     *Options
	patterns *strlist.List
	// isBefore says that the longer flank is the one before the patterns.
	isBefore bool
	// flank finds that flank. exact and loose find the patterns in the windows. exact is nil if no difference is allowed.
	flank, exact, loose *locate.Locator
	// slack is how far from a hit of the flank the flank of a whole hit can lie.
	slack int
}

// newFlankSearch returns nil where the patterns are better searched with their flanks, or must be.
func newFlankSearch(patterns *strlist.List, opts *Options, searching locate.Options) *flankSearch {
	const fewestPatterns = 64
	f, flank := &flankSearch{opts: opts, patterns: patterns, isBefore: len(opts.Before) >= len(opts.After)}, opts.After
	if f.isBefore {
		flank = opts.Before
	}
	differences, indels := opts.Mismatches, opts.Indels
	shortest := differences
	if indels > 0 { // step 3 is then an alignment, so few patterns may pass step 2 by chance
		shortest = 4*differences + 4
	}
	isFlankRare := len(flank) >= 3+2*differences
	if !isFlankRare || opts.Circular || opts.PAM != "" || opts.Check() != nil || patterns.Len() < fewestPatterns || shortestOf(patterns) < shortest {
		return nil
	}
	// The flank's part of a whole hit is no hit itself if a better stretch has the same start or end. That one may give way
	// to a third, and so on. Each step lowers the cost and moves an end by at most the indels. So the slack is their
	// number, times the number of costs that have an indel.
	f.slack = indels * differences * indels * (indels + 1)

	compile := func(list *strlist.List) *locate.Locator {
		l, _ := locate.Compile(list, locate.Numbered, searching) // after an error, that of the flanked patterns says why
		return l
	}
	searching.Exact5, searching.Exact3 = 0, 0
	f.flank = compile(strlist.Of([][]byte{flank}))
	searching.PlusOnly = true // a window is read along its strand
	if f.loose = compile(patterns); f.flank == nil || f.loose == nil {
		return nil
	}
	if searching.Differences = (scan.Differences{}); differences > 0 {
		f.exact = compile(patterns)
	}
	return f
}

// flankSession is a flankSearch at work on one stream.
type flankSession struct {
	*flankSearch
	flank, exact, loose *locate.Session
}

func (f *flankSearch) newSession(in *stream.Input, loose *locate.Session) *flankSession {
	s := &flankSession{flankSearch: f, flank: f.flank.NewSession(in), loose: loose}
	if f.exact != nil {
		quiet := *in
		quiet.OnWarning = nil // loose has the same patterns, and warns of them
		s.exact = f.exact.NewSession(&quiet)
	}
	return s
}

func (s *flankSession) inspect(b *stream.Batch) {
	for _, session := range [...]*locate.Session{s.loose, s.flank, s.exact} {
		if session != nil {
			session.Inspect(b)
		}
	}
}

// windows is the memory for the search of one batch.
type windows struct {
	excerpts
	flanks []recordHit // the hit of the flank for each window
	// exact has the whole hits that the exact search has led to.
	exact []recordHit
	// nearest has the least distance of those in each record, or else the most that is allowed.
	nearest []int
	// otherFlank is the shorter flank, as the plus strand reads where that lies on the plus and on the minus strand.
	otherFlank [2][]byte
	copied     []byte
}

type recordHit struct {
	scan.Hit
	record int
}

// eachHit calls take with the hits of a batch, record by record. With nearestOnly it may leave out those that are further than a record's nearest.
func (s *flankSession) eachHit(b *stream.Batch, c *candidates, nearestOnly bool, take func(record int, h *scan.Hit)) {
	w := &c.windows
	w.flanks, w.exact = w.flanks[:0], w.exact[:0]
	s.flank.EachHit(b, &c.cursor, func(record int, h *scan.Hit) { w.flanks = append(w.flanks, recordHit{*h, record}) })
	if s.exact != nil {
		s.searchExactly(b, c, nearestOnly)
	}
	pending := w.exact
	takeExact := func(upTo int) {
		for ; len(pending) > 0 && pending[0].record <= upTo; pending = pending[1:] {
			take(pending[0].record, &pending[0].Hit)
		}
	}
	s.searchWindows(s.loose, b, c, func(record int, h *scan.Hit) {
		takeExact(record)
		take(record, h)
	})
	takeExact(len(b.Segments))
}

// searchExactly fills the windows' exact hits, and drops the hits of the flank beside which no other hit could matter.
func (s *flankSession) searchExactly(b *stream.Batch, c *candidates, nearestOnly bool) {
	w := &c.windows
	w.nearest = slices.Grow(w.nearest[:0], len(b.Segments))[:len(b.Segments)]
	for record := range w.nearest {
		w.nearest[record] = s.opts.Mismatches
	}
	s.searchWindows(s.exact, b, c, func(record int, h *scan.Hit) {
		if w.exact = append(w.exact, recordHit{*h, record}); nearestOnly {
			w.nearest[record] = min(w.nearest[record], h.Distance)
		}
	})
	// Any other hit has a difference in its pattern, on top of those in the flank.
	w.flanks = slices.DeleteFunc(w.flanks, func(flank recordHit) bool { return flank.Distance+1 > w.nearest[flank.record] })
}

// searchWindows is steps 2 and 3, for the hits of the flank that the windows have.
func (s *flankSession) searchWindows(patterns *locate.Session, b *stream.Batch, c *candidates, take func(record int, h *scan.Hit)) {
	w := &c.windows
	_, matching := s.flank.Alphabet()
	other := s.opts.Before
	if s.isBefore {
		other = s.opts.After
	}
	for i, strand := range [...]scan.Strand{scan.Plus, scan.Minus} {
		w.otherFlank[i] = matching.AppendTarget(w.otherFlank[i][:0], other, strand)
	}
	w.reset()
	slack, reach := int64(s.slack), int64(s.patterns.Longest()+s.opts.Indels+s.slack)
	for i := range w.flanks {
		flank := &w.flanks[i]
		sequence := b.Sequence(flank.record)
		from, to := flank.Start-reach, flank.Start+slack
		if s.leads(flank.Strand) {
			from, to = flank.End-slack, flank.End+reach
		}
		w.add(flank.record, flank.Strand, sequence, max(from, 0), min(to, int64(len(sequence))), matching)
	}
	var hit scan.Hit
	patterns.EachHit(&w.Batch, &c.cursor, func(window int, h *scan.Hit) {
		record := w.toRecord(window, h)
		s.checkWhole(h, &w.flanks[window].Hit, b.Sequence(record), matching, c, func(whole scan.Hit) {
			hit = whole
			take(record, &hit)
		})
	})
}

// leads reports whether the longer flank comes first along the plus strand, in a hit on the given strand.
func (s *flankSearch) leads(strand scan.Strand) bool { return s.isBefore == (strand == scan.Plus) }

// checkWhole is step 3. It takes a hit of a pattern in the window beside a hit of the flank, both placed in sequence.
func (s *flankSearch) checkWhole(h, flank *scan.Hit, sequence []byte, matching *alphabet.Matching, c *candidates, take func(scan.Hit)) {
	pattern, leads := s.patterns.At(h.Pattern), s.leads(h.Strand)
	length := int64(len(pattern) + s.opts.flankLength())
	whole := scan.Hit{Pattern: h.Pattern, Strand: h.Strand, Start: flank.End - length, End: flank.End, Distance: flank.Distance + h.Distance}
	if leads {
		whole.Start, whole.End = flank.Start, flank.Start+length
	}
	if s.opts.Indels > 0 {
		c.realigner.hitsNear(s.opts, matching, pattern, sequence, whole, s.slack+s.opts.Indels, take)
		return
	}
	isBeside := leads && h.Start == flank.End || !leads && h.End == flank.Start
	if !isBeside || whole.Start < 0 || whole.End > int64(len(sequence)) {
		return
	}
	other, otherText := c.windows.otherFlank[0], sequence[whole.Start:h.Start]
	if h.Strand == scan.Minus {
		other = c.windows.otherFlank[1]
	}
	if leads {
		otherText = sequence[h.End:whole.End]
	}
	switch whole.Distance += matching.Mismatches(other, matching.Text(otherText, &c.windows.copied)); {
	case whole.Distance > s.opts.Mismatches:
	case whole.Distance > 0 && s.opts.Exact5+s.opts.Exact3 > 0:
		c.realigner.hitsNear(s.opts, matching, pattern, sequence, whole, 0, take)
	default:
		take(whole)
	}
}
