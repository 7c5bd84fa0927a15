package pcr

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Misses collects the evidence for the warnings at the end of a run: sites that nearly gave a product, and
// amplicons that dropped out. It may serve several streams, and is safe for concurrent use.
type Misses struct {
	pcr               *PCR
	records, products atomic.Int64
	mates             stream.MateWatch
	hasMates          atomic.Bool
	// isReporting is set by Report. The user then gets a row for each amplicon, and needs no count of
	// dropouts.
	isReporting atomic.Bool
	mutex       sync.Mutex // guards pairs and dropouts
	pairs       []pairMisses
	dropouts    dropouts
}

// pairMisses is what has been seen of one pair while the run had no product.
type pairMisses struct {
	found   [2]bool // whether the forward and the reverse primer have had a site
	nearest miss    // the first in the order of miss.compare
}

// miss describes two sites of a pair's primers that give no product. length is the number of bases that
// they span.
type miss struct {
	kind   missKind
	length int64
}

// missKind is the reason for a miss. A higher value says more about what the user should change.
type missKind int

const (
	noMiss missKind = iota
	facingAway
	tooLong
	tooShort
	forwardRevcomp // the forward primer seems to be given as its reverse complement
	reverseRevcomp // the same for the reverse primer
	onMinusStrand  // PlusOnly rules the product out
)

// compare orders misses by how useful they are in a warning: the higher kind first, and then the shorter.
func (m miss) compare(other miss) int {
	return cmp.Or(cmp.Compare(other.kind, m.kind), cmp.Compare(m.length, other.length))
}

// NewMisses returns an empty Misses for p.
func (p *PCR) NewMisses() *Misses {
	m := &Misses{
		pcr: p, pairs: make([]pairMisses, len(p.pairs)),
		dropouts: dropouts{isAmplified: make([]bool, len(p.amplicons))},
	}
	m.mates.Found = func(*stream.Input, string) { m.hasMates.Store(true) }
	return m
}

// missRecorder records the near misses of one stream in a shared Misses. If Misses is nil, it records
// nothing.
type missRecorder struct {
	*Misses
	recordLength int64
	// latest has the start of each primer's last hit on each strand, in this record.
	latest map[primerOnStrand]int64
}

type primerOnStrand struct {
	primer int
	strand scan.Strand
}

func (w *missRecorder) newRecord(length int64) {
	w.recordLength = length
	clear(w.latest)
}

func (w *missRecorder) noteProduct() {
	if w.Misses != nil {
		w.products.Add(1)
	}
}

