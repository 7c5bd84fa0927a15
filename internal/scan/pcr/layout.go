package pcr

import (
	"cmp"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/scan"
)

// In this file the scheme is the list of all primer pairs. A primer's index is twice its pair's index plus its
// side, which is 0 for the forward primer and 1 for the reverse one.

// place is where a primer's site is expected: within [from, to), counted along strand, which is the strand
// of the amplicon's forward primer. So the forward primer comes first in either orientation of the record.
// A place may reach beyond the record's ends.
type place struct {
	strand   scan.Strand
	from, to int64
	// isPinpointed says that the place is a point estimate from the scheme's coordinates. Otherwise it is
	// the range of all plausible positions.
	isPinpointed bool
}

// onPlusStrand returns p's bounds as positions on the plus strand.
func (p place) onPlusStrand(recordLength int) (from, to int64) {
	if n := int64(recordLength); p.strand == scan.Minus {
		return n - p.to, n - p.from
	}
	return p.from, p.to
}

func (p place) widenedBy(n int64) place { return place{p.strand, p.from - n, p.to + n, p.isPinpointed} }

// reconciledWith combines two estimates of one primer's place. Point estimates differ by the indels between
// the landmarks that they come from, so a pinpointed p is widened to cover both. A p that is a range is
// narrowed to their overlap. If the two are on different strands or too far apart, p is returned unchanged.
// circumference is the length of a circular record, or 0.
func (p place) reconciledWith(other place, circumference int64) place {
	const longestIndel = 2000 // bases
	// On a circle, compare p with the nearer copy of the other place.
	if circumference > 0 && 2*max(other.from-p.from, p.from-other.from) > circumference {
		shift := circumference * int64(cmp.Compare(p.from, other.from))
		other.from, other.to = other.from+shift, other.to+shift
	}
	switch {
	case p.strand != other.strand: // p stands
	case p.isPinpointed && max(p.from-other.from, other.from-p.from) <= longestIndel:
		p.from, p.to = min(p.from, other.from), max(p.to, other.to)
	case !p.isPinpointed && max(p.from, other.from) < min(p.to, other.to):
		p.from, p.to = max(p.from, other.from), min(p.to, other.to)
	}
	return p
}

// layout predicts where primers lie in a record, from the products that have been found in it. If the
// scheme has coordinates, it measures from the nearest landmarks. Without coordinates it goes by the order
// of the amplicons, which works only if the products lie in the record in the scheme's order.
type layout struct {
	*reporter
	isReady bool // prepare has run for this record
	// landmarks are sorted by chromosome and coordinate.
	landmarks []landmark
	// inOrder has the products of the amplicons that have exactly one, in the scheme's order. It is empty
	// unless they lie in that order on one strand of the record. It serves pairs without coordinates.
	inOrder []tile
	// longestFound is the length of the longest product of an amplicon that has exactly one. It is 0 if
	// there are fewer than two such amplicons.
	longestFound int64
}

// landmark ties the scheme's coordinates to the record. It is the 5′ end of a primer whose site has been
// found.
type landmark struct {
	chromosome string
	coordinate int64       // in the scheme
	strand     scan.Strand // of its amplicon
	position   int64       // in the record, along strand
}

func compareLandmarks(a, b landmark) int {
	return cmp.Or(strings.Compare(a.chromosome, b.chromosome), cmp.Compare(a.coordinate, b.coordinate))
}

// tile is a product, with the 5′ ends of its primers along its strand.
type tile struct {
	amplicon int // its index in the scheme
	strand   scan.Strand
	ends     [2]int64
}

func (l *layout) reset() { l.isReady = false }

// circumference returns the length of a circular record, or 0 for a linear one.
func (l *layout) circumference() int64 {
	if l.opts.Circular {
		return int64(len(l.sequence))
	}
	return 0
}

// outerEnd returns the 5′ end of a primer's site, along the strand of its amplicon.
func (l *layout) outerEnd(site scan.Hit) int64 {
	end := site.Start
	if site.Strand == scan.Minus {
		end = site.End
	}
	if primerStrand(site.Strand, site.Pattern%2) == scan.Minus {
		return int64(len(l.sequence)) - end
	}
	return end
}

