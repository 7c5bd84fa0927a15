package locate

import (
	"iter"
	"runtime"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Session is a Locator at work on one stream, whose first batch decides the alphabet.
type Session struct {
	*Locator
	how     *stream.Reading
	finder  *finder
	hazards []hazard // that have not come true yet
}

// NewSession returns one for a stream.
func (l *Locator) NewSession(in *stream.Input) *Session {
	return &Session{Locator: l, how: &in.Reading}
}

// Search keeps each record whole, and leaves a cursor at each batch's first hits.
func (s *Session) Search() stream.Search[Cursor] {
	return stream.Search[Cursor]{Cutting: stream.Cutting{Margins: s.margins}, Inspect: s.Inspect, Work: s.start}
}

func (s *Session) prepare(first *stream.Batch) {
	if s.finder != nil {
		return
	}
	s.finder = s.finders[s.how.Alphabet(s.opts.Alphabet, first)]()
	if s.how.OnWarning != nil {
		s.hazards = slices.Clone(s.finder.hazards)
	}
}

// Inspect must see each batch, in order, before it is searched.
func (s *Session) Inspect(b *stream.Batch) {
	s.prepare(b)
	s.checkHazards(b)
}

func (s *Session) start(b *stream.Batch, c *Cursor) {
	c.set = s.setFor(b)
	c.startWithSet(s.finder, b.Text, 0, true)
}

func (s *Session) setFor(b *stream.Batch) *multi.Set {
	// One goroutine builds a plan, but all search with it.
	return s.finder.setFor(len(b.Text) / max(min(s.how.Workers, runtime.GOMAXPROCS(0)), 1))
}

// Select sets selected for each record of b that has a hit. It takes the place of the Search's Work.
func (s *Session) Select(b *stream.Batch, c *Cursor, selected []bool) {
	// On a circle or with a region, it matters where in its record a hit lies.
	if s.opts.Indels > 0 && !s.opts.Circular && s.opts.Region == (scan.Region{}) {
		s.selectWithIndels(b, c, selected)
		return
	}
	s.start(b, c)
	var hit scan.Hit
	for i := range b.Segments {
		in := &b.Segments[i]
		for !selected[i] && c.mayHaveMore(in) {
			selected[i] = c.next(in, 0, &hit) && s.opts.Region.Holds(&hit, in.Len())
		}
	}
}

// selectWithIndels is Select without aligning every hit. It skips the rest of a long record once that is selected.
func (s *Session) selectWithIndels(b *stream.Batch, c *Cursor, selected []bool) {
	c.finder, c.set, c.text, c.separated = s.finder, s.setFor(b), b.Text, true
	from := 0
	for i := range b.Segments {
		for from = max(from, b.Segments[i].Start); from < b.Segments[i].OwnEnd && !selected[i]; {
			windows := c.stepFrom(from)
			_, wanted := c.around(from, windows)
			c.set.SelectRecords(wanted, func(position int) {
				position += from - wanted.From
				record, _ := slices.BinarySearchFunc(b.Segments, position+1, func(in stream.Segment, end int) int { return in.OwnEnd - end })
				if record < len(selected) && position >= b.Segments[record].Start {
					selected[record] = true
				}
			})
			from += windows
		}
	}
}

// Record is a whole record, whose hits are found as they are asked for.
type Record = stream.Record[Cursor]

// Search is that of a new Session.
func (l *Locator) Search(in *stream.Input) stream.Search[Cursor] { return l.NewSession(in).Search() }

// MayHaveHits is false for most records without a hit, and far quicker than HitsIn.
func MayHaveHits(r Record) bool { return r.In.State.mayHaveMore(&r.In.Segments[r.Index]) }

// HitsIn yields a record's hits. It can be called once for each record, in their order.
func (l *Locator) HitsIn(r Record) iter.Seq[scan.Hit] {
	in := r.In.Segments[r.Index]
	return l.wanted(func(yield func(scan.Hit) bool) { r.In.State.yieldHits(in, 0, yield) }, in.Len())
}

// EachHit visits the hits of a batch's whole records, in order. It takes the place of the Search's Work.
func (s *Session) EachHit(b *stream.Batch, c *Cursor, visit func(record int, h *scan.Hit)) {
	s.start(b, c)
	var hit scan.Hit
	for i := range b.Segments {
		for in := &b.Segments[i]; c.mayHaveMore(in) && c.next(in, 0, &hit); {
			if s.opts.Region.Holds(&hit, in.Len()) {
				visit(i, &hit)
			}
		}
	}
}

// Alphabet returns that of the stream and its rules, once the first batch has been inspected.
func (s *Session) Alphabet() (alphabet.Alphabet, *alphabet.Matching) {
	return s.finder.alphabet, s.finder.matching
}
