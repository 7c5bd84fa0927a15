package pcr

import (
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
)

// This file works out why a pair has no product. Each primer is looked for where it is expected, going by
// the other amplicons' products (layout.go) and by its partner's site. There, any site that is better than
// chance is accepted, whatever the options allow (sitefinder.go). A gap is a stretch of unknown bases, such
// as a run of N.

// The sides of a pair. A primer's index is twice its pair's, plus its side.
const forward, reverse = 0, 1

// primerStrand returns the strand of the site on one side of an amplicon, given the strand of the
// amplicon's forward primer. It is its own inverse: given the strand of a site, it returns the amplicon's.
func primerStrand(amplicon scan.Strand, side int) scan.Strand {
	if side == forward {
		return amplicon
	}
	return amplicon.Opposite()
}

// finding is the diagnosis of one pair in one record.
type finding struct {
	pair    int
	status  Status
	strand  scan.Strand // of the forward primer
	primers [2]primerFinding
}

// primerFinding is the diagnosis of one primer.
type primerFinding struct {
	status Status
	// isLocated says that Hit holds the primer's site. It can be true with the status NoData, if only some
	// of the site's bases are unknown.
	isLocated bool
	scan.Hit
}

// span returns the stretch of the plus strand from one primer's 5′ end to the other's. ok is false unless
// both primers are located and face each other.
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
	case either(Mismatch) && !either(Absent): // the pair fails whatever the partner's unknown bases are
		f.status = Mismatch
	case either(NoData):
		f.status = NoData
	case face: // both primers are OK, so only the length bounds can rule the product out
		f.status = Length
	case f.located() == 2: // the sites face away from each other, so the record ends inside the amplicon
		f.status = NoData
	default:
		f.status = Absent
	}
}

// located returns how many of the two primers have been located.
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
		f := r.diagnose(pair)
		if cmp.Or(int(f.status-best.status), best.located()-f.located(), f.differences()-best.differences()) < 0 {
			best = f
		}
	}
	return best
}

// diagnose returns the finding for a pair without a product. It tries three approaches in turn: the places
// that the layout predicts; any site of one primer, with a search for the partner beside it; and two sites
// that face each other at any distance.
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
	if _, _, face := best.span(); !face && (best.located() < 2 || best.status == NoData) {
		if facing, found := r.facingSites(pair); found {
			return facing
		}
	}
	return best
}

// complete searches for a primer that is still missing beside its located partner, and then sets f.status.
// The parameter places is where the layout expects the two primers, or nil.
func (r *reporter) complete(f *finding, places *[2]place) {
	for side := range f.primers {
		own, partner := &f.primers[side], &f.primers[1-side]
		if own.isLocated || !partner.isLocated {
			continue
		}
		likely, possible := r.layout.placesBeside(f.pair, side, partner.Hit)
		if places != nil {
			likely = likely.reconciledWith(places[side], r.layout.circumference())
		}
		if *own = r.lookAt(2*f.pair+side, likely); own.status == Absent {
			*own = r.siteIn(2*f.pair+side, possible)
		}
	}
	f.conclude()
}

