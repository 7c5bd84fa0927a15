package pcr

import (
	"cmp"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
)

// pairing turns the primers' hits into products. A hit on the plus strand opens a product, and its
// partner's on the minus strand closes it. Only the hits within one product's length are held.
type pairing struct {
	*PCR
	// These have a queue for each primer.
	opening, closing []siteQueue
	// waiting has the primers with an opening hit, by that hit's start and then by primer.
	waiting []int
	used    []int // the primers whose closing queue has been used in this record
	witness witness

	longest int64 // of a product in this record
	yield   func(Amplicon) bool
	held    []Amplicon // by tidy
	// onSite, if set, is shown each site of a primer.
	onSite func(scan.Hit)
}

func (p *PCR) newPairing(misses *Misses) *pairing {
	n := p.primers.Len()
	return &pairing{PCR: p, opening: make([]siteQueue, n), closing: make([]siteQueue, n), witness: witness{Misses: misses}}
}

// products takes the primers' hits in a sequence.
func (p *pairing) products(sequence []byte, hits iter.Seq[scan.Hit]) iter.Seq[Amplicon] {
	if p.opts.Indels > 0 || p.hasAlternatives {
		return p.tidy(p.everyPairing(sequence, hits), int64(len(sequence)))
	}
	return p.everyPairing(sequence, hits)
}

func (p *pairing) everyPairing(sequence []byte, hits iter.Seq[scan.Hit]) iter.Seq[Amplicon] {
	return func(yield func(Amplicon) bool) {
		n := int64(len(sequence))
		p.longest, p.yield = min(int64(p.longestProduct), n), yield
		for _, primer := range p.used {
			p.closing[primer].clear()
		}
		p.used = p.used[:0]
		p.witness.newRecord(n)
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
			p.witness.note(hit)
			p.add(hit, n)
		}
		p.closeUpTo(n)
	}
}

// aroundCircle adds the hits of the turns before and after, as far as they can close a product.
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

// close yields the products that a hit opens. As in primersearch, the two sites may overlap.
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
			a := Amplicon{Pair: left.Pattern / 2, Strand: scan.Plus, Start: left.Start, End: right.End, Forward: siteOf(left), Reverse: siteOf(right)}
			if left.Pattern%2 == 1 {
				a.Strand, a.Forward, a.Reverse = scan.Minus, a.Reverse, a.Forward
			}
			p.witness.noteProduct()
			if !p.yield(a) {
				return false
			}
		}
	}
	return true
}

func siteOf(h scan.Hit) PrimerSite { return PrimerSite{int(h.End - h.Start), h.Distance} }