// landmarkOf returns a landmark for a primer's 5′ end, with only the scheme's chromosome and coordinate
// set. ok is false if the scheme has no coordinates for the primer.
func (l *layout) landmarkOf(primer int) (m landmark, ok bool) {
	at := l.pairs[primer/2].Place
	return landmark{chromosome: at.Chromosome, coordinate: [2]int64{at.Start, at.End}[primer%2]}, at.End > 0
}

// prepare derives the layout from the record's products, unless that has been done. It is called lazily,
// since a record in which every amplicon has a product needs no layout.
func (l *layout) prepare() {
	if l.isReady {
		return
	}
	l.isReady, l.landmarks, l.inOrder, l.longestFound = true, l.landmarks[:0], l.inOrder[:0], 0
	add := func(site scan.Hit) {
		if m, ok := l.landmarkOf(site.Pattern); ok {
			m.strand, m.position = primerStrand(site.Strand, site.Pattern%2), l.outerEnd(site)
			l.landmarks = append(l.landmarks, m)
		}
	}
	for i := range l.amplicons {
		// Skip an amplicon with several products, as in a repeat: it is unclear which product its
		// neighbours lie beside.
		if best := &l.products[i]; best.count == 1 {
			f := findingOf(&best.Amplicon)
			add(f.primers[forward].Hit)
			add(f.primers[reverse].Hit)
			ends := [2]int64{l.outerEnd(f.primers[forward].Hit), l.outerEnd(f.primers[reverse].Hit)}
			l.inOrder = append(l.inOrder, tile{i, f.strand, ends})
			l.longestFound = max(l.longestFound, best.End-best.Start)
		}
	}
	// A fragment may be too short for any product, and still have a site that places it. So if no amplicon
	// gave landmarks, take them from the primers whose only site is better than chance.
	for primer := 0; primer < len(l.sites) && len(l.inOrder) == 0; primer++ {
		if sites := l.sites[primer]; len(sites) == 1 && l.finder.isBetterThanChance(
			primer, sites[0].Distance, min(sites[0].Distance, l.opts.Indels), 2*int64(len(l.sequence)),
		) {
			add(sites[0])
		}
	}
	slices.SortFunc(l.landmarks, compareLandmarks)
	if len(l.inOrder) < 2 {
		l.longestFound = 0
	}
	for i := 1; i < len(l.inOrder); i++ {
		if a, b := l.inOrder[i-1], l.inOrder[i]; a.strand != b.strand || a.ends[forward] >= b.ends[forward] {
			l.inOrder = l.inOrder[:0]
		}
	}
}

// placesOf returns where the two primers of a pair are expected. ok is false if the layout cannot place
// both on one strand that the options allow.
func (l *layout) placesOf(pair int) (places [2]place, ok bool) {
	l.prepare()
	for side := range places {
		if own, hasCoordinates := l.landmarkOf(2*pair + side); hasCoordinates {
			places[side], ok = l.byLandmarks(2*pair+side, own)
		} else {
			places[side], ok = l.byOrder(2*pair + side)
		}
		if !ok {
			return places, false
		}
	}
	// On a circle, the reverse primer is the one that follows the forward one.
	if circumference := l.circumference(); circumference > 0 && places[reverse].to <= places[forward].from {
		places[reverse].from, places[reverse].to = places[reverse].from+circumference, places[reverse].to+circumference
	}
	return places, places[forward].strand == places[reverse].strand &&
		(places[forward].strand == scan.Plus || !l.opts.PlusOnly)
}

// withEndAt returns the place of a primer's site whose 5′ end lies anywhere from first to last.
func (l *layout) withEndAt(primer int, strand scan.Strand, first, last int64, isPinpointed bool) place {
	length := int64(len(l.primer(primer)))
	if primer%2 == forward {
		return place{strand, first, last + length, isPinpointed}
	}
	return place{strand, first - length, last, isPinpointed}
}

