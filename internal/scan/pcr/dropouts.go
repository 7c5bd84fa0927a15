package pcr

import (
	"fmt"

	"github.com/entromatch/entromatch/internal/scan"
)

// dropouts counts the amplicons that have no product where one is expected. It is guarded by Misses.mutex.
type dropouts struct {
	// The field records counts the records in which at least half of the amplicons have a product, but not
	// all. The field missing counts the amplicons without a product in those records.
	missing, records int64
	// isAmplified says whether an amplicon has had a product in any record.
	isAmplified []bool
	// amplified counts the amplicons with a product, once for each record in which they have one.
	amplified int64
}

// noteRecord counts the dropouts of one record. The parameter amplified has the index of each amplicon
// with a product there, and isRead says that the record is from a FASTQ file.
func (m *Misses) noteRecord(amplified []int, isRead bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	for _, amplicon := range amplified {
		m.dropouts.isAmplified[amplicon] = true
	}
	m.dropouts.amplified += int64(len(amplified))
	// A read is expected to hold one amplicon, even if the scheme has only two.
	all := len(m.pcr.amplicons)
	if len(amplified) < all && 2*len(amplified) >= all && (len(amplified) > 1 || !isRead) {
		m.dropouts.missing += int64(all - len(amplified))
		m.dropouts.records++
	}
}

// dropoutWarnings returns a warning about the dropouts, or nil. It assumes that the run has had a product.
func (m *Misses) dropoutWarnings() []scan.Warning {
	d, all := &m.dropouts, m.pcr.amplicons
	var never [][]int
	for amplicon, pairs := range all {
		if !d.isAmplified[amplicon] {
			never = append(never, pairs)
		}
	}
	var problem string
	switch {
	case m.isReporting.Load():
		return nil
	// Records that together have each amplicon about once are the contigs of one genome.
	case len(never) == 0 && 10*d.amplified <= 11*int64(len(all)):
		return nil
	case d.missing > 0:
		problem = fmt.Sprintf("%s no product, in %s most of the amplicons",
			counted(d.missing, "amplicon has", "amplicons have"),
			counted(d.records, "record that has", "records that have"))
	case len(never) > 0:
		problem = fmt.Sprintf("%d of the %d amplicons, such as %s, %s no product in any record",
			len(never), len(all), m.pcr.pairName(never[0][0]),
			map[bool]string{true: "has", false: "have"}[len(never) == 1])
	default:
		return nil
	}
	return []scan.Warning{{Problem: problem, Advice: "to see which and why, use", Remedy: scan.Report}}
}

// counted returns n followed by the singular or the plural phrase.
func counted(n int64, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
