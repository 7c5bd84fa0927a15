package assign

import (
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/strlist"
)

// flankSearch finds the hits of many patterns with the same flanks, such as a library of guides in a
// vector. A flank is a constant sequence before or after every pattern. An index looks patterns up by short
// exact pieces, and would be slow here, because all flanked patterns share the pieces that lie in the flank.
// So the search has three steps:
//
//  1. Find the longer flank by itself. The stretch beside each of its hits, called a window in this file,
//     is where a pattern can lie.
//  2. Find the patterns in the windows: first exactly, and then with differences where that could still
//     change the verdict.
//  3. Verify each of those hits as a whole, with both flanks.
//
// The first two steps ignore Options.Exact5 and Exact3, so they may pass false positives, but miss no hit.
type flankSearch struct {
	opts     *Options
	patterns *strlist.List
	// isBefore says that the longer flank is the one before the patterns.
	isBefore bool
	// The field flank finds the longer flank. The field exact finds the patterns in the windows without
	// differences, and the field loose with them. The field exact is nil if IUPAC codes apply.
	flank, loose *locate.Locator
	exact        *exactTable
	// slack is how many residues the flank within a whole hit can lie from a hit of the flank alone. It is 0
	// without indels.
	slack int
}

// newFlankSearch returns a flankSearch, or nil if the patterns should be searched with their flanks joined
// to them: if the flank is too short to be rare, the patterns are few or short, or the options rule the
// three steps out.
func newFlankSearch(patterns *strlist.List, opts *Options, searching locate.Options) *flankSearch {
	const fewestPatterns = 64
	f, flank := &flankSearch{opts: opts, patterns: patterns, isBefore: len(opts.Before) >= len(opts.After)}, opts.After
	if f.isBefore {
		flank = opts.Before
	}
	differences, indels := opts.Mismatches, opts.Indels
	shortest := differences
	if indels > 0 { // step 3 is then an expensive alignment, so chance hits in step 2 must be rare
		shortest = 4*differences + 4
	}
	// The flank needs three bases, and two more for each difference.
	isFlankRare := len(flank) >= 3+2*differences
	if !isFlankRare || opts.Circular || opts.PAM != "" || opts.Check() != nil ||
		patterns.Len() < fewestPatterns || shortestOf(patterns) < shortest {
		return nil
	}
	// The flank's part of a whole hit is not itself a hit of the flank if a better alignment has the same
	// start or end. That alignment may be displaced by a third, and so on. Each step lowers the cost, and
	// moves an end by at most the number of indels. So the slack is the number of indels times the number
	// of costs that have an indel. Such a cost is a count of differences and one of indels, each from 1, and
	// a count of deletions, from 0 (see package align).
	f.slack = indels * differences * indels * (indels + 1)

	compile := func(list *strlist.List) *locate.Locator {
		// After an error, newSide compiles the flanked patterns, and reports the error from that.
		l, _ := locate.Compile(list, locate.Numbered, searching)
		return l
	}
	searching.Exact5, searching.Exact3 = 0, 0
	f.flank = compile(strlist.Of([][]byte{flank}))
	searching.PlusOnly = true // a window is read along its strand
	if f.loose = compile(patterns); f.flank == nil || f.loose == nil {
		return nil
	}
	if !opts.Degenerate && !opts.AmbiguousText {
		f.exact = newExactTable(patterns, opts.IgnoreCase)
	}
	return f
}

// flankSession is a flankSearch of one stream.
type flankSession struct {
	*flankSearch
	flank, loose *locate.Session
}

func (s *flankSession) inspect(b *stream.Batch) {
	s.loose.Inspect(b)
	s.flank.Inspect(b)
}

// windows holds the windows of one batch as excerpts, and the scratch memory for their search.
type windows struct {
	excerpts
	flanks []recordHit // the hit of the flank for each window
	// exact has the verified whole hits that the exact search of the windows has led to.
	exact []recordHit
	// nearest has, for each record, the most differences with which a hit still matters. That is
	// Options.Mismatches, or with nearestOnly the least distance among the record's hits in the field exact.
	nearest []int
	// otherFlank is the shorter flank, as the plus strand reads it at a hit on the plus and on the minus
	// strand.
	otherFlank [2][]byte
	copied     []byte
}

type recordHit struct {
	scan.Hit
	record int
}

