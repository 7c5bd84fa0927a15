package scan

import (
	"io"
	"iter"
	"slices"
)

// Match is a Hit in a record of a stream. It is valid until the next, and must not be changed.
type Match struct {
	Hit
	// Record is the record's index in the stream, and Header its line after the '>' or '@'.
	Record int64
	Header []byte
	// Text is what the hit covers of the plus strand.
	Text     []byte
	alphabet Alphabet
}

// AppendMatched appends the hit's text as it reads on its strand.
func (m *Match) AppendMatched(dst []byte) []byte {
	if m.Strand == Minus {
		return appendReverseComplement(dst, m.Text, m.alphabet)
	}
	return append(dst, m.Text...)
}

// streamSearch is a Locator at work on one stream, whose first batch decides the alphabet.
type streamSearch struct {
	*Locator
	how     *Reading
	finder  *finder
	hazards []hazard // that have not come true yet
}

func (s *streamSearch) prepare(first *batch) {
	if s.finder != nil {
		return
	}
	s.finder = s.finders[s.alphabetOf(first.text, s.how.GuessLength)]()
	if s.how.Warn != nil {
		s.hazards = append(s.hazards, s.finder.hazards...)
	}
}

func (s *streamSearch) search(b *batch) { b.cursor.start(s.finder, b.text, 0, true) }

// Matches yields the hits in a stream by record, and then in the order of Hits. Memory does not grow
// with a record, but see cutting and startsInDoubt. If the stream is damaged, the last pair holds the error, after the hits before it.
func (l *Locator) Matches(r io.Reader, how Reading) iter.Seq2[*Match, error] {
	return func(yield func(*Match, error) bool) {
		s := matchSearch{streamSearch: streamSearch{Locator: l, how: &how}}
		s.take = func(m *Match) bool { return yield(m, nil) }
		if l.opts.NonOverlapping {
			s.overlaps = &overlapFilter{emit: s.take}
			s.take = s.overlaps.add
		}
		margins, batcher := s.cutting()
		err := how.run(r, margins, stages{batcher: batcher, prepare: s.prepare, search: s.search, emit: s.emit})
		if err != nil && s.endRecord() {
			yield(nil, err)
		}
	}
}

// matchSearch is one Matches under way.
type matchSearch struct {
	streamSearch
	take     func(*Match) bool
	overlaps *overlapFilter // nil if hits may overlap
	match    Match
}

// cutting says how the records are cut into batches. A hit that lies further from the end of its
// segment than a region reaches is in it or not, however long the record goes on.
func (s *matchSearch) cutting() (margins, func(recordSource) batcher) {
	const farthestCarried = 1 << 18
	m, reach := s.margins, s.opts.Region.reachFromEnd(!s.opts.PlusOnly)
	if reach > farthestCarried {
		return m, func(source recordSource) batcher { return &wholeRecords{source} }
	}
	m.after += int(reach)
	return m, func(source recordSource) batcher {
		return &cutRecords{recordSource: source, startsInDoubt: s.startsInDoubt}
	}
}

// startsInDoubt searches the start as if nothing came before it. What comes before can only take hits
// away, and none that is exact.
func (s *matchSearch) startsInDoubt(b *batch, start []byte) bool {
	s.prepare(b)
	m := s.margins
	b.cursor.start(s.finder, start[:m.before+m.after], 0, true)
	return !b.cursor.yieldHits(segment{ownEnd: m.before, end: m.before + m.after}, 0, func(h Hit) bool { return h.Distance == 0 })
}

func (s *matchSearch) emit(b *batch) bool {
	s.checkHazards(b)
	m := &s.match
	m.alphabet = s.finder.alphabet
	for i, offset := 0, b.offset; i < len(b.segments); i, offset = i+1, 0 {
		in := &b.segments[i]
		if !b.cursor.mayHaveMore(in) && s.overlaps == nil {
			continue
		}
		m.Record, m.Header = b.record+int64(i), b.header(i)
		goesOn, length := b.continues && i == len(b.segments)-1, offset+int64(in.ownEnd-in.start)
		if goesOn {
			length += int64(in.end - in.ownEnd) // at least
		}
		for b.cursor.next(in, offset, &m.Hit) {
			m.Text = slices.Clip(b.text[in.start:][m.Start-offset : m.End-offset])
			if s.opts.Region.holds(&m.Hit, length) && !s.take(m) {
				return false
			}
		}
		if !goesOn && !s.endRecord() {
			return false
		}
	}
	return true
}

// endRecord passes on the hits that are held back, and reports whether more are wanted.
func (s *matchSearch) endRecord() bool { return s.overlaps == nil || s.overlaps.endRecord() }