// note records that a primer has the site h, and any miss that h makes with the latest sites of its
// partner. It does nothing once the run has a product, since near misses are then not reported. h.Pattern is
// twice the pair's index, plus one for the reverse primer, so h.Pattern^1 is the partner.
func (w *missRecorder) note(h scan.Hit) {
	if w.Misses == nil || w.products.Load() > 0 {
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	pair := &w.pairs[h.Pattern/2]
	pair.found[h.Pattern%2] = true
	for _, strand := range []scan.Strand{scan.Plus, scan.Minus} {
		if start, ok := w.latest[primerOnStrand{h.Pattern ^ 1, strand}]; ok && h.End-start <= w.recordLength {
			if m := (miss{w.kindOf(strand, h, h.End-start), h.End - start}); m.compare(pair.nearest) < 0 {
				pair.nearest = m
			}
		}
	}
	if w.latest == nil {
		w.latest = map[primerOnStrand]int64{}
	}
	w.latest[primerOnStrand{h.Pattern, h.Strand}] = h.Start
}

// kindOf classifies the miss of two sites that span length bases. The parameter first is the strand of the
// earlier site, and the parameter second is the later site, which is the partner primer's.
func (w *missRecorder) kindOf(first scan.Strand, second scan.Hit, length int64) missKind {
	shortest, longest := w.pcr.bounds(second.Pattern / 2)
	facing, isTooLong := first == scan.Plus && second.Strand == scan.Minus, length > longest
	switch {
	case facing && isTooLong:
		return tooLong
	case facing && length < shortest:
		return tooShort
	case facing:
		return onMinusStrand // nothing else keeps this from being a product
	case isTooLong:
		return noMiss
	case first != second.Strand:
		return facingAway
	// Both sites are on one strand, so one primer points at its partner and the other points away.
	case (second.Pattern%2 == 1) == (first == scan.Plus): // the reverse primer points away
		return reverseRevcomp
	}
	return forwardRevcomp
}

// Warnings returns the warnings for a finished run. One says that the records are unmerged mates, if they
// gave under one product for every ten records. If the run had a product, another counts the dropouts. If it
// had none, the others describe the few pairs that came nearest to a product.
func (m *Misses) Warnings() (warnings []scan.Warning) {
	const mostWarnings = 5
	if m.hasMates.Load() && 10*m.products.Load() < m.records.Load() {
		warnings = append(warnings, scan.Warning{
			Problem: "the records are mates, but a product must lie within one record: " +
				"merge the mates first, as fastp --merge or bbmerge.sh does",
		})
	}
	if m.records.Load() == 0 {
		return []scan.Warning{{Problem: "there is no product, since the input has no records"}}
	} else if m.products.Load() > 0 {
		return append(warnings, m.dropoutWarnings()...)
	}
	// A primer that is not found may have too many mismatches, or lie in a gap. The report tells which.
	notFound := scan.MismatchesOrReport
	if m.isReporting.Load() {
		notFound = scan.Mismatches
	}
	var order []int
	for i, pair := range m.pairs {
		if pair.found[0] || pair.found[1] {
			order = append(order, i)
		}
	}
	if len(order) == 0 {
		return append(warnings, scan.Warning{Problem: "there is no product, and no primer was found", Remedy: notFound})
	}
	slices.SortStableFunc(order, func(a, b int) int { return m.pairs[a].nearest.compare(m.pairs[b].nearest) })
	for _, i := range order[:min(len(order), mostWarnings)] {
		reason, remedy := m.pairs[i].explain(&m.pcr.pairs[i], notFound)
		warnings = append(warnings, scan.Warning{
			Problem: fmt.Sprintf("there is no product: for %s, %s", m.pcr.pairName(i), reason), Remedy: remedy,
		})
	}
	return warnings
}

// explain returns why the given pair has no product, and the option that may help. notFound is the option to
// suggest if one primer has no site.
func (p *pairMisses) explain(own *patternlist.Pair, notFound scan.Option) (reason string, remedy scan.Option) {
	const revcompAdvice = "the %s primer seems to be given as its reverse complement; write each primer 5′ to 3′"
	kind, n := p.nearest.kind, int(p.nearest.length)
	if kind == tooShort && n < own.MinLength || kind == tooLong && own.MaxLength > 0 && n > own.MaxLength {
		return fmt.Sprintf("one of %d bases is outside the bounds that the table of primers gives", n), scan.NoOption
	}
	if (kind == forwardRevcomp || kind == reverseRevcomp) && bytes.EqualFold(own.Forward, own.Reverse) {
		return "the forward and the reverse primer are the same sequence", scan.NoOption
	}
	switch p.nearest.kind {
	case onMinusStrand:
		return "the forward primer is on the minus strand", scan.PlusOnly
	case reverseRevcomp:
		return fmt.Sprintf(revcompAdvice, "reverse"), scan.NoOption
	case forwardRevcomp:
		return fmt.Sprintf(revcompAdvice, "forward"), scan.NoOption
	case tooShort:
		return fmt.Sprintf("one of %d bases is too short", p.nearest.length), scan.MinLength
	case tooLong:
		return fmt.Sprintf("one of %d bases is too long", p.nearest.length), scan.MaxLength
	case facingAway:
		return "the primers face away from each other; both may be given as their reverse complements", scan.NoOption
	}
	if p.found[0] && p.found[1] {
		return "both primers were found, but never facing each other in one record", scan.NoOption
	}
	return fmt.Sprintf("only the %s primer was found", primerNames[slices.Index(p.found[:], true)]), notFound
}
