package pcr

import (
	"cmp"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
)

// pairing combines the primers' hits into products, in one sweep along a record. A hit on the plus strand
// opens a product, and a hit of the partner primer on the minus strand closes it. Only the hits within one
// product's length of the sweep are kept. A pairing is not safe for concurrent use.
//
// A hit's Pattern is its primer's index: twice the pair's index, plus one for the reverse primer. So
// Pattern^1 is the partner.
type pairing struct {
	*PCR
	// The fields opening and closing have a queue for each primer, of its hits on the plus and on the minus
	// strand.
	opening, closing []siteQueue
	// waiting lists the primers whose opening queue is not empty, sorted by the start of the first hit in
	// that queue, and then by primer.
	waiting      []int
	used         []int // the primers whose closing queue has been used in this record
	missRecorder missRecorder

	longest int64 // the greatest length of a product in this record
	yield   func(Amplicon) bool
	held    []Amplicon // the products that sortedUnique has not yielded yet
	// onSite, if set, is called with each site of a primer.
	onSite func(scan.Hit)
}

// newPairing returns a pairing that records near misses in misses, which may be nil.
func (p *PCR) newPairing(misses *Misses) *pairing {
	n := p.primers.Len()
	return &pairing{
		PCR: p, opening: make([]siteQueue, n), closing: make([]siteQueue, n),
		missRecorder: missRecorder{Misses: misses},
	}
}

// products yields the products in sequence, in order and without duplicates. hits are the primers' hits in
// sequence, ordered by start.
func (p *pairing) products(sequence []byte, hits iter.Seq[scan.Hit]) iter.Seq[Amplicon] {
	if hasAlternatives := len(p.amplicons) < len(p.pairs); p.opts.Indels > 0 || hasAlternatives {
		return p.sortedUnique(p.everyPairing(sequence, hits), int64(len(sequence)))
	}
	return p.everyPairing(sequence, hits)
}

// everyPairing yields a product for every two sites that face each other within the length bounds. The
// products are ordered by start, and may include duplicates.
func (p *pairing) everyPairing(sequence []byte, hits iter.Seq[scan.Hit]) iter.Seq[Amplicon] {
	return func(yield func(Amplicon) bool) {
		n := int64(len(sequence))
		p.longest, p.yield = min(int64(p.longestProduct), n), yield
		for _, primer := range p.used {
			p.closing[primer].clear()
		}
		p.used = p.used[:0]
		p.missRecorder.newRecord(n)
		if p.opts.Circular {
			hits = p.aroundCircle(sequence, hits)
		}
		for hit := range hits {
			if !p.isSite(sequence, &hit) {
				continue
			} else if !p.closeUpTo(hit.Start - p.longest) {
				return
			}
			if p.onSite != nil {
				p.onSite(hit)
			}
			p.missRecorder.note(hit)
			p.add(hit, n)
		}
		p.closeUpTo(n)
	}
}

// aroundCircle extends the hits of a circular sequence at both ends, so that products can cross the origin.
// It first yields the hits that span the origin, moved back by the sequence's length. It then yields the
// given hits, and then the same ones moved forward by that length, for as long as an opening hit is waiting.
func (p *pairing) aroundCircle(sequence []byte, hits iter.Seq[scan.Hit]) iter.Seq[scan.Hit] {
	l, n := p.primers, int64(len(sequence))
	return func(yield func(scan.Hit) bool) {
		for hit := range l.HitsFrom(sequence, max(len(sequence)-l.Reach(), 0)) {
			if hit.End > n && !yield(hit.MovedBy(-n)) {
				return
			}
		}
		for hit := range hits {
			if !yield(hit) {
				return
			}
		}
		if len(p.waiting) == 0 {
			return
		}
		for hit := range l.HitsFrom(sequence, 0) {
			if len(p.waiting) == 0 || !yield(hit.MovedBy(n)) {
				return
			}
		}
	}
}

// add puts a hit in its primer's opening or closing queue. The copies that aroundCircle adds can only close
// a product, so that no product is yielded twice.
func (p *pairing) add(hit scan.Hit, recordLength int64) {
	if hit.Strand == scan.Minus {
		q := &p.closing[hit.Pattern]
		if len(q.runs) == 0 {
			p.used = append(p.used, hit.Pattern)
		}
		q.dropUpTo(hit.Start - p.longest)
		q.push(hit)
		return
	}
	if hit.Start < 0 || hit.Start >= recordLength || p.opts.PlusOnly && hit.Pattern%2 == 1 {
		return
	}
	q := &p.opening[hit.Pattern]
	if q.isEmpty() {
		p.waiting = append(p.waiting, hit.Pattern) // no hit so far sorts after this one
	}
	q.push(hit)
}

// closeUpTo yields the products that start at position or before it, and reports whether more are wanted.
func (p *pairing) closeUpTo(position int64) bool {
	for len(p.waiting) > 0 {
		primer := p.waiting[0]
		q := &p.opening[primer]
		left := q.front()
		if left.Start > position {
			break
		}
		q.pop()
		p.waiting = slices.Delete(p.waiting, 0, 1)
		if !q.isEmpty() {
			i, _ := slices.BinarySearchFunc(p.waiting, q.front(), func(other int, h scan.Hit) int {
				return cmp.Or(cmp.Compare(p.opening[other].front().Start, h.Start), cmp.Compare(other, h.Pattern))
			})
			p.waiting = slices.Insert(p.waiting, i, primer)
		}
		if !p.close(left) {
			return false
		}
	}
	return true
}

// close yields the products that start with the given opening hit, and reports whether more are wanted. As in
// EMBOSS primersearch, the two sites may overlap.
func (p *pairing) close(left scan.Hit) bool {
	partner := &p.closing[left.Pattern^1]
	partner.dropUpTo(left.Start)
	shortest, longest := p.bounds(left.Pattern / 2)
	for _, run := range partner.held() {
		for i := range run.Count {
			right := run.At(i)
			if length := right.End - left.Start; length < shortest || length > min(longest, p.longest) {
				continue
			}
			a := Amplicon{
				Pair: left.Pattern / 2, Strand: scan.Plus, Start: left.Start, End: right.End,
				Forward: siteOf(left), Reverse: siteOf(right),
			}
			if left.Pattern%2 == 1 {
				a.Strand, a.Forward, a.Reverse = scan.Minus, a.Reverse, a.Forward
			}
			p.missRecorder.noteProduct()
			if !p.yield(a) {
				return false
			}
		}
	}
	return true
}

func siteOf(h scan.Hit) PrimerSite { return PrimerSite{int(h.End - h.Start), h.Distance} }
