package assign

import (
	"fmt"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/strlist"
)

// side is one column of a list's patterns, compiled. The package comment defines keys, flanks and candidates.
type side struct {
	opts     *Options
	patterns *strlist.List // without their flanks
	keys     []int32       // the key of each pattern, or nil if each key is the pattern's index
	lanes    [][]int       // the lanes of a flow cell that each pattern applies to, or nil for all
	// index says which of a header's two indexes the side is for: 0 or 1.
	index int
	// longestHit is the length of the longest pattern, with its flanks and any PAM.
	longestHit int

	// inExcerpts says that the search reads excerpts in place of whole records: copies of the parts in which
	// a hit can lie. It needs only their plus strand.
	inExcerpts bool
	// locator has the patterns joined to their flanks. If the field flanks is set, it has the bare
	// patterns, and that flankSearch drives the search.
	locator *locate.Locator
	flanks  *flankSearch
	// batchSize is the size of a batch's text in bytes, or 0 for the default.
	batchSize int
}

// newSide compiles one column of patterns, and chooses how to search for them. The caller sets keys, lanes
// and index.
func newSide(patterns *strlist.List, opts *Options) (s *side, err error) {
	s = &side{opts: opts, patterns: patterns, longestHit: patterns.Longest() + opts.flankLength() + opts.PAMLength()}
	searching := opts.Options
	searching.Region = scan.Region{} // the side applies the region itself
	// Excerpts are not used for a region with a PAM: choosing the one hit for each PAM can depend on text
	// beyond an excerpt's margins.
	isNarrow := opts.Region.Width() < math.MaxInt64 && !opts.Circular && opts.PAM == ""
	if s.inExcerpts = isNarrow || s.opts.startsAtRegion(); s.inExcerpts {
		searching.PlusOnly = true
	}
	if s.flanks = newFlankSearch(patterns, opts, searching); s.flanks != nil {
		s.locator = s.flanks.loose
	} else if s.locator, err = compileWithFlanks(patterns, opts, searching); err != nil {
		return nil, err
	}
	needed := shortestOf(patterns) + opts.flankLength() + opts.PAMLength()
	if width := opts.Region.Width(); width < int64(needed-opts.Indels-opts.Bulges) {
		return nil, scan.Errorf("%v has %d residues, but a hit needs %d%s, so nothing can match: widen it",
			scan.RegionOption, width, needed, map[bool]string{true: " with its flanks"}[opts.flankLength() > 0])
	}
	if !s.inExcerpts {
		s.batchSize = batchSizeFor(patterns.Len(), needed, opts.Mismatches)
	}
	return s, nil
}

// batchSizeFor returns a batch size at which random bases give about mostHits hits, within fixed limits.
// That bounds the memory of a batch's candidates, since thousands of short barcodes match everywhere by
// chance.
func batchSizeFor(patterns, shortest, differences int) int {
	const mostHits, smallest = 1 << 16, 16 << 10
	// There are 2 strands and 4 bases, and a mismatch can be any of 3 other bases.
	hitsForEachBase := 2 * float64(patterns) / math.Pow(4, float64(shortest))
	for i := 0; i < differences && hitsForEachBase > 0; i++ { // times the number of ways to differ
		hitsForEachBase *= 3 * float64(shortest-i) / float64(i+1)
	}
	return int(min(max(mostHits/hitsForEachBase, smallest), stream.BatchSize))
}

// compileWithFlanks compiles the patterns with opts.Before and opts.After joined to each.
func compileWithFlanks(patterns *strlist.List, opts *Options, searching locate.Options) (*locate.Locator, error) {
	if opts.flankLength() == 0 {
		return locate.Compile(patterns, locate.Numbered, searching)
	}
	flanked := new(strlist.List)
	for i := range patterns.Len() {
		if len(patterns.At(i)) == 0 {
			return nil, fmt.Errorf("%s is empty", locate.Numbered(i))
		}
		flanked.Add(slices.Concat(opts.Before, patterns.At(i), opts.After))
	}
	return locate.Compile(flanked, locate.Numbered, searching)
}

func shortestOf(patterns *strlist.List) int {
	shortest := patterns.Longest()
	for i := range patterns.Len() {
		shortest = min(shortest, len(patterns.At(i)))
	}
	return shortest
}

// sideSearch is a side's search of one stream. Its methods may run on several workers at once, each of
// which has its own candidates.
type sideSearch struct {
	*side
	session *locate.Session
	beside  *flankSession // nil unless the side has a flankSearch
	// nearestOnly allows the search to leave out hits with more differences than a record's best hit.
	nearestOnly bool
}

