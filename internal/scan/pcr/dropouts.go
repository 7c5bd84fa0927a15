package pcr

import (
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
)

// dropouts counts the amplicons that have no product where one is to be expected. A Misses guards it.
type dropouts struct {
	// missing counts them in the records where most others have one, and records counts those of such records that lack any.
	missing, records int64
	// isMade says, for each pair that is a target, whether any record has had its product.
	isMade []bool
}

// noteRecord takes the targets that have a product in one record.
func (m *Misses) noteRecord(made []int, isRead bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	for _, target := range made {
		m.dropouts.isMade[target] = true
	}
	// A read is expected to hold one amplicon, even if the scheme has only two.
	all := len(m.pcr.amplicons)
	if len(made) < all && 2*len(made) > all-1 && (len(made) > 1 || !isRead) {
		m.dropouts.missing += int64(all - len(made))
		m.dropouts.records++
	}
}

// dropoutWarnings has at most one warning. It is for a run that has had some product.
func (m *Misses) dropoutWarnings() []scan.Warning {
	d, all := &m.dropouts, m.pcr.amplicons
	never := slices.DeleteFunc(slices.Clone(all), func(pairs []int) bool { return d.isMade[pairs[0]] })
	var problem string
	switch {
	case m.isReporting.Load():
		return nil
	case d.missing > 0:
		problem = fmt.Sprintf("%s no product, in %s where most of the %d do", counted(d.missing, "amplicon has", "amplicons have"), counted(d.records, "record", "records"), len(all))
	case len(never) > 0:
		problem = fmt.Sprintf("%d of the %d amplicons, such as %s, %s no product in any record", len(never), len(all), m.pcr.pairName(never[0][0]), map[bool]string{true: "has", false: "have"}[len(never) == 1])
	default:
		return nil
	}
	return []scan.Warning{{Problem: problem, Advice: "to see which and why, use", Remedy: scan.Report}}
}

func counted(n int64, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
