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

// side is one column of a list's patterns, compiled.
type side struct {
	opts     *Options
	patterns *strlist.List // without their flanks
	keys     []int32       // of each pattern, or nil if that is the pattern's own index
	lanes    [][]int       // of each pattern, or nil
	// index says which of a header's two indexes the side is for.
	index int
	// longestHit is the length of the longest pattern, with its flanks and any PAM.
	longestHit int

	// inExcerpts says that the search reads excerpts, on their plus strand, in place of whole records.
	inExcerpts bool
	// The locator has the patterns with their flanks, or without them if flanks is set.
	locator *locate.Locator
	flanks  *flankSearch
	// batchSize is 0 for the usual size.
	batchSize int
}

func newSide(patterns *strlist.List, opts *Options) (s *side, err error) {
	s = &side{opts: opts, patterns: patterns, longestHit: patterns.Longest() + opts.flankLength() + opts.PAMLength()}
	searching := opts.Options
	searching.Region = scan.Region{} // the side applies it
	// A PAM's rule for one hit at each site looks further than an excerpt's margins reach.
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

// batchSizeFor bounds the memory of a batch's candidates. Thousands of short barcodes match everywhere by chance.
func batchSizeFor(patterns, shortest, differences int) int {
	const mostHits, smallest = 1 << 16, 16 << 10
	hitsForEachBase := 2 * float64(patterns) / math.Pow(4, float64(shortest))
	for i := 0; i < differences && hitsForEachBase > 0; i++ { // times the number of ways to differ
		hitsForEachBase *= 3 * float64(shortest-i) / float64(i+1)
	}
	return int(min(max(mostHits/hitsForEachBase, smallest), stream.BatchSize))
}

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

// sideSearch is a side at work on one stream. Its methods may run on several workers, each with candidates of its own.
type sideSearch struct {
	*side
	session *locate.Session
	beside  *flankSession // nil unless the side has a flankSearch
	// nearestOnly allows the search to leave out the hits that are further than a record's nearest.
	nearestOnly bool
}

// search takes whether a record is judged by itself, so that only its nearest hits matter.
func (s *side) search(in *stream.Input, isJudgedAlone bool) stream.Search[candidates] {
	ss := &sideSearch{side: s, session: s.locator.NewSession(in)}
	// The nearest hit must be sure to count. These options drop some hits after the search, or judge each strand apart.
	dropsHits := s.lanes != nil || s.opts.startsAtRegion() || s.opts.Region != scan.Region{} && (!s.inExcerpts || s.opts.Indels > 0)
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

// inspectingIndexes shows a session the first batch's indexes, since the reads say nothing about why those may not match.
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
		if !isHit && s.opts.Indels > 0 { // a better hit further on hides an alignment that starts at the first residue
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

// collect empties c, and returns a function that takes the hits of a batch's records, in their order.
func (s *side) collect(b *stream.Batch, c *candidates) func(record int, h *scan.Hit) {
	c.reset(2 * s.patterns.Len())
	var offered candidate
	checksRegion := !s.opts.startsAtRegion() // or else the excerpt has ended with the region
	// Ligation can put two copies of a barcode on one end of a long read. A second hit of a shorter pattern may well be chance.
	const shortestRepeated = 20
	_, regionEnd := s.opts.Region.Within(math.MaxInt64)
	cutsRepeats := s.opts.BothEnds && regionEnd <= math.MaxInt32
	return func(record int, h *scan.Hit) {
		length := b.Segments[record].Len()
		if checksRegion && !s.opts.Region.Holds(h, length) || s.lanes != nil && !holdsFor(s.lanes[h.Pattern], fastx.IlluminaLane(b.Header(record))) {
			return
		}
		// Field by field: copying a Hit that has just been written stalls on store forwarding.
		offered.Pattern, offered.Strand, offered.Start, offered.End, offered.Distance = h.Pattern, h.Strand, h.Start, h.End, h.Distance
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

// searchSequence is the search of one sequence in memory.
func (s *side) searchSequence(sequence []byte, c *candidates) {
	b := &stream.Batch{Text: sequence, Segments: []stream.Segment{{OwnEnd: len(sequence), End: len(sequence)}}}
	if s.inExcerpts || s.flanks != nil {
		search := s.search(new(stream.Input), true) // with BothEnds, the only use of a dual list here, it keeps all hits
		search.Inspect(b)
		search.Work(b, c)
		return
	}
	take := s.collect(b, c)
	for h := range s.locator.Hits(sequence) { // which also crosses the origin of a circular sequence
		take(0, &h)
	}
}