// search returns the search of a stream for the side's patterns. isJudgedAlone says that a record's verdict
// depends on this search alone, so that only its best hits matter.
func (s *side) search(in *stream.Input, isJudgedAlone bool) stream.Search[candidates] {
	ss := &sideSearch{side: s, session: s.locator.NewSession(in)}
	// Worse hits can be skipped only if the best hit is sure to count. That is not so with options that
	// drop hits after the search, or with BothEnds, which judges each strand separately.
	dropsHits := s.lanes != nil || s.opts.startsAtRegion() ||
		s.opts.Region != scan.Region{} && (!s.inExcerpts || s.opts.Indels > 0)
	ss.nearestOnly = isJudgedAlone && !dropsHits && !s.opts.BothEnds
	locating := ss.session.Search()
	inspect := locating.Inspect
	if s.flanks != nil {
		ss.beside = &flankSession{s.flanks, s.flanks.flank.NewSession(in), ss.session}
		inspect = ss.beside.inspect
	}
	if s.opts.HeaderIndex {
		inspect = ss.inspectingIndexes(inspect)
	}
	locating.Size = s.batchSize
	return stream.Search[candidates]{Cutting: locating.Cutting, Inspect: inspect, Work: ss.work}
}

// inspectingIndexes wraps inspect so that it sees only the indexes in the first batch's headers. Warnings
// about the reads' own bases would say nothing about why an index does not match.
func (s *sideSearch) inspectingIndexes(inspect func(*stream.Batch)) func(*stream.Batch) {
	isFirst := true
	return func(b *stream.Batch) {
		if isFirst {
			var indexes excerpts
			indexes.fill(s.side, b, alphabet.DNA, nil)
			inspect(&indexes.Batch)
		}
		isFirst = false
	}
}

// work searches a batch, and leaves the candidates of its records in c.
func (s *sideSearch) work(b *stream.Batch, c *candidates) {
	take := s.collect(b, c)
	if !s.inExcerpts {
		s.eachHit(b, c, take)
		return
	}
	kind, matching := s.session.Alphabet()
	e := &c.excerpts
	e.fill(s.side, b, kind, matching)
	s.eachHit(&e.Batch, c, func(excerpt int, h *scan.Hit) {
		isHit := !s.opts.startsAtRegion() || h.Start == 0
		// With indels, a better hit that starts later can hide an alignment that starts at the first
		// residue.
		if !isHit && s.opts.Indels > 0 {
			isHit = c.realigner.moveToStart(s.opts, matching, s.patterns.At(h.Pattern), e.Sequence(excerpt), h)
		}
		if isHit {
			take(e.toRecord(excerpt, h), h)
		}
	})
}

// eachHit calls take with a batch's hits, record by record. take may change a hit.
func (s *sideSearch) eachHit(b *stream.Batch, c *candidates, take func(record int, h *scan.Hit)) {
	if s.beside != nil {
		s.beside.eachHit(b, c, s.nearestOnly, take)
	} else {
		s.session.EachHit(b, &c.cursor, take)
	}
}

// collect empties c, and returns a function that adds a hit in a record of b to c, unless the region or the
// lane rules the hit out. That function must be called in the order of the records.
func (s *side) collect(b *stream.Batch, c *candidates) func(record int, h *scan.Hit) {
	c.reset(2 * s.patterns.Len()) // a candidate.slot for each pattern on each strand
	var offered candidate
	checksRegion := !s.opts.startsAtRegion() // an anchored excerpt already lies within the region
	// Ligation can put two copies of a barcode on one end of a long read, and trimming should remove both.
	// For a pattern below this length, a second hit may well be chance.
	const shortestRepeated = 20
	_, regionEnd := s.opts.Region.Within(math.MaxInt64)
	cutsRepeats := s.opts.BothEnds && regionEnd <= math.MaxInt32
	return func(record int, h *scan.Hit) {
		length := b.Segments[record].Len()
		if checksRegion && !s.opts.Region.Holds(h, length) ||
			s.lanes != nil && !holdsFor(s.lanes[h.Pattern], fastx.IlluminaLane(b.Header(record))) {
			return
		}
		// Field by field: copying a Hit that has just been written stalls on store forwarding.
		offered.Pattern, offered.Strand = h.Pattern, h.Strand
		offered.Start, offered.End, offered.Distance = h.Start, h.End, h.Distance
		if offered.key = int32(h.Pattern); s.keys != nil {
			offered.key = s.keys[h.Pattern]
		}
		if offered.slot = offered.key; s.opts.BothEnds && h.Strand == scan.Minus {
			offered.slot += int32(s.patterns.Len())
		}
		if s.opts.Anchored {
			offered.length = int32(len(s.patterns.At(h.Pattern)))
		}
		if offered.lastEnd = 0; cutsRepeats && len(s.patterns.At(h.Pattern)) >= shortestRepeated {
			offered.lastEnd = int32(h.StartAlongStrand(length) + h.End - h.Start)
		}
		c.add(record, length, &offered)
	}
}

// searchSequence searches one sequence in memory, and leaves its candidates in c as those of record 0.
func (s *side) searchSequence(sequence []byte, c *candidates) {
	b := &stream.Batch{Text: sequence, Segments: []stream.Segment{{OwnEnd: len(sequence), End: len(sequence)}}}
	if s.inExcerpts || s.flanks != nil {
		// Passing true is safe for a dual list too: it gets here only with BothEnds, which keeps all hits.
		search := s.search(new(stream.Input), true)
		search.Inspect(b)
		search.Work(b, c)
		return
	}
	take := s.collect(b, c)
	for h := range s.locator.Hits(sequence) { // Hits also crosses the origin of a circular sequence
		take(0, &h)
	}
}
