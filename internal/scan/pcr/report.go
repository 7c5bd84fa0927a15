package pcr

import (
	"iter"
	"math"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Status says whether an amplicon has a product in a record, or whether a primer has a site, and if not,
// why. Package seq documents the values.
type Status int

// The statuses, from best to worst. Of an amplicon's alternative pairs, the one with the lowest status is
// reported.
const (
	OK Status = iota
	Length
	NoData
	Mismatch
	Absent
)

func (s Status) String() string {
	if s < OK || s > Absent {
		return "unknown"
	}
	return [...]string{"ok", "length", "no_data", "mismatch", "absent"}[s]
}

// Row is the result for one amplicon in one record.
type Row struct {
	// Record is the record's index in the stream, and Header its line after the '>' or '@'.
	Record int64
	Header []byte
	// Pair is the index of the best of the amplicon's alternative pairs.
	Pair     int
	Status   Status
	Products int
	// Strand is the strand of the forward primer, or 0 if neither primer has been found. If both have been
	// found and face each other, the amplicon covers [Start, End) of the plus strand, primers included.
	// Otherwise Start and End are 0.
	Strand     scan.Strand
	Start, End int64
	// Primers has the results for the forward and the reverse primer, in that order.
	Primers [2]PrimerRow
}

// PrimerRow is the result for one primer. Unless its status is OK or Mismatch, the other fields are empty.
type PrimerRow struct {
	Status      Status
	Differences int
	// CIGAR is the primer's alignment along the plus strand.
	CIGAR string
	// From3Prime is the position of the difference that is nearest to the primer's 3′ end, counted from 1
	// at that end. It is 0 if there is no difference.
	From3Prime int
}

// reporter makes the rows for one record after another. It is not safe for concurrent use.
type reporter struct {
	*pairing
	finder   siteFinder
	sequence []byte
	// sites has the first mostSites sites of each primer in the record.
	sites [][]scan.Hit
	// The field products summarises each amplicon's products in the record.
	products []bestProduct
	layout   layout
	row      Row
	// These two answers are about the whole record, and are worked out when a pair first needs them.
	isMostlyUnknown, hasAnyGap answer
	shortestPrimer             int // the length of the scheme's shortest primer
}

// answer is a yes or no that has perhaps not been worked out yet.
type answer struct{ isKnown, yes bool }

// bestProduct is the first of an amplicon's products with the fewest differences, and the number of all its
// products.
type bestProduct struct {
	Amplicon
	count int
}

// mostSites is how many sites of a primer are kept for the diagnosis. It bounds the memory and the time for
// a primer in a repeat. Products are found from all sites, so it has no bearing on whether an amplicon is
// OK.
const mostSites = 64

func (p *PCR) newReporter(misses *Misses) *reporter {
	r := &reporter{
		pairing:  p.newPairing(misses),
		sites:    make([][]scan.Hit, p.primers.Len()),
		products: make([]bestProduct, len(p.amplicons)),
	}
	r.shortestPrimer = math.MaxInt
	for primer := range r.sites {
		r.shortestPrimer = min(r.shortestPrimer, len(p.primer(primer)))
	}
	r.finder, r.layout.reporter = p.newSiteFinder(), r
	r.onSite = func(site scan.Hit) {
		// Skip the copies of a circular record's sites that aroundCircle adds before and after the record.
		own := &r.sites[site.Pattern]
		if len(*own) < mostSites && site.Start >= 0 && site.Start < int64(len(r.sequence)) {
			*own = append(*own, site)
		}
	}
	return r
}

// Report yields a row for each record of a stream and each amplicon, and records near misses in misses. A
// row is valid until the next one is yielded.
func (p *PCR) Report(in stream.Input, misses *Misses) iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		r := p.newReporter(misses)
		in.Mates = &misses.mates
		misses.isReporting.Store(true)
		for record, err := range p.search(&in).Records(in) {
			if err != nil {
				yield(nil, err)
				return
			}
			misses.records.Add(1)
			for row := range r.rows(record.Sequence(), p.primers.HitsIn(record)) {
				if row.Record, row.Header = record.Number(), record.Header(); !yield(row, nil) {
					return
				}
			}
		}
	}
}

