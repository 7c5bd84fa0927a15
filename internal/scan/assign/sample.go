package assign

import (
	"bytes"
	"math/bits"
	"slices"
)

// sample keeps records from all along a stream of unknown length. The first ones alone would
// not do: they come from the edge of a flow cell, and are the worst.
type sample struct {
	// kept has the records or pairs whose hash starts with so many zero bits: one in 2^zeros. A fixed
	// stride could keep step with a period in the stream.
	kept  []sampled
	zeros int
	bases int64
}

type sampled struct {
	hash           uint64
	mates          []sampledMate
	name, distance int    // the verdict
	barcode        string // of an unmatched record
	bases          int64
}

type sampledMate struct{ header, sequence []byte }

// A sample that outgrows either limit drops half of its records. They keep the trials short beside the search of a million reads.
const mostSampled, mostSampledBases = 1024, 1 << 20

// offer takes a record or pair, and its index in the stream.
func (s *sample) offer(index int64, r *Assigned) {
	const goldenRatio = 0x9E3779B97F4A7C15
	hash := uint64(index) * goldenRatio
	if bits.LeadingZeros64(hash) < s.zeros || r.Bases() > mostSampledBases/2 {
		return
	}
	own := sampled{hash: hash, name: r.Name, distance: r.Distance, bases: r.Bases()}
	for _, record := range r.records {
		own.mates = append(own.mates, sampledMate{bytes.Clone(record.Header()), bytes.Clone(record.Sequence())})
	}
	if r.Name == Unmatched {
		own.barcode = string(r.Barcode())
	}
	s.kept, s.bases = append(s.kept, own), s.bases+own.bases
	for len(s.kept) > mostSampled || s.bases > mostSampledBases {
		s.zeros++
		s.kept = slices.DeleteFunc(s.kept, func(own sampled) bool {
			isDropped := bits.LeadingZeros64(own.hash) < s.zeros
			if isDropped {
				s.bases -= own.bases
			}
			return isDropped
		})
	}
}

// outcome is that of the run's own options.
func (s *sample) outcome() (o outcome) {
	for i := range s.kept {
		o.add(s.kept[i].name, s.kept[i].distance)
	}
	return o
}

// asFASTA has mates in turns. With backwards, each sequence is reversed and not complemented. It then has the
// composition of the real one, and whatever a search finds in it is chance.
func (s *sample) asFASTA(backwards bool) (text []byte) {
	for i := range s.kept {
		for _, mate := range s.kept[i].mates {
			text = append(append(append(text, '>'), mate.header...), '\n')
			if text = append(text, mate.sequence...); backwards {
				slices.Reverse(text[len(text)-len(mate.sequence):])
			}
			text = append(text, '\n')
		}
	}
	return text
}

func (s *sample) commonestBarcode() (barcode string, found bool) {
	counts := map[string]int{}
	for i := range s.kept {
		if own := s.kept[i].barcode; own != "" {
			if counts[own]++; counts[own] > counts[barcode] {
				barcode = own
			}
		}
	}
	return barcode, barcode != ""
}