// startFromAnySite tries to improve the finding *best, for a pair that is not where the layout expects it, or
// that the layout cannot place. It takes the first few sites of each primer in turn, and searches for the
// partner beside each. If that locates nothing and searchesAll is set, it aligns each primer to the whole
// record.
func (r *reporter) startFromAnySite(best *finding, searchesAll bool) {
	const mostTried = 4
	start := func(side int, site primerFinding) {
		f := finding{pair: best.pair, strand: primerStrand(site.Strand, side)}
		if f.primers[side] = site; !site.isLocated || f.strand == scan.Minus && r.opts.PlusOnly {
			return
		}
		r.complete(&f, nil)
		if cmp.Or(best.located()-f.located(), int(f.status-best.status), f.differences()-best.differences()) < 0 {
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
	// Aligning every primer of a scheme to a chromosome would take hours, and in so many bases only a site
	// with very few differences beats chance. mostAligned bounds the bases times the pairs.
	const mostAligned = 1e8
	isAffordable := int64(len(r.sequence))*int64(len(r.pairs)) <= mostAligned
	whole := place{scan.Plus, 0, int64(len(r.sequence)), false}
	for side := 0; side < len(best.primers) && isAffordable; side++ {
		for _, whole.strand = range [...]scan.Strand{scan.Plus, scan.Minus} {
			start(side, r.siteIn(2*best.pair+side, whole))
		}
	}
	if best.located() == 0 && r.couldBeHidden(best.pair) {
		best.status, best.primers[forward].status, best.primers[reverse].status = NoData, NoData, NoData
	}
}

// couldBeHidden reports whether missing data could explain why a pair has neither a site nor a place in the
// record: the record is too short for any site, or has a gap that could hide one.
func (r *reporter) couldBeHidden(pair int) bool {
	n, shortest := len(r.sequence), min(len(r.pairs[pair].Forward), len(r.pairs[pair].Reverse))
	// If a scheme of more than fewAmplicons has no product at all, the record is taken to be from another
	// organism, unless at least half of it is unknown.
	const fewAmplicons = 3
	switch {
	case n < shortest:
		return true
	case r.layout.isAnotherChromosome(pair):
		return false
	case len(r.amplicons) > fewAmplicons &&
		!slices.ContainsFunc(r.products, func(p bestProduct) bool { return p.count > 0 }):
		return r.hasGap(&r.isMostlyUnknown, n)
	}
	return r.hasGap(&r.hasAnyGap, r.shortestPrimer)
}

// hasGap reports whether at least half of some stretch of the given length is unknown, anywhere in the record.
// The parameter known keeps the answer for the record's other pairs.
func (r *reporter) hasGap(known *answer, length int) bool {
	if !known.isKnown {
		*known = answer{true, r.finder.hasGap(0, int64(len(r.sequence)), length, (length+1)/2)}
	}
	return known.yes
}

// lookAt returns the site of a primer at or near a place. If there is no convincing site, and the place has
// unknown bases or lies beyond the record's end, the status is NoData.
func (r *reporter) lookAt(primer int, at place) primerFinding {
	// An insertion or a deletion can move a site, so the place is widened by this many bases if need be.
	// The narrow place is tried first, because a site in it can have more differences and still beat
	// chance.
	const usualShift = 40
	found := r.siteIn(primer, at)
	if !found.isLocated {
		found = r.siteIn(primer, at.widenedBy(usualShift))
	}
	length := len(r.primer(primer))
	// fewestUnknown is how many unknown bases within a primer's length explain a missing site. Fewer than a
	// quarter would have left the site recognisable. If the place is at most twice the primer's length, a
	// single one is enough.
	fewestUnknown := max(length/4, 1)
	if at.to-at.from <= int64(2*length) {
		fewestUnknown = 1
	}
	// A gap is a likelier cause than a site that only just beats chance. So a site near a gap is trusted
	// only if it would still beat chance in a place that is doubtFactor times as wide.
	const doubtFactor = 1000
	isDoubtful := !found.isLocated ||
		found.status == Mismatch &&
			!r.finder.isBetterThanChance(primer, found.Distance, found.Distance, doubtFactor*(at.to-at.from))
	if from, to := at.onPlusStrand(len(r.sequence)); isDoubtful && r.finder.hasGap(from, to, length, fewestUnknown) {
		return primerFinding{status: NoData}
	}
	return found
}

// siteIn returns a primer's best site in a place. It prefers a site that the options allow, from r.sites,
// and otherwise aligns the primer to the place.
func (r *reporter) siteIn(primer int, at place) primerFinding {
	from, to := at.onPlusStrand(len(r.sequence))
	strand, best := primerStrand(at.strand, primer%2), primerFinding{status: Absent}
	slack := int64(len(r.primer(primer))) // at least as far as siteFinder.find lets a site reach out of the place
	for _, site := range r.sites[primer] {
		for _, shift := range [...]int64{0, -r.layout.circumference(), r.layout.circumference()} {
			moved := site.MovedBy(shift)
			if site.Strand == strand && moved.Start >= from-slack && moved.End <= to+slack &&
				(!best.isLocated || site.Distance < best.Distance) {
				best = primerFinding{OK, true, moved}
			}
		}
	}
	if best.isLocated {
		return best
	}
	return r.finder.find(primer, strand, from, to)
}

// facingSites returns a finding with the status Length, if r.sites has sites of a pair's two primers that
// face each other. Of several such combinations, it takes the one that is nearest to the length bounds.
func (r *reporter) facingSites(pair int) (best finding, found bool) {
	shortest, longest := r.bounds(pair)
	var leastExcess int64
	for _, first := range r.sites[2*pair+forward] {
		for _, second := range r.sites[2*pair+reverse] {
			f := finding{pair, Length, first.Strand, [2]primerFinding{{OK, true, first}, {OK, true, second}}}
			if _, _, face := f.span(); !face { // on a circle they face each other across the origin
				right := &f.primers[map[scan.Strand]int{scan.Plus: reverse, scan.Minus: forward}[f.strand]]
				right.Hit = right.MovedBy(r.layout.circumference())
			}
			start, end, face := f.span()
			excess := max(end-start-longest, shortest-(end-start))
			if face && first.Strand != second.Strand && (f.strand == scan.Plus || !r.opts.PlusOnly) &&
				(!found || excess < leastExcess) {
				best, leastExcess, found = f, excess, true
			}
		}
	}
	return best, found
}
