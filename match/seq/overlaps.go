package seq

import "slices"

// skipped marks a hit that is to be left out.
const skipped Strand = 0

// markOverlaps takes sorted hits of one record. plusEnds has the end of each
// pattern's last kept hit on the plus strand, and is kept up to date.
func markOverlaps(hits []Hit, plusEnds map[int]int64) {
	for i := range hits {
		if h := &hits[i]; h.Strand == Plus && h.Start < plusEnds[h.Pattern] {
			h.Strand = skipped
		} else if h.Strand == Plus {
			plusEnds[h.Pattern] = h.End
		}
	}
	minusStarts := map[int]int64{}
	for i := len(hits) - 1; i >= 0; i-- {
		if h := &hits[i]; h.Strand == Minus {
			if start, ok := minusStarts[h.Pattern]; ok && h.End > start {
				h.Strand = skipped
			} else {
				minusStarts[h.Pattern] = h.Start
			}
		}
	}
}

func withoutOverlaps(hits []Hit) []Hit {
	markOverlaps(hits, map[int]int64{})
	return slices.DeleteFunc(hits, func(h Hit) bool { return h.Strand == skipped })
}

// overlapFilter is withoutOverlaps for a stream. The minus strand is read backwards,
// so a chain of overlapping hits on it has to be held until it ends.
type overlapFilter struct {
	emit     func(Match) bool
	record   int64
	id       []byte
	plusEnds map[int]int64

	held    []Hit
	matched []byte // of all held hits, end to end
	reach   int64  // the furthest end of a held hit on the minus strand
}

func (f *overlapFilter) add(m Match) bool {
	newRecord := f.plusEnds == nil || m.Record != f.record
	if (newRecord || m.Start >= f.reach) && !f.flush() {
		return false
	}
	if newRecord {
		f.record, f.id, f.plusEnds = m.Record, append(f.id[:0], m.ID...), map[int]int64{}
	}
	f.held, f.matched = append(f.held, m.Hit), append(f.matched, m.Matched...)
	if m.Strand == Minus {
		f.reach = max(f.reach, m.End)
	}
	return true
}

func (f *overlapFilter) flush() bool {
	markOverlaps(f.held, f.plusEnds)
	matched := f.matched
	for _, hit := range f.held {
		length := hit.End - hit.Start
		if hit.Strand != skipped && !f.emit(Match{Hit: hit, Record: f.record, ID: f.id, Matched: matched[:length:length]}) {
			return false
		}
		matched = matched[length:]
	}
	f.held, f.matched, f.reach = f.held[:0], f.matched[:0], 0
	return true
}
