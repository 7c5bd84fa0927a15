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

// Product is an Amplicon in a record of a stream. It is valid until the next. If the primers are trimmed,
// its place and its sequence are without them.
type Product struct {
	Amplicon
	// Record is the record's index in the stream, and Header its line after the '>' or '@'.
	Record, RecordLength int64
	Header               []byte
	// Sequence and Quality are read from the forward primer on. Quality is nil in FASTA.
	Sequence, Quality []byte

	search *productSearch
}

// Description returns what follows the ID in the header, less the tags that no longer fit the product's bases.
func (p *Product) Description() []byte {
	s, whole := p.search, fastx.Description(fastx.Trim(p.Header))
	if p.Strand == scan.Plus && p.Start == 0 && p.End == p.RecordLength {
		return whole
	}
	return s.in.WithoutModifications(whole, &s.description)
}

// Products yields those in a stream, whose records it holds whole. Near misses are noted in misses.
func (p *PCR) Products(in stream.Input, misses *Misses) iter.Seq2[*Product, error] {
	return func(yield func(*Product, error) bool) {
		s := &productSearch{pairing: p.newPairing(misses), in: &in, yield: yield, madeIn: make([]int64, len(p.pairs))}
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

// productSearch is one Products under way.
type productSearch struct {
	*pairing
	in    *stream.Input
	yield func(*Product, error) bool

	product                                Product
	sequence, turned, quality, description []byte
	// madeIn has, for each target, one more than the index of the last record with a product of it.
	madeIn []int64
	made   []int // the targets that have one in this record
}

func (s *productSearch) searchRecord(record locate.Record) (wantsMore bool) {
	sequence, nucleicAcid := record.Sequence(), alphabet.Auto
	s.made = s.made[:0]
	for a := range s.products(sequence, s.primers.HitsIn(record)) {
		if target := s.targets[a.Pair]; s.madeIn[target] != record.Number()+1 {
			s.madeIn[target], s.made = record.Number()+1, append(s.made, target)
		}
		if s.opts.TrimPrimers {
			a = a.trimmed(int64(len(sequence)))
		}
		s.sequence = a.appendCovered(s.sequence[:0], sequence)
		s.product = Product{Amplicon: a, Record: record.Number(), RecordLength: int64(len(sequence)), Header: record.Header(), Sequence: s.sequence, search: s}
		if quality := record.Quality(); quality != nil {
			s.quality = a.appendCovered(slices.Grow(s.quality[:0], 1), quality) // never nil, which would mean FASTA
			s.product.Quality = s.quality
		}
		if a.Strand == scan.Minus {
			if nucleicAcid == alphabet.Auto {
				nucleicAcid = nucleicAcidOf(sequence)
			}
			s.turned = nucleicAcid.AppendReverseComplement(s.turned[:0], s.sequence)
			s.product.Sequence = s.turned
			slices.Reverse(s.product.Quality)
		}
		if !s.yield(&s.product, nil) {
			return false
		}
	}
	if len(s.made) > 0 {
		s.witness.noteRecord(s.made, record.Quality() != nil)
	}
	return true
}

func nucleicAcidOf(sequence []byte) alphabet.Alphabet {
	if alphabet.Uracils.IsIn(sequence) {
		return alphabet.RNA
	}
	return alphabet.DNA
}

// appendCovered appends what a covers of a record's bases or qualities, which may be across the origin.
func (a *Amplicon) appendCovered(dst, record []byte) []byte {
	n := int64(len(record))
	return append(append(dst, record[a.Start:min(a.End, n)]...), record[:max(a.End-n, 0)]...)
}
