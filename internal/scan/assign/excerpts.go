package assign

import (
	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// excerpts is a batch of copies of those parts of the records in which a hit can lie. An excerpt of the
// minus strand is reverse-complemented, so the search needs the patterns only as they are written.
type excerpts struct {
	stream.Batch
	origins []origin // one for each segment of the batch
}

// origin says where an excerpt comes from.
type origin struct {
	record int
	strand scan.Strand
	// start is the position on the record's plus strand that corresponds to the excerpt's offset 0. An
	// excerpt of the plus strand runs upwards from there, and one of the minus strand downwards.
	start int64
}

func (e *excerpts) reset() { e.Text, e.Segments, e.origins = e.Text[:0], e.Segments[:0], e.origins[:0] }

// add appends sequence[from:to] as an excerpt, reverse-complemented for the minus strand. matching may be
// nil for the plus strand.
func (e *excerpts) add(record int, strand scan.Strand, sequence []byte, from, to int64, matching *alphabet.Matching) {
	// The new elements are filled in place, since building them first and copying them stalls on store forwarding.
	e.origins, e.Segments = append(e.origins, origin{}), append(e.Segments, stream.Segment{})
	o, segment := &e.origins[len(e.origins)-1], &e.Segments[len(e.Segments)-1]
	o.record, o.strand, segment.Start = record, strand, len(e.Text)
	if strand == scan.Plus {
		e.Text, o.start = append(e.Text, sequence[from:to]...), from
	} else {
		e.Text, o.start = matching.AppendMinusStrand(e.Text, sequence[from:to]), to
	}
	segment.OwnEnd, segment.End = len(e.Text), len(e.Text)
	e.Text = append(e.Text, alphabet.Separator)
}

// toRecord converts h from an excerpt's coordinates to the coordinates and strand of its record, and
// returns the record's index.
func (e *excerpts) toRecord(excerpt int, h *scan.Hit) (record int) {
	o := &e.origins[excerpt]
	if h.Strand = o.strand; o.strand == scan.Plus {
		h.Start, h.End = o.start+h.Start, o.start+h.End
	} else {
		h.Start, h.End = o.start-h.End, o.start-h.Start
	}
	return o.record
}

// fill replaces the excerpts with the region of each searched strand of each record in b. With HeaderIndex,
// the index in the header takes the place of the record's sequence.
func (e *excerpts) fill(s *side, b *stream.Batch, kind alphabet.Alphabet, matching *alphabet.Matching) {
	e.reset()
	hasMinus := !s.opts.PlusOnly && kind != alphabet.Protein
	for record := range b.Segments {
		sequence := b.Sequence(record)
		if s.opts.HeaderIndex {
			var indexes [2][]byte
			indexes[0], indexes[1] = fastx.IlluminaIndexes(b.Header(record))
			sequence = indexes[s.index]
		}
		n := int64(len(sequence))
		from, to := s.opts.Region.Within(n)
		if s.opts.startsAtRegion() {
			to = min(to, from+int64(s.longestHit+s.opts.Indels+s.opts.Bulges))
		} else if from < to {
			// An alignment is no hit if a better one has the same start or end. The better one may reach
			// this far out of the region.
			margin := int64(2 * s.opts.Indels)
			from, to = max(from-margin, 0), min(to+margin, n)
		}
		if from >= to {
			continue
		}
		if e.add(record, scan.Plus, sequence, from, to, matching); hasMinus {
			e.add(record, scan.Minus, sequence, n-to, n-from, matching)
		}
	}
}
