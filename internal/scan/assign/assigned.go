package assign

import (
	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Assigned is a record, or a pair of mates, with its verdict. It is valid until the next one is yielded.
type Assigned struct {
	judge

	records []stream.Record[found]
	pair    [2]stream.Record[found] // the backing array of records
	headers [2][]byte               // scratch memory for Mate
	barcode []byte                  // scratch memory for Barcode
	how     *stream.Reading
}

// Len returns how many records there are: one, or two mates.
func (r *Assigned) Len() int { return len(r.records) }

// Bases returns the total length of the records, before any trimming.
func (r *Assigned) Bases() (n int64) {
	for i := range r.records {
		n += r.lengthOf(i)
	}
	return n
}

func (r *Assigned) lengthOf(mate int) int64 {
	return r.records[mate].In.Segments[r.records[mate].Index].Len()
}

// HitIn returns the assigned name's hit in a mate, or the zero Hit if there is none. With BothEnds it
// returns the hit of the end with fewer differences, and in a tie the hit on the plus strand. Only the
// zero Hit has an End of 0.
func (a *Assigner) HitIn(v *Verdict, mate int) scan.Hit {
	switch plus, minus := v.Hits[0], v.Hits[1]; {
	case a.opts.HeaderIndex:
		return scan.Hit{}
	case a.opts.BothEnds && minus.End > 0 && (plus.End == 0 || minus.Distance < plus.Distance):
		return minus
	}
	return v.Hits[mate]
}

// kept returns the bounds of the part of a mate that trimming leaves. Trimming cuts off a hit and what
// comes before it along its strand. If the region counts from the end, it cuts off the hit and what comes
// after it.
func (r *Assigned) kept(mate int) (from, to int64) {
	hits := r.Hits[mate : mate+1]
	if to = r.lengthOf(mate); r.opts.BothEnds {
		hits, from, to = r.Hits[:], int64(r.lastEnds[0]), to-int64(r.lastEnds[1])
	}
	for i := range hits {
		switch hit := &hits[i]; {
		case hit.End == 0: // the zero Hit, which stands for no hit
		case (hit.Strand == scan.Plus) != r.opts.Region.CountsFromEnd():
			from = max(from, hit.End)
		default:
			to = min(to, hit.Start)
		}
	}
	return min(from, to), to
}

// Mate returns record i as it is to be written. With Trim, a record that has the name's hit is trimmed, and
// its header loses the tags for base modifications.
func (r *Assigned) Mate(i int) (header, sequence, quality []byte) {
	record := r.records[i]
	header, sequence, quality = record.Header(), record.Sequence(), record.Quality()
	if !r.opts.Trim {
		return header, sequence, quality
	}
	from, to := r.kept(i)
	if to-from == int64(len(sequence)) {
		return header, sequence, quality
	}
	if quality != nil {
		quality = quality[from:to:to]
	}
	return r.how.WithoutModifications(header, &r.headers[i]), sequence[from:to:to], quality
}

// HasBarcodes reports whether the barcodes have a known place: in the header, or in a region that is no
// longer than the longest hit.
func (a *Assigner) HasBarcodes() bool {
	return a.opts.HeaderIndex || a.opts.Region.Width() <= int64(max(a.sides[0].longestHit, a.sides[1].longestHit))
}

// Barcode returns what the record has in the barcodes' place, on its plus strand, or nil if HasBarcodes is
// false. The barcodes of two mates, or two indexes, are joined by a +.
func (r *Assigned) Barcode() []byte {
	if !r.HasBarcodes() {
		return nil
	}
	var places [2][]byte
	if r.opts.HeaderIndex {
		places[0], places[1] = fastx.IlluminaIndexes(r.records[0].Header())
	}
	for mate := 0; mate < r.Len() && !r.opts.HeaderIndex; mate++ {
		if from, to := r.opts.Region.Within(r.lengthOf(mate)); from < to && (r.Len() == 1 || r.searchesMate(mate)) {
			places[mate] = r.records[mate].Sequence()[from:to]
		}
	}
	if r.barcode = append(r.barcode[:0], places[0]...); len(places[0]) > 0 && len(places[1]) > 0 {
		r.barcode = append(r.barcode, '+')
	}
	r.barcode = append(r.barcode, places[1]...)
	return r.barcode
}

// searchesMate reports whether the first (0) or the second (1) mate of a pair is searched.
func (a *Assigner) searchesMate(mate int) bool {
	return a.opts.Mates < First || a.opts.Mates == First+Mates(mate)
}
