package pcr

import (
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Product is an Amplicon in a record of a stream. It is valid until the next one is yielded. If primers are
// trimmed, its coordinates and its sequence exclude them.
type Product struct {
	Amplicon
	// Record is the record's index in the stream, and Header its line after the '>' or '@'.
	Record, RecordLength int64
	Header               []byte
	// Sequence and Quality start at the forward primer's end of the product, so a product on the minus
	// strand is reverse-complemented. Quality is nil in FASTA.
	Sequence, Quality []byte

	search *productSearch
}

// Description returns what follows the ID in the header. Unless the product is the whole record on its plus
// strand, the tags for base modifications are removed, since they no longer fit the bases.
func (p *Product) Description() []byte {
	s, whole := p.search, fastx.Description(fastx.Trim(p.Header))
	if p.Strand == scan.Plus && p.Start == 0 && p.End == p.RecordLength {
		return whole
	}
	return s.in.WithoutModifications(whole, &s.description)
}

// Products yields the products in a stream, and records near misses in misses. Each record is held in
// memory whole.
func (p *PCR) Products(in stream.Input, misses *Misses) iter.Seq2[*Product, error] {
	return func(yield func(*Product, error) bool) {
		s := &productSearch{
			pairing: p.newPairing(misses), in: &in, yield: yield, amplifiedIn: make([]int64, len(p.amplicons)),
		}
		in.Mates = &misses.mates
		for record, err := range p.search(&in).Records(in) {
			if err != nil {
				yield(nil, err)
				return
			}
			if record.Index == 0 {
				misses.records.Add(int64(len(record.In.Segments)))
			}
			if locate.MayHaveHits(record) && !s.searchRecord(record) {
				return
			}
		}
	}
}

// productSearch is the state of one call of Products.
type productSearch struct {
	*pairing
	in    *stream.Input
	yield func(*Product, error) bool

	// The yielded Product and the buffers behind its slices are reused.
	product                                 Product
	sequence, revcomp, quality, description []byte
	// amplifiedIn has, for each amplicon, one more than the index of the last record with a product of it.
	// It is 0 before the first.
	amplifiedIn []int64
	amplified   []int // the amplicons that have a product in this record
}

// searchRecord yields the products of one record, and reports whether more are wanted.
func (s *productSearch) searchRecord(record locate.Record) (wantsMore bool) {
	sequence, nucleicAcid := record.Sequence(), alphabet.Auto // Auto until a reverse complement is needed
	s.amplified = s.amplified[:0]
	for a := range s.products(sequence, s.primers.HitsIn(record)) {
		if amplicon := s.ampliconOf[a.Pair]; s.amplifiedIn[amplicon] != record.Number()+1 {
			s.amplifiedIn[amplicon], s.amplified = record.Number()+1, append(s.amplified, amplicon)
		}
		if s.opts.TrimPrimers {
			a = a.trimmed(int64(len(sequence)))
		}
		s.sequence = a.appendCovered(s.sequence[:0], sequence)
		s.product = Product{
			Amplicon: a, Record: record.Number(), RecordLength: int64(len(sequence)),
			Header: record.Header(), Sequence: s.sequence, search: s,
		}
		if quality := record.Quality(); quality != nil {
			s.quality = a.appendCovered(slices.Grow(s.quality[:0], 1), quality) // never nil, which would mean FASTA
			s.product.Quality = s.quality
		}
		if a.Strand == scan.Minus {
			if nucleicAcid == alphabet.Auto {
				nucleicAcid = nucleicAcidOf(sequence)
			}
			s.revcomp = nucleicAcid.AppendReverseComplement(s.revcomp[:0], s.sequence)
			s.product.Sequence = s.revcomp
			slices.Reverse(s.product.Quality)
		}
		if !s.yield(&s.product, nil) {
			return false
		}
	}
	if len(s.amplified) > 0 {
		s.missRecorder.noteRecord(s.amplified, record.Quality() != nil)
	}
	return true
}

// nucleicAcidOf returns RNA if sequence has a U, and otherwise DNA. This decides the complement of A.
func nucleicAcidOf(sequence []byte) alphabet.Alphabet {
	if alphabet.Uracils.IsIn(sequence) {
		return alphabet.RNA
	}
	return alphabet.DNA
}

// appendCovered appends the part of a record's bases or qualities that a covers, which may cross the
// origin.
func (a *Amplicon) appendCovered(dst, record []byte) []byte {
	n := int64(len(record))
	return append(append(dst, record[a.Start:min(a.End, n)]...), record[:max(a.End-n, 0)]...)
}
