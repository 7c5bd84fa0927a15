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

// Session is the state of a Locator's search of one stream. Unless the options give the alphabet, the
// stream's first batch decides it.
type Session struct {
	*Locator
	how     *stream.Reading
	finder  *finder  // nil until the first batch has been seen
	hazards []hazard // those that have not been warned of yet
}

// NewSession returns a Session for the given stream.
func (l *Locator) NewSession(in *stream.Input) *Session {
	return &Session{Locator: l, how: &in.Reading}
}

// Search returns a search that keeps each record whole. Its Work leaves each batch's Cursor at the first
// hits.
func (s *Session) Search() stream.Search[Cursor] {
	return stream.Search[Cursor]{Cutting: stream.Cutting{Margins: s.margins}, Inspect: s.Inspect, Work: s.start}
}

// prepare chooses the finder from the stream's first batch. Later calls do nothing.
func (s *Session) prepare(first *stream.Batch) {
	if s.finder != nil {
		return
	}
	s.finder = s.finders[s.how.Alphabet(s.opts.Alphabet, first)]()
	if s.how.OnWarning != nil {
		s.hazards = slices.Clone(s.finder.hazards)
	}
}

// Inspect chooses the alphabet and warns of input that may hide hits. It must be called with each batch, in
// order, before the batch is searched.
func (s *Session) Inspect(b *stream.Batch) {
	s.prepare(b)
	s.checkHazards(b)
}

func (s *Session) start(b *stream.Batch, c *Cursor) {
	c.set = s.setFor(b)
	c.startWithSet(s.finder, b.Text, 0, true)
}

func (s *Session) setFor(b *stream.Batch) *multi.Set {
	// The finder compiles a faster set once enough text has been searched. That set is built by one goroutine,
	// while the search is shared among all workers. So only one worker's share of the text counts towards the
	// cost of building.
	return s.finder.setFor(len(b.Text) / max(min(s.how.Workers, runtime.GOMAXPROCS(0)), 1))
}

// Select sets selected[i] for each record i of b that has a hit. Call it in place of the Work of
// [Session.Search].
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

// selectWithIndels is a faster Select that does not align every hit. It skips the rest of a long record
// once the record is selected.
func (s *Session) selectWithIndels(b *stream.Batch, c *Cursor, selected []bool) {
	c.finder, c.set, c.text, c.separated = s.finder, s.setFor(b), b.Text, true
	from := 0
	for i := range b.Segments {
		for from = max(from, b.Segments[i].Start); from < b.Segments[i].OwnEnd && !selected[i]; {
			windows := c.stepFrom(from)
			_, wanted := c.around(from, windows)
			c.set.SelectRecords(wanted, func(position int) {
				position += from - wanted.From
				record, _ := slices.BinarySearchFunc(b.Segments, position+1,
					func(in stream.Segment, end int) int { return in.OwnEnd - end })
				if record < len(selected) && position >= b.Segments[record].Start {
					selected[record] = true
				}
			})
			from += windows
		}
	}
}

// Record is a whole record of a stream. Its hits are found lazily, by [Locator.HitsIn].
type Record = stream.Record[Cursor]

// Search returns the [Session.Search] of a new Session for the given stream.
func (l *Locator) Search(in *stream.Input) stream.Search[Cursor] { return l.NewSession(in).Search() }

// MayHaveHits returns false only if r has no hit, and does so for most such records. It is far quicker than
// HitsIn.
func MayHaveHits(r Record) bool { return r.In.State.mayHaveMore(&r.In.Segments[r.Index]) }

// HitsIn yields a record's hits. It may be called only once for each record, and in the order of the
// records, because those of a batch share one Cursor.
func (l *Locator) HitsIn(r Record) iter.Seq[scan.Hit] {
	in := r.In.Segments[r.Index]
	return l.wanted(func(yield func(scan.Hit) bool) { r.In.State.yieldHits(in, 0, yield) }, in.Len())
}

// EachHit calls visit with each hit in a batch of whole records, in order. Call it in place of the Work of
// [Session.Search].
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

// Alphabet returns the stream's alphabet and its matching rules. It may be called once the first batch has
// been inspected.
func (s *Session) Alphabet() (alphabet.Alphabet, *alphabet.Matching) {
	return s.finder.alphabet, s.finder.matching
}
