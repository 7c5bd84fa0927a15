package pcr

import (
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
)

// This file says why a pair has no product. It looks for each primer where that belongs, by the other amplicons (layout.go)
// and by its partner's site. There it takes any site that is better than chance (sitefinder.go).

// The sides of a pair. A primer's index is twice its pair's, plus its side.
const forward, reverse = 0, 1

// primerStrand returns the strand of a primer's site, in an amplicon whose forward primer is on the given one.
func primerStrand(amplicon scan.Strand, side int) scan.Strand {
	if side == forward {
		return amplicon
	}
	return amplicon.Opposite()
}

// finding is what has been found of a pair.
type finding struct {
	pair    int
	status  Status
	strand  scan.Strand // of the forward primer
	primers [2]primerFinding
}

type primerFinding struct {
	status Status
	// isLocated says that the Hit is the primer's site. That may also hold for NoData, if only some of the site's bases are unknown.
	isLocated bool
	scan.Hit
}

// span returns the stretch of the plus strand from one primer's 5′ end to the other's, if both are located and face each other.
func (f *finding) span() (start, end int64, ok bool) {
	left, right := &f.primers[forward], &f.primers[reverse]
	if f.strand == scan.Minus {
		left, right = right, left
	}
	return left.Start, right.End, left.isLocated && right.isLocated && left.Start < right.End
}

// conclude sets the pair's status from those of its primers.
func (f *finding) conclude() {
	either := func(s Status) bool { return f.primers[forward].status == s || f.primers[reverse].status == s }
	switch _, _, face := f.span(); {
	case either(Mismatch) && !either(Absent): // which is sure to fail, whatever an unknown base of the partner is
		f.status = Mismatch
	case either(NoData):
		f.status = NoData
	case face: // and both primers have sites, so only the bounds can be in the way
		f.status = Length
	default:
		f.status = Absent
	}
}

func (f *finding) located() (n int) {
	for side := range f.primers {
		if f.primers[side].isLocated {
			n++
		}
	}
	return n
}

func (f *finding) differences() int { return f.primers[forward].Distance + f.primers[reverse].Distance }

// diagnoseAny returns the best finding for an amplicon's alternative pairs.
func (r *reporter) diagnoseAny(pairs []int) finding {
	best := r.diagnose(pairs[0])
	for _, pair := range pairs[1:] {
		if f := r.diagnose(pair); cmp.Or(int(f.status-best.status), best.located()-f.located(), f.differences()-best.differences()) < 0 {
			best = f
		}
	}
	return best
}

func (r *reporter) diagnose(pair int) finding {
	nothing := primerFinding{status: Absent}
	best := finding{pair: pair, status: Absent, primers: [2]primerFinding{nothing, nothing}}
	places, hasPlaces := r.layout.placesOf(pair)
	if hasPlaces {
		best.strand = places[forward].strand
		for side, at := range places {
			best.primers[side] = r.lookAt(2*pair+side, at)
		}
		r.complete(&best, &places)
	}
	if best.status == Absent && best.located() == 0 {
		r.startFromAnySite(&best, !hasPlaces)
	}
	if best.located() < 2 {
		if facing, found := r.facingSites(pair); found {
			return facing
		}
	}
	return best
}

// complete looks for a primer that is still missing beside its partner, and concludes. places are the layout's, or nil.
func (r *reporter) complete(f *finding, places *[2]place) {
	for side := range f.primers {
		own, partner := &f.primers[side], &f.primers[1-side]
		if own.isLocated || !partner.isLocated {
			continue
		}
		likely, possible := r.layout.placesBeside(f.pair, side, partner.Hit)
		if places != nil {
			likely = likely.reconciledWith(places[side], r.layout.turn())
		}
		if *own = r.lookAt(2*f.pair+side, likely); own.status == Absent {
			*own = r.siteIn(2*f.pair+side, possible)
		}
	}
	f.conclude()
}

