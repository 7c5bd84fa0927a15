package pcr

import (
	"cmp"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/scan"
)

// place is where a primer's site is expected: within [from, to), counted along the strand of its amplicon's forward primer.
// It may reach beyond the record's ends.
type place struct {
	strand   scan.Strand
	from, to int64
	// isPinpointed says that it comes from the scheme's coordinates, and is no mere range of possibilities.
	isPinpointed bool
}

func (p place) onPlusStrand(recordLength int) (from, to int64) {
	if n := int64(recordLength); p.strand == scan.Minus {
		return n - p.to, n - p.from
	}
	return p.from, p.to
}

func (p place) widenedBy(n int64) place { return place{p.strand, p.from - n, p.to + n, p.isPinpointed} }

// reconciledWith combines two opinions on one primer. Two points differ by the indels between their sources, so the site may lie anywhere
// between them. Two ranges must both hold. If the two cannot be reconciled, p stands. turn is the length of a circular record, or 0.
func (p place) reconciledWith(other place, turn int64) place {
	const longestIndel = 2000
	if turn > 0 && 2*max(other.from-p.from, p.from-other.from) > turn {
		shift := turn * int64(cmp.Compare(p.from, other.from))
		other.from, other.to = other.from+shift, other.to+shift
	}
	switch {
	case p.strand != other.strand:
	case p.isPinpointed && max(p.from-other.from, other.from-p.from) <= longestIndel:
		p.from, p.to = min(p.from, other.from), max(p.to, other.to)
	case !p.isPinpointed && max(p.from, other.from) < min(p.to, other.to):
		p.from, p.to = max(p.from, other.from), min(p.to, other.to)
	}
	return p
}

// layout says where the primers belong in a record, by the amplicons that have been found in it. It goes by the scheme's
// coordinates. A scheme without any has a layout only if its products lie in the record in the scheme's order.
type layout struct {
	*reporter
	isReady bool
	// landmarks are sorted by chromosome and coordinate.
	landmarks []landmark
	// inOrder has the products of a scheme without coordinates, if they tile the record.
	inOrder []tile
	// longestFound is the length of the longest product, or 0 if there are too few to go by.
	longestFound int64
}

