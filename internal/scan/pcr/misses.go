package pcr

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Misses gathers what nearly gave a product, in one stream or in several. It is safe for concurrent use.
type Misses struct {
	pcr               *PCR
	records, products atomic.Int64
	mates             stream.MateWatch
	hasMates          atomic.Bool
	// isReporting says that the user gets a row for each amplicon, and needs no count of dropouts.
	isReporting atomic.Bool
	mutex       sync.Mutex
	pairs       []pairMisses
	dropouts    dropouts
}

type pairMisses struct {
	found   [2]bool // of the forward and the reverse primer
	nearest miss
}

// miss is two hits of a pair's primers that give no product.
type miss struct {
	kind   missKind
	length int64
}

// missKind is higher the more it says about what the user should change.
type missKind int

const (
	noMiss missKind = iota
	facingAway
	tooLong
	tooShort
	forwardTurned
	reverseTurned
	onMinusStrand
)

func (m miss) compare(other miss) int {
	return cmp.Or(cmp.Compare(other.kind, m.kind), cmp.Compare(m.length, other.length))
}

// NewMisses returns an empty record of them.
func (p *PCR) NewMisses() *Misses {
	m := &Misses{pcr: p, pairs: make([]pairMisses, len(p.pairs)), dropouts: dropouts{isMade: make([]bool, len(p.pairs))}}
	m.mates.Found = func(*stream.Input, string) { m.hasMates.Store(true) }
	return m
}

// witness notes one stream's near misses. Its Misses may be nil.
type witness struct {
	*Misses
	recordLength int64
	// latest has the start of each primer's last hit on each strand, in this record.
	latest map[primerOnStrand]int64
}

type primerOnStrand struct {
	primer int
	strand scan.Strand
}

func (w *witness) newRecord(length int64) {
	w.recordLength = length
	clear(w.latest)
}

func (w *witness) noteProduct() {
	if w.Misses != nil {
		w.products.Add(1)
	}
}

func (w *witness) note(h scan.Hit) {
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

// kindOf judges a hit after its partner's on the strand first. The two span length bases.
func (w *witness) kindOf(first scan.Strand, second scan.Hit, length int64) missKind {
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
	case (second.Pattern%2 == 1) == (first == scan.Plus): // the reverse primer points away from the forward one
		return reverseTurned
	}
	return forwardTurned
}

// Warnings says so if unmerged mates gave few products, and counts the dropouts. If there was no product, it has the few pairs that came nearest.
func (m *Misses) Warnings() (warnings []scan.Warning) {
	const mostWarnings = 5
	if m.hasMates.Load() && 10*m.products.Load() < m.records.Load() {
		warnings = append(warnings, scan.Warning{Problem: "the records are mates, but a product must lie within one record: merge the mates first, as fastp --merge or bbmerge.sh does"})
	}
	if m.products.Load() > 0 {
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
		warnings = append(warnings, scan.Warning{Problem: fmt.Sprintf("there is no product: for %s, %s", m.pcr.pairName(i), reason), Remedy: remedy})
	}
	return warnings
}

func (p *pairMisses) explain(own *patternlist.Pair, notFound scan.Option) (reason string, remedy scan.Option) {
	const turned = "the %s primer seems to be given as its reverse complement; write each primer 5′ to 3′"
	if kind, n := p.nearest.kind, int(p.nearest.length); kind == tooShort && n < own.MinLength || kind == tooLong && own.MaxLength > 0 && n > own.MaxLength {
		return fmt.Sprintf("one of %d bases is outside the bounds that the table of primers gives", n), scan.NoOption
	}
	switch p.nearest.kind {
	case onMinusStrand:
		return "the forward primer is on the minus strand", scan.PlusOnly
	case reverseTurned:
		return fmt.Sprintf(turned, "reverse"), scan.NoOption
	case forwardTurned:
		return fmt.Sprintf(turned, "forward"), scan.NoOption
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