// startFromAnySite is for a pair that is not where the layout has it, or has no place in the layout. It takes each
// of the primers' first sites in turn. If there is none, and searchesAll is set, it searches the whole record.
func (r *reporter) startFromAnySite(best *finding, searchesAll bool) {
	const mostTried = 4
	start := func(side int, site primerFinding) {
		f := finding{pair: best.pair, strand: primerStrand(site.Strand, side)}
		if f.primers[side] = site; !site.isLocated || f.strand == scan.Minus && r.opts.PlusOnly {
			return
		}
		if r.complete(&f, nil); cmp.Or(best.located()-f.located(), int(f.status-best.status), f.differences()-best.differences()) < 0 {
			*best = f
		}
	}
	for side := range best.primers {
		sites := r.sites[2*best.pair+side]
		for _, site := range sites[:min(len(sites), mostTried)] {
			start(side, primerFinding{OK, true, site})
		}
	}
	if best.located() > 0 || !searchesAll {
		return
	}
	whole := place{scan.Plus, 0, int64(len(r.sequence)), false}
	for side := range best.primers {
		for _, whole.strand = range [...]scan.Strand{scan.Plus, scan.Minus} {
			start(side, r.siteIn(2*best.pair+side, whole))
		}
	}
	if best.located() == 0 && r.couldBeHidden(best.pair) {
		best.status, best.primers[forward].status, best.primers[reverse].status = NoData, NoData, NoData
	}
}

// couldBeHidden is for a pair without any site or place in the record. It reports whether a gap could hold it.
func (r *reporter) couldBeHidden(pair int) bool {
	n, shortest := len(r.sequence), min(len(r.pairs[pair].Forward), len(r.pairs[pair].Reverse))
	// A record that lacks all of a whole scheme is another organism's, unless most of it is unknown.
	const fewAmplicons = 3
	switch {
	case n < shortest:
		return true
	case r.layout.isAnotherChromosome(pair):
		return false
	case len(r.amplicons) > fewAmplicons && !slices.ContainsFunc(r.products, func(p bestProduct) bool { return p.count > 0 }):
		return r.finder.hasGap(0, int64(n), n, (n+1)/2)
	}
	return r.finder.hasGap(0, int64(n), shortest, (shortest+1)/2)
}

// lookAt returns the site of a primer at or near a place. If there is none, its status says whether the record has the bases to tell.
func (r *reporter) lookAt(primer int, at place) primerFinding {
	// An insertion or a deletion moves a site. A narrower place comes first, since fewer sites in it are chance.
	const usualShift = 40
	found := r.siteIn(primer, at)
	if !found.isLocated {
		found = r.siteIn(primer, at.widenedBy(usualShift))
	}
	length := len(r.primer(primer))
	fewestUnknown := max(length/4, 1) // fewer would have left the site recognisable
	if at.to-at.from <= int64(2*length) {
		fewestUnknown = 1
	}
	// A gap is a likelier cause than a site that has only just beaten chance.
	const doubt = 1000
	isDoubtful := !found.isLocated || found.status == Mismatch && !r.finder.isBetterThanChance(primer, found.Distance, found.Distance, doubt*(at.to-at.from))
	if from, to := at.onPlusStrand(len(r.sequence)); isDoubtful && r.finder.hasGap(from, to, length, fewestUnknown) {
		return primerFinding{status: NoData}
	}
	return found
}

// siteIn returns a primer's best site in a place. One that the flags allow comes first.
func (r *reporter) siteIn(primer int, at place) primerFinding {
	from, to := at.onPlusStrand(len(r.sequence))
	strand, best := primerStrand(at.strand, primer%2), primerFinding{status: Absent}
	slack := int64(len(r.primer(primer))) // no less than the siteFinder lets a site stick out
	for _, site := range r.sites[primer] {
		for _, shift := range [...]int64{0, -r.layout.turn(), r.layout.turn()} {
			moved := site.MovedBy(shift)
			if site.Strand == strand && moved.Start >= from-slack && moved.End <= to+slack && (!best.isLocated || site.Distance < best.Distance) {
				best = primerFinding{OK, true, moved}
			}
		}
	}
	if best.isLocated {
		return best
	}
	return r.finder.find(primer, strand, from, to)
}

// facingSites returns the two sites of a pair's primers that face each other, and come nearest to the bounds on a product.
func (r *reporter) facingSites(pair int) (best finding, found bool) {
	shortest, longest := r.bounds(pair)
	var leastExcess int64
	for _, first := range r.sites[2*pair+forward] {
		for _, second := range r.sites[2*pair+reverse] {
			f := finding{pair, Length, first.Strand, [2]primerFinding{{OK, true, first}, {OK, true, second}}}
			if _, _, face := f.span(); !face { // on a circle they face each other across the origin
				right := &f.primers[map[scan.Strand]int{scan.Plus: reverse, scan.Minus: forward}[f.strand]]
				right.Hit = right.MovedBy(r.layout.turn())
			}
			start, end, face := f.span()
			excess := max(end-start-longest, shortest-(end-start))
			if face && first.Strand != second.Strand && (f.strand == scan.Plus || !r.opts.PlusOnly) && (!found || excess < leastExcess) {
				best, leastExcess, found = f, excess, true
			}
		}
	}
	return best, found
}
