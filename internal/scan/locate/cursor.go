package locate

import (
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// site is the compact form in which a Cursor buffers a hit.
type site struct {
	start            int32 // relative to Cursor.base
	length, distance int32
	target           target
}

// Cursor walks through the hits in a text. It buffers only a bounded number of hits at a time, since a gap
// of N can have several at each position. A Cursor can be reused for another text, and keeps its buffers.
type Cursor struct {
	*finder
	text []byte
	set  *multi.Set // the compiled set for this text, or nil for a single exact pattern
	// separated says that the text consists of records, each of which ends with a separator.
	separated bool
	// Every hit that starts before the offset c.searched has either been consumed, or is waiting in c.ahead.
	// The starts in c.ahead are relative to the offset c.base.
	searched int
	ahead    []site
	base     int
	// The field dense estimates how many windows hold enoughSites hits, or is 0 where hits are sparse. A window
	// is a position at which a hit could start.
	dense int

	sites   []site     // the backing array of c.ahead
	offsets [2][]int   // searchSingle's hits on each strand
	copied  []byte     // scratch memory for a text in which U has become T
	pams    *pamSearch // allocated by the first search for guides
}

// start points c at text, and searches from the offset given as first until it has some hits.
func (c *Cursor) start(f *finder, text []byte, first int, separated bool) {
	c.set = f.setFor(len(text) - first)
	c.startWithSet(f, text, first, separated)
}

// startWithSet is Cursor.start for a caller that has already chosen c.set.
func (c *Cursor) startWithSet(f *finder, text []byte, first int, separated bool) {
	c.finder, c.text, c.searched, c.separated = f, text, first, separated
	c.ahead = nil
	for len(c.ahead) == 0 && c.searched < len(text) {
		c.findMore()
	}
}

// next sets h to the next hit that starts in [in.Start, in.OwnEnd) and ends by in.End, and reports whether
// there is one. The parameter offset is the segment's start in its record, so h has the record's coordinates.
// Segments must be passed in the order of the text.
func (c *Cursor) next(in *stream.Segment, offset int64, h *scan.Hit) bool {
	for {
		for len(c.ahead) == 0 {
			if c.searched >= in.OwnEnd {
				return false
			}
			c.searched = max(c.searched, in.Start)
			c.findMore()
		}
		s := &c.ahead[0]
		start := c.base + int(s.start)
		if start >= in.OwnEnd {
			return false
		}
		c.ahead = c.ahead[1:]
		// A hit can run over a record's end, because a separator counts as a mere mismatch. Skip such a
		// hit.
		if end := start + int(s.length); start >= in.Start && end <= in.End {
			// Field by field: assigning a whole Hit stalls on store forwarding, and takes twice as long.
			h.Pattern, h.Strand, h.Distance = s.target.pattern(), s.target.strand(), int(s.distance)
			h.Start, h.End = offset+int64(start-in.Start), offset+int64(end-in.Start)
			return true
		}
	}
}

// mayHaveMore returns false if Cursor.next is sure to find no hit in the segment. It is small enough to be
// inlined, which saves a call for each read without a hit.
func (c *Cursor) mayHaveMore(in *stream.Segment) bool {
	if len(c.ahead) > 0 {
		return c.base+int(c.ahead[0].start) < in.OwnEnd
	}
	return c.searched < in.OwnEnd
}

// yieldHits yields the hits of a segment that starts at offset in its record, and reports whether more are
// wanted.
func (c *Cursor) yieldHits(in stream.Segment, offset int64, yield func(scan.Hit) bool) bool {
	for hit := (scan.Hit{}); c.next(&in, offset, &hit); {
		if !yield(hit) {
			return false
		}
	}
	return true
}

// step is how many windows are searched at a time. It is longer than a batch, yet short enough for the text
// to be copied if U must become T.
const step = 2 * stream.BatchSize

// stepFrom returns how many windows to search in one step, starting at the given offset. The step grows for
// very long patterns, so that the overlap between steps stays a small share of the work.
func (c *Cursor) stepFrom(from int) (windows int) { return min(len(c.text)-from, max(step, 4*c.After)) }

// around returns the text of the given number of windows at the given offset, with the margins that decide
// their hits. The first result is a slice of c.text. The second has the same text as c.set must see it, where
// U may have become T.
func (c *Cursor) around(from, windows int) (original []byte, wanted multi.Range) {
	before := min(from, c.Before)
	original = c.text[from-before : min(from+windows+c.After, len(c.text))]
	return original, multi.Range{
		Text: c.matching.Text(original, &c.copied), From: before, To: before + windows, Separated: c.separated,
	}
}

// findMore searches one more step, and replaces c.ahead with its hits, of which there may be none.
func (c *Cursor) findMore() {
	c.base, c.sites = c.searched, c.sites[:0]
	windows := c.stepFrom(c.base)
	if c.dense > 0 { // a longer search would stop early, and the work on the rest would be wasted
		windows = min(windows, 2*c.dense)
	}
	original, wanted := c.around(c.base, windows)
	switch {
	case c.guides != nil:
		c.searched += c.searchGuides(original, wanted)
	case c.set != nil:
		c.searched += c.searchSet(wanted)
	default:
		c.searched += c.searchSingle(wanted.Text, windows)
	}
	switch c.ahead = c.sites; {
	case len(c.sites) >= c.enoughSites():
		c.dense = c.searched - c.base
	case c.dense > step:
		c.dense = 0
	default:
		c.dense *= 2
	}
}

// enoughSites returns the number of buffered hits at which a step stops early. It grows with the number of
// targets, because many targets make each stop more expensive.
func (c *Cursor) enoughSites() int { return min(max(1<<15, 4*len(c.targets)), 1<<19) }

// searchSet appends the set's hits in the given range to c.sites, and returns how many windows it has
// searched. That is fewer than were wanted if it has stopped at enoughSites.
func (c *Cursor) searchSet(wanted multi.Range) (searched int) {
	searched = wanted.To - wanted.From
	c.set.SearchSites(wanted, func(start int, found []multi.Site) bool {
		c.sites = slices.Grow(c.sites, len(found)) // growing bit by bit would leave five times as much garbage
		for _, s := range found {
			c.sites = append(c.sites,
				site{int32(start + s.Offset() - wanted.From), s.Length, s.Distance, c.targets[s.Pattern()]})
		}
		if len(c.sites) < c.enoughSites() {
			return true
		}
		searched = int(c.sites[len(c.sites)-1].start) + 1
		return false
	})
	return searched
}

// searchSingle is searchSet for one exact pattern. It searches for each strand's target separately, and
// merges the two lists of offsets.
func (c *Cursor) searchSingle(text []byte, windows int) (searched int) {
	for searched < windows && len(c.sites) < c.enoughSites() {
		n := min(windows-searched, max(1<<16, 4*c.After)) // bounds the memory of c.offsets
		part := text[searched:min(searched+n+c.After, len(text))]
		c.offsets[1] = c.offsets[1][:0]
		for i, pattern := range c.single {
			c.offsets[i] = pattern.AppendAll(c.offsets[i][:0], part)
		}
		c.sites = slices.Grow(c.sites, len(c.offsets[0])+len(c.offsets[1]))
		for strands := c.offsets; len(strands[0])+len(strands[1]) > 0; {
			first := 0
			if len(strands[0]) == 0 || len(strands[1]) > 0 && strands[1][0] < strands[0][0] {
				first = 1
			}
			// An exact pattern's length is c.After+1, and its target is 0 on the plus strand and 1 on the minus.
			c.sites = append(c.sites, site{
				start: int32(searched + strands[first][0]), length: int32(c.After + 1), target: target(first),
			})
			strands[first] = strands[first][1:]
		}
		searched += n
	}
	return searched
}