// ReportOn is Report for one sequence in memory.
func (p *PCR) ReportOn(sequence []byte) iter.Seq[*Row] {
	return p.newReporter(nil).rows(sequence, p.primers.Hits(sequence))
}

// rows yields a row for each amplicon, given the primers' hits in sequence. It finds all products first,
// because they show where to look for the primers of the other amplicons.
func (r *reporter) rows(sequence []byte, hits iter.Seq[scan.Hit]) iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		r.sequence, r.finder.sequence = sequence, sequence
		for primer := range r.sites {
			r.sites[primer] = r.sites[primer][:0]
		}
		clear(r.products)
		r.isMostlyUnknown, r.hasAnyGap = answer{}, answer{}
		for a := range r.pairing.products(sequence, hits) {
			best := &r.products[r.ampliconOf[a.Pair]]
			if best.count++; best.count == 1 || a.distance() < best.distance() {
				best.Amplicon = a
			}
		}
		r.layout.reset()
		for i, pairs := range r.amplicons {
			if best := &r.products[i]; best.count > 0 {
				r.fillRow(findingOf(&best.Amplicon), best.count)
			} else {
				r.fillRow(r.diagnoseAny(pairs), 0)
			}
			if !yield(&r.row) {
				return
			}
		}
	}
}

// findingOf returns the finding for a pair that has the product a.
func findingOf(a *Amplicon) finding {
	f := finding{pair: a.Pair, strand: a.Strand, status: OK}
	for side, site := range [2]PrimerSite{a.Forward, a.Reverse} {
		hit := scan.Hit{
			Pattern: 2*a.Pair + side, Strand: primerStrand(a.Strand, side),
			Start: a.Start, End: a.Start + int64(site.Length), Distance: site.Distance,
		}
		if hit.Strand == scan.Minus {
			hit.Start, hit.End = a.End-int64(site.Length), a.End
		}
		f.primers[side] = primerFinding{Hit: hit, status: OK, isLocated: true}
	}
	return f
}

// fillRow sets r.row from a finding and the number of products. In a linear record the coordinates are
// clipped to the record. In a circular one Start lies within the record, and End may lie beyond it.
func (r *reporter) fillRow(f finding, products int) {
	r.row = Row{Pair: f.pair, Status: f.status, Products: products}
	for side := range f.primers {
		own := &f.primers[side]
		if r.row.Primers[side].Status = own.status; own.status == OK || own.status == Mismatch {
			cigar := r.finder.cigar(own)
			r.row.Primers[side] = PrimerRow{own.status, own.Distance, cigar, nearest3Prime(cigar, own.Strand)}
		}
		if own.isLocated {
			r.row.Strand = f.strand
		}
	}
	if start, end, ok := f.span(); ok {
		n := int64(len(r.sequence))
		if !r.opts.Circular {
			if start >= 0 && end <= n { // or else the record ends inside a site
				r.row.Start, r.row.End = start, end
			}
			return
		}
		r.row.Start = (start%n + n) % n
		r.row.End = r.row.Start + end - start
	}
}

// nearest3Prime returns PrimerRow.From3Prime, given the CIGAR and the strand of a primer's site. On the
// minus strand, the CIGAR starts at the primer's 3′ end.
func nearest3Prime(cigar string, strand scan.Strand) int {
	// The variables before and after count the matches before the first difference and after the last. The
	// variable run is the length of the operation that is being parsed.
	var before, after, run int
	differs := false
	for _, b := range []byte(cigar) {
		switch {
		case b >= '0' && b <= '9':
			run = 10*run + int(b-'0')
			continue
		case b != '=':
			differs, after = true, 0
		case differs:
			after = run
		default:
			before = run
		}
		run = 0
	}
	switch {
	case !differs:
		return 0
	case strand == scan.Minus:
		return before + 1
	}
	return after + 1
}
