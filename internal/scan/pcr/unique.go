package pcr

import (
	"cmp"
	"iter"
	"slices"
)

// sortedUnique sorts the products of a record, and drops duplicates. The products arrive ordered by start,
// but with indels one site can lie within another, so their ends may be out of order. Duplicates arise
// where alternative primers give the same product.
func (p *pairing) sortedUnique(products iter.Seq[Amplicon], recordLength int64) iter.Seq[Amplicon] {
	return func(yield func(Amplicon) bool) {
		// Two products can be the same after trimming even though their starts are a primer's length apart.
		// So a product is held until a later one starts more than a margin past it. The variable reach is
		// that margin, in bases.
		var reach int64
		if p.opts.TrimPrimers {
			reach = int64(p.primers.Reach()) + 1
		}
		// flush yields the held products that start before position.
		flush := func(position int64) bool {
			p.dropRepeats(recordLength)
			n := 0
			for ; n < len(p.held) && p.held[n].Start < position; n++ {
				if !yield(p.held[n]) {
					return false
				}
			}
			p.held = slices.Delete(p.held, 0, n)
			return true
		}
		p.held = p.held[:0]
		for a := range products {
			// Waiting for twice the margin lets one flush, which sorts, serve several products.
			if len(p.held) > 0 && p.held[0].Start < a.Start-2*reach && !flush(a.Start-reach) {
				return
			}
			p.held = append(p.held, a)
		}
		flush(recordLength)
	}
}

// dropRepeats removes the duplicates from p.held, and sorts it. Of the products that have the same
// amplicon, strand and reported coordinates, it keeps the one with the fewest differences.
func (p *pairing) dropRepeats(recordLength int64) {
	byRow := func(a, b Amplicon) int {
		if p.opts.TrimPrimers {
			a, b = a.trimmed(recordLength), b.trimmed(recordLength)
		}
		return cmp.Or(
			cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.Strand, b.Strand),
			p.ampliconOf[a.Pair]-p.ampliconOf[b.Pair],
		)
	}
	slices.SortFunc(p.held, func(a, b Amplicon) int {
		return cmp.Or(byRow(a, b), a.distance()-b.distance(), inOrder(a, b))
	})
	p.held = slices.CompactFunc(p.held, func(a, b Amplicon) bool { return byRow(a, b) == 0 })
	slices.SortFunc(p.held, inOrder)
}

// inOrder compares two products by start, pair, strand and end, which is the order of the output.
func inOrder(a, b Amplicon) int {
	return cmp.Or(
		cmp.Compare(a.Start, b.Start), a.Pair-b.Pair, cmp.Compare(a.Strand, b.Strand), cmp.Compare(a.End, b.End),
	)
}
