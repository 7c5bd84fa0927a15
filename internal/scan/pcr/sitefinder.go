package pcr

import (
	"slices"
	"strconv"
	"sync"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// siteFinder aligns a primer to a part of a record by edit distance, ignoring the limits in the options. It
// is not safe for concurrent use.
type siteFinder struct {
	*PCR
	sequence []byte
	// patterns caches each primer's pattern for the plus and for the minus strand. An entry is nil until it
	// is needed.
	patterns [][2]*primerPattern

	// The remaining fields are scratch memory.
	aligner                    align.Aligner
	column                     []align.Word
	excerpt, copied, cigarText []byte
}

// primerPattern is a primer that has been prepared for alignment on one strand.
type primerPattern struct {
	// target is what the plus strand reads at a site.
	target []byte
	// The field ends finds the ends of likely alignments, so that the aligner runs only there.
	ends align.BitVector
	// The field chance is the result of chancesOf. Its length bounds the number of differences that are tried.
	chance []float64
	// exactCIGAR is the CIGAR of a site without differences.
	exactCIGAR string
}

// siteRules are the tables that say which bytes match. They are the same for every PCR, and the function
// rules builds them once.
type siteRules struct {
	// Under the field plain, an IUPAC code in the text is a difference. Under withCodes, it matches the bases
	// that it stands for.
	plain, withCodes *alphabet.Matching
	letters          *align.Letters // for plain
	// unknownMatches is plain's table, except that a byte of the text that is not a base matches
	// everything.
	unknownMatches [256][256]bool
}

var rules = sync.OnceValue(func() *siteRules {
	r := &siteRules{plain: alphabet.DNA.Matching(leniency(false)), withCodes: alphabet.DNA.Matching(leniency(true))}
	r.letters = align.NewLetters((*[256][256]bool)(r.plain.Table()), []byte(alphabet.Letters+"."))
	for want := range r.unknownMatches {
		for b := range r.unknownMatches[want] {
			r.unknownMatches[want][b] = r.plain.Table()[want][b] || !packed.IsBase(byte(b))
		}
	}
	return r
})

func (p *PCR) newSiteFinder() siteFinder {
	return siteFinder{PCR: p, patterns: make([][2]*primerPattern, p.primers.Len())}
}

// pattern returns a primer's pattern for a strand, and builds it on first use.
func (f *siteFinder) pattern(primer int, strand scan.Strand) *primerPattern {
	own := &f.patterns[primer][0]
	if strand == scan.Minus {
		own = &f.patterns[primer][1]
	}
	if *own == nil {
		target := rules().plain.AppendTarget(nil, f.primer(primer), strand)
		*own = &primerPattern{
			target, rules().letters.NewBitVector(target), chancesOf(target), strconv.Itoa(len(target)) + "=",
		}
	}
	return *own
}

// text returns the stretch [from, to) of the record, in the form that targets are compared with. The
// stretch wraps around a circular record, and is padded with N beyond the ends of a linear one. The result
// is valid until the next call.
func (f *siteFinder) text(from, to int64) []byte {
	n := int64(len(f.sequence))
	if from >= 0 && to <= n {
		return rules().plain.Text(f.sequence[from:to], &f.copied)
	}
	f.excerpt = f.excerpt[:0]
	for at := from; at < to; at++ {
		switch {
		case at >= 0 && at < n:
			f.excerpt = append(f.excerpt, f.sequence[at])
		case f.opts.Circular && n > 0:
			f.excerpt = append(f.excerpt, f.sequence[(at%n+n)%n])
		default:
			f.excerpt = append(f.excerpt, 'N')
		}
	}
	return rules().plain.Text(f.excerpt, &f.copied)
}

// clip limits [from, to) to what is worth searching for a primer of the given length. That is one full
// circle of a circular record plus that length, or a linear record plus that length at each end.
func (f *siteFinder) clip(from, to int64, length int) (_, _ int64) {
	n := int64(len(f.sequence))
	if f.opts.Circular {
		return from, min(to, from+n+int64(length))
	}
	return min(max(from, -int64(length)), n), max(min(to, n+int64(length)), 0)
}

// hasGap reports whether some window of the given length within [from, to) has at least minUnknown unknown
// bases. Any byte that is not a base is unknown, and so is any position beyond the ends of a linear record.
func (f *siteFinder) hasGap(from, to int64, length, minUnknown int) bool {
	if !f.opts.Circular && (to <= 0 || from >= int64(len(f.sequence))) {
		return true
	}
	text, unknown := f.text(f.clip(from, to, length)), 0
	for i, b := range text {
		if !packed.IsBase(b) {
			unknown++
		}
		if i >= length && !packed.IsBase(text[i-length]) {
			unknown--
		}
		if unknown >= minUnknown {
			return true
		}
	}
	return false
}

// find returns a primer's best site on a strand, within [from, to) of the plus strand. The best site has
// the fewest differences, and then the fewest indels. If no site is better than chance, the status is
// Absent.
func (f *siteFinder) find(primer int, strand scan.Strand, from, to int64) primerFinding {
	p := f.pattern(primer, strand)
	m := len(p.target)
	from, to = f.clip(from, to, m)
	// The variable most becomes the greatest number of substitutions with which a site still beats chance.
	positions, most := max(to-from-int64(m)+1, 1), 0
	for f.isBetterThanChance(primer, most+1, 0, positions) {
		most++
	}
	if most == 0 || from >= to {
		return primerFinding{status: Absent}
	}
	from -= int64(most) // a site with indels may reach out of the stretch
	text, pattern := f.text(from, to+int64(most)), align.NewPattern(p.target, 0, 0)
	best := align.Hit{Differences: most + 1}
	f.aligner.Rules = align.Rules{Matches: (*[256][256]bool)(rules().plain.Table()), Differences: most, Indels: most}
	bestIndels, alignedUpTo := 0, 0
	f.column = p.ends.Ends(text, most, f.column, func(end int) bool {
		// One call of the aligner covers the possible starts for this end and for the next few. The starts
		// before alignedUpTo have been covered already. This end's starts lie in [end-m-most, end-m+most], and
		// the call goes 2*most further.
		first, last := max(end-m-most, alignedUpTo), end-m+3*most
		if end-m+most < alignedUpTo {
			return true
		}
		var hits []align.Hit
		f.aligner.Hits(pattern, text, first, last+1, first-most, last+most, func(h align.Hit) {
			hits = append(hits, h)
		})
		for _, h := range hits {
			_, indels, _ := f.aligner.Cost(pattern, text[h.Start:][:h.Length])
			isBetter := h.Differences < best.Differences || h.Differences == best.Differences && indels < bestIndels
			if isBetter && f.isBetterThanChance(primer, h.Differences, indels, positions) {
				best, bestIndels = h, indels
			}
		}
		alignedUpTo = last + 1
		return best.Differences > 0
	})
	if best.Differences > most {
		return primerFinding{status: Absent}
	}
	site := scan.Hit{
		Pattern: primer, Strand: strand,
		Start: from + int64(best.Start), End: from + int64(best.Start+best.Length), Distance: best.Differences,
	}
	status := f.judge(&site, bestIndels)
	return primerFinding{status, true, site}
}

// judge returns the status of a site that find has aligned with the given number of indels. It aligns the
// primer again within the limits of the options, and lets every unknown base match.
//
// If that fails, the status is Mismatch, and site.Distance is set to the differences at known bases.
// If it succeeds over an unknown base, the status is NoData.
// Otherwise the status is OK, and site is set to the new alignment. That happens only in a repeat, where
// the reporter has not kept all the sites.
func (f *siteFinder) judge(site *scan.Hit, indels int) Status {
	target, slack := f.pattern(site.Pattern, site.Strand).target, indels+f.opts.Indels
	from := site.Start - int64(slack)
	text := f.text(from, site.Start+int64(len(target)+slack+f.opts.Indels))
	head, tail := f.opts.ExactEnds(site.Strand)
	f.aligner.Rules = align.Rules{
		Matches: &rules().unknownMatches, Differences: f.opts.Mismatches, Indels: f.opts.Indels,
	}
	for start := 0; start <= 2*slack; start++ {
		allowed, found := f.aligner.BestFrom(align.NewPattern(target, head, tail), text, start)
		switch {
		case !found: // try the next start
		case slices.ContainsFunc(text[start:][:allowed.Length], func(b byte) bool { return !packed.IsBase(b) }):
			return NoData
		default:
			site.Start, site.End = from+int64(start), from+int64(start+allowed.Length)
			site.Distance = allowed.Differences
			return OK
		}
	}
	// An unknown base is no evidence of a difference.
	f.aligner.Differences, f.aligner.Indels = site.Distance, site.Distance
	site.Distance, _ = f.aligner.Distance(align.NewPattern(target, 0, 0), f.text(site.Start, site.End))
	return Mismatch
}

// cigar returns the alignment of a site as a CIGAR string, along the plus strand.
func (f *siteFinder) cigar(site *primerFinding) string {
	if site.Distance == 0 {
		return f.pattern(site.Pattern, site.Strand).exactCIGAR
	}
	target, matches := f.pattern(site.Pattern, site.Strand).target, &rules().unknownMatches
	pattern, indels := align.NewPattern(target, 0, 0), site.Distance
	if site.status == OK { // align it by the same rules as the search did
		head, tail := f.opts.ExactEnds(site.Strand)
		pattern, indels = align.NewPattern(target, head, tail), min(indels, f.opts.Indels)
		if matches = (*[256][256]bool)(rules().plain.Table()); f.opts.AmbiguousText {
			matches = (*[256][256]bool)(rules().withCodes.Table())
		}
	}
	f.aligner.Rules = align.Rules{Matches: matches, Differences: site.Distance, Indels: indels}
	f.cigarText = f.aligner.AppendCIGAR(f.cigarText[:0], pattern, f.text(site.Start, site.End))
	return string(f.cigarText)
}
