package seq

import (
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/scan/pcr"
)

// Status says whether an amplicon has a product in a record, or whether a primer has a binding site. If not,
// it gives the reason for the dropout.
type Status int

// The statuses. StatusLength applies only to an amplicon, and the others also to a primer.
const (
	// StatusOK means that there is a product, or a binding site, that the options allow.
	StatusOK = Status(pcr.OK)
	// StatusLength means that the primers bind facing each other, but the product is too short or too long.
	StatusLength = Status(pcr.Length)
	// StatusNoData means that the record gives no evidence either way. Where a primer belongs, the record has
	// N or another ambiguity code, or has already ended.
	StatusNoData = Status(pcr.NoData)
	// StatusMismatch means that a primer's site is present, but has more differences than the options allow.
	StatusMismatch = Status(pcr.Mismatch)
	// StatusAbsent means that no site was found that matches the primer better than chance would.
	StatusAbsent = Status(pcr.Absent)
)

// String returns "ok", "length", "no_data", "mismatch" or "absent".
func (s Status) String() string { return pcr.Status(s).String() }

// AmpliconReport says whether one amplicon of a scheme would amplify from one record, and if not, why. Primer
// pairs that share a name count as one amplicon.
type AmpliconReport struct {
	// Record is the record's index in the stream, from 0. ID is the first word of the record's header, and is
	// valid only until the next iteration.
	Record int64
	ID     []byte
	// Pair is the index of the best of the amplicon's alternative primer pairs.
	Pair   int
	Status Status
	// Products is the number of products. If there are several, the other fields describe the one with the
	// fewest mismatches.
	Products int
	// Strand is the strand of the forward primer, or 0 if neither primer was found.
	Strand Strand
	// If both primers were found, the amplicon covers [Start, End) of the plus strand, primers included.
	// Otherwise Start and End are 0.
	Start, End       int64
	Forward, Reverse PrimerReport
}

// PrimerReport says how well one primer binds. Unless Status is [StatusOK] or [StatusMismatch], the other
// fields are zero.
type PrimerReport struct {
	Status Status
	// Mismatches is the number of differences between the primer and its site, indels included. For
	// StatusMismatch it is the edit distance.
	Mismatches int
	// CIGAR is the primer's alignment to its site, in the form that [Locator.CIGAR] gives.
	CIGAR string
	// From3Prime is the position of the difference that is nearest the primer's 3′ end, counted from that
	// end: the last base is 1. It is 0 if there is no difference.
	From3Prime int
}

func reportOf(row *pcr.Row) AmpliconReport {
	primer := func(p pcr.PrimerRow) PrimerReport {
		return PrimerReport{Status(p.Status), p.Differences, p.CIGAR, p.From3Prime}
	}
	return AmpliconReport{
		Record: row.Record, ID: idOf(row.Header), Pair: row.Pair, Status: Status(row.Status), Products: row.Products,
		Strand: Strand(row.Strand), Start: row.Start, End: row.End,
		Forward: primer(row.Primers[0]), Reverse: primer(row.Primers[1]),
	}
}

// Report checks a primer scheme for amplicon dropout. For each record of a FASTA or FASTQ stream, it yields
// one report for each amplicon, in the scheme's order. The status is StatusOK exactly where [PCR.Scan] would
// yield a product.
//
// Report looks for a failing primer at the position where it belongs. It infers that position from the other
// primer's site, from the neighbouring amplicons, and from [Scheme.Places]. Records are evaluated
// independently, and held in memory one at a time.
func (p *PCR) Report(r io.Reader) iter.Seq2[AmpliconReport, error] {
	return func(yield func(AmpliconReport, error) bool) {
		misses := p.inner.NewMisses()
		for row, err := range p.inner.Report(p.reading.input(r), misses) {
			if err != nil {
				yield(AmpliconReport{}, err)
				return
			}
			if !yield(reportOf(row), nil) {
				return
			}
		}
		for _, w := range misses.Warnings() {
			p.reading.Warn(w)
		}
	}
}

// ReportOn is like [PCR.Report] for one sequence in memory.
func (p *PCR) ReportOn(sequence []byte) []AmpliconReport {
	var all []AmpliconReport
	for row := range p.inner.ReportOn(sequence) {
		all = append(all, reportOf(row))
	}
	return all
}