// landmark is the 5′ end of a primer's site, in the scheme and in the record.
type landmark struct {
	chromosome string
	coordinate int64
	strand     scan.Strand // of its amplicon
	position   int64       // along that strand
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

// turn returns the length of a circular record, and otherwise 0.
func (l *layout) turn() int64 {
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

// landmarkOf returns a primer's end in the scheme alone. ok is false if the scheme has no coordinates for it.
func (l *layout) landmarkOf(primer int) (m landmark, ok bool) {
	at := l.pairs[primer/2].Place
	return landmark{chromosome: at.Chromosome, coordinate: [2]int64{at.Start, at.End}[primer%2]}, at.End > 0
}

// prepare is put off until a record has an amplicon without a product.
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
	for i, pairs := range l.amplicons {
		// An amplicon with several products, as in a repeat, does not say which of them its neighbours lie beside.
		if best := &l.products[pairs[0]]; best.count == 1 {
			f := findingOf(&best.Amplicon)
			add(f.primers[forward].Hit)
			add(f.primers[reverse].Hit)
			l.inOrder = append(l.inOrder, tile{i, f.strand, [2]int64{l.outerEnd(f.primers[forward].Hit), l.outerEnd(f.primers[reverse].Hit)}})
			l.longestFound = max(l.longestFound, best.End-best.Start)
		}
	}
	// A fragment may be too short for any product, and still have a site that places it.
	for primer := 0; primer < len(l.sites) && len(l.inOrder) == 0; primer++ {
		if sites := l.sites[primer]; len(sites) == 1 && l.finder.isBetterThanChance(primer, sites[0].Distance, min(sites[0].Distance, l.opts.Indels), 2*int64(len(l.sequence))) {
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

// placesOf returns where each primer of a pair belongs, if the layout can tell.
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
	if turn := l.turn(); turn > 0 && places[reverse].to <= places[forward].from {
		places[reverse].from, places[reverse].to = places[reverse].from+turn, places[reverse].to+turn
	}
	return places, places[forward].strand == places[reverse].strand && (places[forward].strand == scan.Plus || !l.opts.PlusOnly)
}

// withEndAt returns the place of a primer's site whose 5′ end lies from first to last.
func (l *layout) withEndAt(primer int, strand scan.Strand, first, last int64, isPinpointed bool) place {
	length := int64(len(l.primer(primer)))
	if primer%2 == forward {
		return place{strand, first, last + length, isPinpointed}
	}
	return place{strand, first - length, last, isPinpointed}
}

// byLandmarks goes by the nearest landmark on each side of a primer.
func (l *layout) byLandmarks(primer int, own landmark) (at place, ok bool) {
	next, _ := slices.BinarySearchFunc(l.landmarks, own, compareLandmarks)
	near := slices.Clone(l.landmarks[max(next-1, 0):min(next+1, len(l.landmarks))])
	near = slices.DeleteFunc(near, func(m landmark) bool { return m.chromosome != own.chromosome })
	if len(near) == 2 && near[1].coordinate-own.coordinate < own.coordinate-near[0].coordinate {
		slices.Reverse(near)
	}
	for _, m := range near {
		end := m.position + own.coordinate - m.coordinate
		if estimate := l.withEndAt(primer, m.strand, end, end, true); ok {
			at = at.reconciledWith(estimate, l.turn())
		} else {
			at, ok = estimate, true
		}
	}
	return at, ok
}

// byOrder puts a primer between those of the same side in the products before and after it.
func (l *layout) byOrder(primer int) (place, bool) {
	if len(l.inOrder) < 2 {
		return place{}, false
	}
	side, own, first, last := primer%2, l.ampliconOf[primer/2], l.inOrder[0], l.inOrder[len(l.inOrder)-1]
	// Beyond the outermost products, each amplicon may lie up to half as far again as the mean step.
	step := (last.ends[side] - first.ends[side]) / int64(last.amplicon-first.amplicon) * 3 / 2
	var from, to int64
	switch next, _ := slices.BinarySearchFunc(l.inOrder, own, func(t tile, amplicon int) int { return t.amplicon - amplicon }); next {
	case 0:
		from, to = first.ends[side]-step*int64(first.amplicon-own), first.ends[side]
	case len(l.inOrder):
		from, to = last.ends[side], last.ends[side]+step*int64(own-last.amplicon)
	default:
		from, to = l.inOrder[next-1].ends[side], l.inOrder[next].ends[side]
	}
	return l.withEndAt(primer, first.strand, from, to, false), from <= to
}

// placesBeside returns where one side of a pair is likely to be, given the site of its partner, and where it can be at all.
func (l *layout) placesBeside(pair, side int, partner scan.Hit) (likely, possible place) {
	l.prepare()
	strand, end := primerStrand(partner.Strand, 1-side), l.outerEnd(partner)
	// between takes the least and the greatest length of the product.
	between := func(least, most int64, isPinpointed bool) place {
		if side == forward {
			return l.withEndAt(2*pair+side, strand, end-most, end-least, isPinpointed)
		}
		return l.withEndAt(2*pair+side, strand, end+least, end+most, isPinpointed)
	}
	_, longest := l.bounds(pair)
	longest = min(longest, 2*int64(len(l.sequence))+1) // which reaches past either end, and no further than it must
	if l.opts.Circular {
		longest = min(longest, l.turn())
	}
	least := min(int64(len(l.primer(2*pair+side))), longest)
	possible = between(least, longest, false)
	switch at := l.pairs[pair].Place; {
	case at.End > at.Start:
		return between(at.End-at.Start, at.End-at.Start, true), possible
	case l.longestFound > 0:
		return between(least, max(min(l.longestFound*5/4, longest), least), false), possible
	}
	return possible, possible
}

// isAnotherChromosome reports whether the record has landmarks of the scheme, and the pair lies on none of their chromosomes.
func (l *layout) isAnotherChromosome(pair int) bool {
	own, ok := l.landmarkOf(2 * pair)
	return ok && len(l.landmarks) > 0 && !slices.ContainsFunc(l.landmarks, func(m landmark) bool { return m.chromosome == own.chromosome })
}
