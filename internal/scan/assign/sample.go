package assign

import (
	"bytes"
	"math/bits"
	"slices"
)

// sample keeps records from all along a stream of unknown length. The first records alone would not be
// representative: they come from the edge of a flow cell, and have the worst quality.
type sample struct {
	// kept has the records or pairs whose hashed index has s.zeros or more leading zero bits, which is one in
	// 2^s.zeros. A fixed stride could coincide with a period in the stream.
	kept  []sampled
	zeros int
	bases int64 // the total length of the records in s.kept
}

// sampled is a copy of one record or pair, with its verdict.
type sampled struct {
	hash           uint64
	mates          []sampledMate
	name, distance int    // Verdict.Name and Verdict.Distance
	barcode        string // of an unmatched record
	bases          int64
}

type sampledMate struct{ header, sequence []byte }

// A sample that outgrows either limit drops about half of its records. The limits keep the trials quick
// compared with the search of a million reads.
const mostSampled, mostSampledBases = 1024, 1 << 20

// offer adds a copy of a record or pair to the sample, if the hash of its index in the stream selects it. A
// record with more than half of mostSampledBases is never taken.
func (s *sample) offer(index int64, r *Assigned) {
	const goldenRatio = 0x9E3779B97F4A7C15 // 2^64 divided by the golden ratio, for Fibonacci hashing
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

// outcome counts the verdicts that the sampled records got with the run's own options.
func (s *sample) outcome() (o outcome) {
	for i := range s.kept {
		o.add(s.kept[i].name, s.kept[i].distance)
	}
	return o
}

// asFASTA returns the sample as FASTA, with mates interleaved. If backwards is true, each sequence is
// reversed but not complemented. It then keeps its composition, and any hit in it is chance.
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

// commonestBarcode returns the most frequent barcode among the sample's unmatched records.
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