// byLandmarks estimates a primer's place from its distance in the scheme to the nearest landmark on each
// side. The parameter own is the result of landmarkOf. If the two estimates cannot be reconciled, the nearer
// landmark wins. ok is false if the primer's chromosome has no landmark.
func (l *layout) byLandmarks(primer int, own landmark) (at place, ok bool) {
	next, _ := slices.BinarySearchFunc(l.landmarks, own, compareLandmarks)
	near := slices.Clone(l.landmarks[max(next-1, 0):min(next+1, len(l.landmarks))])
	near = slices.DeleteFunc(near, func(m landmark) bool { return m.chromosome != own.chromosome })
	if len(near) == 2 && near[0].strand == near[1].strand {
		// Where the record lacks bases between the two landmarks, each estimate may overshoot the other landmark.
		inRecord, inScheme := near[1].position-near[0].position, near[1].coordinate-near[0].coordinate
		if inRecord >= 0 && inRecord < inScheme {
			first := max(near[1].position-(near[1].coordinate-own.coordinate), near[0].position)
			last := min(near[0].position+(own.coordinate-near[0].coordinate), near[1].position)
			return l.withEndAt(primer, near[0].strand, first, last, true), true
		}
	}
	if len(near) == 2 && near[1].coordinate-own.coordinate < own.coordinate-near[0].coordinate {
		slices.Reverse(near)
	}
	for _, m := range near {
		end := m.position + own.coordinate - m.coordinate
		if estimate := l.withEndAt(primer, m.strand, end, end, true); ok {
			at = at.reconciledWith(estimate, l.circumference())
		} else {
			at, ok = estimate, true
		}
	}
	return at, ok
}

// byOrder estimates the place of a primer without coordinates. A forward primer lies between the forward
// primers of the products before and after it in the scheme, and a reverse primer between their reverse
// primers.
func (l *layout) byOrder(primer int) (place, bool) {
	if len(l.inOrder) < 2 {
		return place{}, false
	}
	side, own, first, last := primer%2, l.ampliconOf[primer/2], l.inOrder[0], l.inOrder[len(l.inOrder)-1]
	// Beyond the outermost products, allow 1.5 times the mean distance between neighbours for each
	// amplicon.
	step := (last.ends[side] - first.ends[side]) / int64(last.amplicon-first.amplicon) * 3 / 2
	var from, to int64
	next, _ := slices.BinarySearchFunc(l.inOrder, own, func(t tile, amplicon int) int { return t.amplicon - amplicon })
	switch next {
	case 0:
		from, to = first.ends[side]-step*int64(first.amplicon-own), first.ends[side]
	case len(l.inOrder):
		from, to = last.ends[side], last.ends[side]+step*int64(own-last.amplicon)
	default:
		from, to = l.inOrder[next-1].ends[side], l.inOrder[next].ends[side]
	}
	return l.withEndAt(primer, first.strand, from, to, false), from <= to
}

// placesBeside returns two places for the primer on one side of a pair, given its partner's site. The result
// named possible is all that the greatest length of a product allows. The one named likely is narrower, if
// the scheme's coordinates or the other products suggest a length.
func (l *layout) placesBeside(pair, side int, partner scan.Hit) (likely, possible place) {
	l.prepare()
	strand, end := primerStrand(partner.Strand, 1-side), l.outerEnd(partner)
	// between returns the primer's place for a product whose length is in [least, most].
	between := func(least, most int64, isPinpointed bool) place {
		if side == forward {
			return l.withEndAt(2*pair+side, strand, end-most, end-least, isPinpointed)
		}
		return l.withEndAt(2*pair+side, strand, end+least, end+most, isPinpointed)
	}
	_, longest := l.bounds(pair)
	longest = min(longest, 2*int64(len(l.sequence))+1) // enough to reach past either end of the record
	if l.opts.Circular {
		longest = min(longest, l.circumference())
	}
	least := min(int64(len(l.primer(2*pair+side))), longest)
	possible = between(least, longest, false)
	switch at := l.pairs[pair].Place; {
	case at.End > at.Start:
		return between(at.End-at.Start, at.End-at.Start, true), possible
	case l.longestFound > 0: // allow a quarter more than the longest product
		return between(least, max(min(l.longestFound*5/4, longest), least), false), possible
	}
	return possible, possible
}

// isAnotherChromosome reports whether the record seems to be another chromosome than the pair's. That is so
// if the record has landmarks, and none of them is on the pair's chromosome.
func (l *layout) isAnotherChromosome(pair int) bool {
	own, ok := l.landmarkOf(2 * pair)
	return ok && len(l.landmarks) > 0 &&
		!slices.ContainsFunc(l.landmarks, func(m landmark) bool { return m.chromosome == own.chromosome })
}
