package assign

import (
	"bytes"
	"slices"
)

// sample keeps evenly spaced records of a stream of unknown length. The first ones alone would
// not do: they come from the edge of a flow cell, and are the worst.
type sample struct {
	// kept has every 2^spacing-th record or pair.
	kept    []sampled
	spacing uint
	bases   int64
}

type sampled struct {
	mates   []sampledMate
	name    int    // the verdict
	barcode string // of an unmatched record
	bases   int64
}

type sampledMate struct{ header, sequence []byte }

// A sample that outgrows either limit drops every other record. They keep the trials short beside the search of a million reads.
const mostSampled, mostSampledBases = 1024, 1 << 20

// offer takes a record or pair, and its index in the stream.
func (s *sample) offer(index int64, r *Assigned) {
	if index&(1<<s.spacing-1) != 0 || r.Bases() > mostSampledBases/2 {
		return
	}
	own := sampled{name: r.Name, bases: r.Bases()}
	for _, record := range r.records {
		own.mates = append(own.mates, sampledMate{bytes.Clone(record.Header()), bytes.Clone(record.Sequence())})
	}
	if r.Name == Unmatched {
		own.barcode = string(r.Barcode())
	}
	s.kept, s.bases = append(s.kept, own), s.bases+own.bases
	if len(s.kept) <= mostSampled && s.bases <= mostSampledBases {
		return
	}
	half := s.kept[:0]
	s.bases = 0
	for i := 0; i < len(s.kept); i += 2 {
		half, s.bases = append(half, s.kept[i]), s.bases+s.kept[i].bases
	}
	s.kept, s.spacing = half, s.spacing+1
}

// outcome is that of the run's own options.
func (s *sample) outcome() (o outcome) {
	for i := range s.kept {
		o.add(s.kept[i].name)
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