// eachHit calls take with the whole hits in a batch, record by record. With nearestOnly it may leave out
// hits with more differences than a record's best hit.
func (s *flankSession) eachHit(
	b *stream.Batch, c *candidates, nearestOnly bool, take func(record int, h *scan.Hit),
) {
	w := &c.windows
	w.flanks, w.exact = w.flanks[:0], w.exact[:0]
	s.flank.EachHit(b, &c.cursor, func(record int, h *scan.Hit) { w.flanks = append(w.flanks, recordHit{*h, record}) })
	if s.exact != nil {
		s.searchExactly(b, c, nearestOnly)
	}
	// Merge the exact search's hits with the loose search's, since take needs the records in order.
	pending := w.exact
	takeExact := func(upTo int) {
		for ; len(pending) > 0 && pending[0].record <= upTo; pending = pending[1:] {
			take(pending[0].record, &pending[0].Hit)
		}
	}
	s.loose.EachHit(s.cutWindows(b, w), &c.cursor, s.verifier(b, c, func(record int, h *scan.Hit) {
		takeExact(record)
		take(record, h)
	}))
	takeExact(len(b.Segments))
}

// searchExactly looks the windows up in the exact table, and stores the verified hits in c.windows.exact.
// It then drops each hit of the flank whose window cannot have another hit that matters.
func (s *flankSession) searchExactly(b *stream.Batch, c *candidates, nearestOnly bool) {
	w := &c.windows
	w.nearest = slices.Grow(w.nearest[:0], len(b.Segments))[:len(b.Segments)]
	for record := range w.nearest {
		w.nearest[record] = s.opts.Mismatches
	}
	s.exact.eachHit(s.cutWindows(b, w), !s.isBefore, 2*s.slack, s.verifier(b, c, func(record int, h *scan.Hit) {
		if w.exact = append(w.exact, recordHit{*h, record}); nearestOnly {
			w.nearest[record] = min(w.nearest[record], h.Distance)
		}
	}))
	// Any other hit has a difference in its pattern, on top of those in the flank.
	w.flanks = slices.DeleteFunc(w.flanks, func(flank recordHit) bool {
		return flank.Distance+1 > w.nearest[flank.record]
	})
}

// cutWindows copies the window beside each hit in w.flanks into w's batch, and returns that batch.
func (s *flankSession) cutWindows(b *stream.Batch, w *windows) *stream.Batch {
	_, matching := s.flank.Alphabet()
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
	return &w.Batch
}

// verifier returns the function for step 3. Given a pattern's hit in a window, that function verifies the
// pattern with both flanks, and calls take with each whole hit that results.
func (s *flankSession) verifier(
	b *stream.Batch, c *candidates, take func(record int, h *scan.Hit),
) func(window int, h *scan.Hit) {
	w := &c.windows
	_, matching := s.flank.Alphabet()
	other := s.opts.Before
	if s.isBefore {
		other = s.opts.After
	}
	for i, strand := range [...]scan.Strand{scan.Plus, scan.Minus} {
		w.otherFlank[i] = matching.AppendTarget(w.otherFlank[i][:0], other, strand)
	}
	hasExactEnds := s.opts.Exact5+s.opts.Exact3 > 0
	return func(window int, h *scan.Hit) {
		record, flank := w.toRecord(window, h), &w.flanks[window]
		sequence, pattern, core := b.Sequence(record), s.patterns.At(h.Pattern), [2]int64{h.Start, h.End}
		length, leads := int64(len(pattern)+s.opts.flankLength()), s.leads(h.Strand)
		if h.Start, h.End = flank.End-length, flank.End; leads {
			h.Start, h.End = flank.Start, flank.Start+length
		}
		realign := func(slack int) {
			c.realigner.hitsNear(s.opts, matching, pattern, sequence, h, slack, func() { take(record, h) })
		}
		if s.opts.Indels > 0 {
			realign(s.slack + s.opts.Indels)
			return
		}
		// Without indels the pattern must touch the flank, and the mismatches of the three parts add up.
		isBeside := leads && core[0] == flank.End || !leads && core[1] == flank.Start
		if !isBeside || h.Start < 0 || h.End > int64(len(sequence)) {
			return
		}
		otherText := sequence[h.Start:core[0]]
		if leads {
			otherText = sequence[core[1]:h.End]
		}
		h.Distance += flank.Distance +
			matching.Mismatches(w.otherFlankOn(h.Strand), matching.Text(otherText, &w.copied))
		switch {
		case h.Distance > s.opts.Mismatches: // too many mismatches for a hit
		case h.Distance > 0 && hasExactEnds:
			realign(0)
		default:
			take(record, h)
		}
	}
}

func (w *windows) otherFlankOn(strand scan.Strand) []byte {
	if strand == scan.Minus {
		return w.otherFlank[1]
	}
	return w.otherFlank[0]
}

// leads reports whether the longer flank comes first along the plus strand, in a hit on the given strand.
func (s *flankSearch) leads(strand scan.Strand) bool { return s.isBefore == (strand == scan.Plus) }
