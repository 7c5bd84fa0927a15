package seq

import (
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/scan/pcr"
)

// Status says whether an amplicon has a product in a record, or a primer has a site, and if not, why.
type Status int

// The statuses. StatusLength is only for an amplicon.
const (
	// StatusOK means a product, or a site, that the options allow.
	StatusOK = Status(pcr.OK)
	// StatusLength means that both primers have sites that face each other, but the product is out of bounds.
	StatusLength = Status(pcr.Length)
	// StatusNoData means that the record cannot tell: it has N or another code where a primer belongs, or it ends there.
	StatusNoData = Status(pcr.NoData)
	// StatusMismatch means that a primer's site is there, but differs more than the options allow.
	StatusMismatch = Status(pcr.Mismatch)
	// StatusAbsent means that no site was found that is better than chance.
	StatusAbsent = Status(pcr.Absent)
)

// String returns "ok", "length", "no_data", "mismatch" or "absent".
func (s Status) String() string { return pcr.Status(s).String() }

// AmpliconReport says what becomes of one amplicon in one record. An amplicon is the pairs that share a name.
type AmpliconReport struct {
	// Record is the record's index in the stream, from 0. ID is the first word of its header, and is valid until the next report.
	Record int64
	ID     []byte
	// Pair is the index of the amplicon's best pair.
	Pair   int
	Status Status
	// Products is their number. The other fields are about the one with the fewest mismatches.
	Products int
	// Strand is that of the forward primer, or 0 if neither primer was found.
	Strand Strand
	// If both primers were found, the amplicon covers [Start, End) of the plus strand, primers included. Otherwise both are 0.
	Start, End       int64
	Forward, Reverse PrimerReport
}

// PrimerReport says how a primer binds. Unless the Status is StatusOK or StatusMismatch, the other fields are empty.
type PrimerReport struct {
	Status Status
	// Mismatches counts indels too. For StatusMismatch it is the edit distance.
	Mismatches int
	// CIGAR is the alignment, as [Locator.CIGAR] gives it.
	CIGAR string
	// From3Prime is the position of the difference that is nearest the primer's 3′ end, counted from 1 at that end. It is 0 if there is none.
	From3Prime int
}

func reportOf(row *pcr.Row) AmpliconReport {
	primer := func(p pcr.PrimerRow) PrimerReport {
		return PrimerReport{Status(p.Status), p.Differences, p.CIGAR, p.From3Prime}
	}
	return AmpliconReport{
		Record: row.Record, ID: idOf(row.Header), Pair: row.Pair, Status: Status(row.Status), Products: row.Products,
		Strand: Strand(row.Strand), Start: row.Start, End: row.End, Forward: primer(row.Primers[0]), Reverse: primer(row.Primers[1]),
	}
}

// Report tells which amplicons drop out, and why. It yields a report for each record of a FASTA or FASTQ stream and each
// amplicon, in the scheme's order. The status is StatusOK exactly where [PCR.Scan] has a product.
//
// A primer that fails is looked for where it belongs: by its partner's site, by the neighbouring amplicons, and by the scheme's
// Places. Each record is judged by itself, and one at a time is held in memory.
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

// ReportOn is [PCR.Report] for one sequence in memory.
func (p *PCR) ReportOn(sequence []byte) []AmpliconReport {
	var all []AmpliconReport
	for row := range p.inner.ReportOn(sequence) {
		all = append(all, reportOf(row))
	}
	return all
}
