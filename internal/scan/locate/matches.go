package locate

import (
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Match is a Hit in a record of a stream. It is valid until the next one is yielded, and must not be
// changed.
type Match struct {
	scan.Hit
	// Record is the record's index in the stream, and Header its line after the '>' or '@'.
	Record int64
	Header []byte
	// Text is the part of the plus strand that the hit covers.
	Text    []byte
	session *Session
}

// AppendMatched appends the hit's text as it reads on its strand.
func (m *Match) AppendMatched(dst []byte) []byte {
	if m.Strand == scan.Minus {
		return m.session.finder.alphabet.AppendReverseComplement(dst, m.Text)
	}
	return append(dst, m.Text...)
}

// Matches yields the hits in a stream, by record and then in the order of [Locator.Hits]. Long records are
// searched in parts, so memory does not grow with their length. The exceptions are a region with a bound
// far from the record's end, and some circular records (see Session.cutting). If the stream is damaged,
// Matches yields the hits before the damage, and then the error.
func (l *Locator) Matches(in stream.Input) iter.Seq2[*Match, error] {
	return func(yield func(*Match, error) bool) {
		s := matchSearch{Session: l.NewSession(&in), take: func(m *Match) bool { return yield(m, nil) }}
		s.match.session = s.Session
		if l.opts.NonOverlapping {
			s.overlaps = &overlapFilter{emit: s.take}
			s.take = s.overlaps.add
		}
		search := s.Search()
		search.Cutting = s.cutting()
		for b, err := range search.Batches(in) {
			if err != nil {
				_ = s.endRecord() && yield(nil, err)
				return
			}
			if !s.emit(&b.Batch, &b.State) {
				return
			}
		}
	}
}

// matchSearch is the state of one call of Matches.
type matchSearch struct {
	*Session
	take     func(*Match) bool
	overlaps *overlapFilter // nil if hits may overlap
	match    Match
}

// cutting returns how Matches cuts long records into parts. The margin after a part is widened by as far as
// a bound of the region can lie from the end of the plus strand. One batch then shows whether a hit lies in
// the region, however long the record goes on. If that would add more than widestMargin, records are kept
// whole.
func (s *Session) cutting() stream.Cutting {
	const widestMargin = 1 << 18 // residues
	c := stream.Cutting{Margins: s.margins, KeepWhole: s.startsWithInexactHit}
	if reach := s.opts.Region.ReachFromEnd(!s.opts.PlusOnly); reach <= widestMargin {
		c.InParts, c.After = true, c.After+int(reach)
	}
	return c
}

// startsWithInexactHit reports whether a circular record has an inexact hit near its start. Only such a hit
// can be displaced by a better one that starts before the origin, so the record must then be kept whole.
func (s *Session) startsWithInexactHit(b *stream.Batch, start []byte) bool {
	s.prepare(b)
	var c Cursor
	m := s.margins
	c.start(s.finder, start[:m.Before+m.After], 0, true)
	head := stream.Segment{OwnEnd: m.Before, End: m.Before + m.After}
	return !c.yieldHits(head, 0, func(h scan.Hit) bool { return h.Distance == 0 })
}

// emit passes the hits of a batch to s.take, and reports whether more are wanted.
func (s *matchSearch) emit(b *stream.Batch, c *Cursor) bool {
	m := &s.match
	for i, offset := 0, b.Offset; i < len(b.Segments); i, offset = i+1, 0 {
		in := &b.Segments[i]
		if !c.mayHaveMore(in) && s.overlaps == nil {
			continue
		}
		m.Record, m.Header = b.Record+int64(i), b.Header(i)
		goesOn, length := b.Continues && i == len(b.Segments)-1, offset+in.Len()
		if goesOn {
			length += int64(in.End - in.OwnEnd) // a lower bound, which the margin makes good enough for the region
		}
		for c.next(in, offset, &m.Hit) {
			m.Text = slices.Clip(b.Text[in.Start:][m.Start-offset : m.End-offset])
			if s.opts.Region.Holds(&m.Hit, length) && !s.take(m) {
				return false
			}
		}
		if !goesOn && !s.endRecord() {
			return false
		}
	}
	return true
}

// endRecord passes on the hits that the overlap filter has held back, and reports whether more are wanted.
func (s *matchSearch) endRecord() bool { return s.overlaps == nil || s.overlaps.endRecord() }
