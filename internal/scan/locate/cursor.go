package locate

import (
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// site is a hit as a cursor holds it.
type site struct {
	start            int32 // counted from the cursor's base
	length, distance int32
	target           target
}

// Cursor walks through the hits in a text. It finds only a bounded number ahead, as a gap of N
// can have several at each position. The next text uses its memory again.
type Cursor struct {
	*finder
	text []byte
	set  *multi.Set // the finder's plan for this text
	// separated says that the text is records, each ended by a separator.
	separated bool
	// The hits that start before searched are used up, or in ahead.
	searched int
	ahead    []site
	base     int
	// dense is how many windows it took to reach enoughSites in the last step, or 0 where hits are sparse.
	dense int

	sites   []site // the memory of ahead
	offsets [2][]int
	copied  []byte
	pams    *pamSearch // made for the first text with guides
}

// start finds the first hits that start at first or later.
func (c *Cursor) start(f *finder, text []byte, first int, separated bool) {
	c.set = f.setFor(len(text) - first)
	c.startWithSet(f, text, first, separated)
}

func (c *Cursor) startWithSet(f *finder, text []byte, first int, separated bool) {
	c.finder, c.text, c.searched, c.separated = f, text, first, separated
	c.ahead = nil
	for len(c.ahead) == 0 && c.searched < len(text) {
		c.findMore()
	}
}

// next reports whether there is another hit that starts in the segment's own part and ends within it. It
// sets h to that, given where the segment starts in its record. Segments must come in the order of the text.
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
		// A window can run over a record's end, as a separator passes for a mismatch.
		if end := start + int(s.length); start >= in.Start && end <= in.End {
			// Field by field: assigning a whole Hit stalls on store forwarding, and takes twice as long.
			h.Pattern, h.Strand, h.Distance = s.target.pattern(), s.target.strand(), int(s.distance)
			h.Start, h.End = offset+int64(start-in.Start), offset+int64(end-in.Start)
			return true
		}
	}
}

// mayHaveMore is false if next is sure to find nothing. It is inlined, for reads without a hit.
func (c *Cursor) mayHaveMore(in *stream.Segment) bool {
	if len(c.ahead) > 0 {
		return c.base+int(c.ahead[0].start) < in.OwnEnd
	}
	return c.searched < in.OwnEnd
}

// yieldHits reports whether more are wanted. The segment starts at offset in its record.
func (c *Cursor) yieldHits(in stream.Segment, offset int64, yield func(scan.Hit) bool) bool {
	for hit := (scan.Hit{}); c.next(&in, offset, &hit); {
		if !yield(hit) {
			return false
		}
	}
	return true
}

// step is how many windows are searched at a time. It is longer than a batch, and short enough to copy.
const step = 2 * stream.BatchSize

func (c *Cursor) stepFrom(from int) (windows int) { return min(len(c.text)-from, max(step, 4*c.After)) }

// around returns the text that decides the hits in some windows: as it is, and as the set is to search it.
func (c *Cursor) around(from, windows int) (original []byte, wanted multi.Range) {
	before := min(from, c.Before)
	original = c.text[from-before : min(from+windows+c.After, len(c.text))]
	return original, multi.Range{Text: c.matching.Text(original, &c.copied), From: before, To: before + windows, Separated: c.separated}
}

// findMore replaces ahead by the next hits, which may be none.
func (c *Cursor) findMore() {
	c.base, c.sites = c.searched, c.sites[:0]
	windows := c.stepFrom(c.base)
	if c.dense > 0 { // a longer search would find too many hits, and be thrown away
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

// enoughSites is where a search stops early. Many patterns make each stop dearer.
func (c *Cursor) enoughSites() int { return min(max(1<<15, 4*len(c.targets)), 1<<19) }

// searchSet returns how many of the windows it has searched.
func (c *Cursor) searchSet(wanted multi.Range) (searched int) {
	searched = wanted.To - wanted.From
	c.set.SearchSites(wanted, func(start int, found []multi.Site) bool {
		c.sites = slices.Grow(c.sites, len(found)) // growing bit by bit would leave five times as much garbage
		for _, s := range found {
			c.sites = append(c.sites, site{int32(start + s.Offset() - wanted.From), s.Length, s.Distance, c.targets[s.Pattern()]})
		}
		if len(c.sites) < c.enoughSites() {
			return true
		}
		searched = int(c.sites[len(c.sites)-1].start) + 1
		return false
	})
	return searched
}

// searchSingle is searchSet for one exact pattern, whose two strands it merges.
func (c *Cursor) searchSingle(text []byte, windows int) (searched int) {
	for searched < windows && len(c.sites) < c.enoughSites() {
		n := min(windows-searched, max(1<<16, 4*c.After)) // bounds the offsets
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
			c.sites = append(c.sites, site{start: int32(searched + strands[first][0]), length: int32(c.After + 1), target: target(first)})
			strands[first] = strands[first][1:]
		}
		searched += n
	}
	return searched
}
