package locate

import (
	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// Distance returns the number of differences between h's pattern and the stretch of sequence that h covers.
// It returns -1 if h is not a possible hit: if its pattern, strand, bounds or length are out of range.
// Distance guesses the alphabet as Hits does, and tries the other alphabets if h is no hit in the guessed
// one.
func (l *Locator) Distance(sequence []byte, h scan.Hit) int {
	c := spareComparisons.Get()
	defer c.release()
	return l.compareIn(sequence, h, c)
}

// AppendCIGAR appends the alignment that [Locator.Distance] measures, as a CIGAR string along the plus
// strand. It appends nothing if h is not a possible hit.
func (l *Locator) AppendCIGAR(dst, sequence []byte, h scan.Hit) []byte {
	c := spareComparisons.Get()
	defer c.release()
	if l.compareIn(sequence, h, c) < 0 {
		return dst
	}
	return c.appendCIGAR(dst)
}

// AppendCIGAR is [Locator.AppendCIGAR] for a hit in a stream.
func (m *Match) AppendCIGAR(dst []byte) []byte {
	c := spareComparisons.Get()
	defer c.release()
	m.session.compare(m.Text, m.Hit, m.session.finder.alphabet, c)
	return c.appendCIGAR(dst)
}

// Bulges returns how many of the differences in a guide's hit are bulges, or -1 if h is not a possible hit.
// A bulge is an insertion or a deletion.
func (l *Locator) Bulges(sequence []byte, h scan.Hit) int {
	c := spareComparisons.Get()
	defer c.release()
	if l.compareIn(sequence, h, c) < 0 {
		return -1
	}
	return min(c.indels, l.opts.Bulges)
}

// Bulges is [Locator.Bulges] for a hit in a stream.
func (m *Match) Bulges() int {
	if m.Distance == 0 || m.session.opts.Bulges == 0 {
		return 0
	}
	c := spareComparisons.Get()
	defer c.release()
	m.session.compare(m.Text, m.Hit, m.session.finder.alphabet, c)
	return c.indels
}

// compareIn implements Distance, and leaves the alignment's details in c.
func (l *Locator) compareIn(sequence []byte, h scan.Hit, c *comparison) (distance int) {
	n := int64(len(sequence))
	reach := n
	if l.opts.Circular {
		reach = 2 * n
	}
	if h.Pattern < 0 || h.Pattern >= l.patterns.Len() || h.Strand != scan.Plus && h.Strand != scan.Minus ||
		h.Start < 0 || h.Start >= n || h.End > reach || h.End <= h.Start {
		return -1
	}
	excess := h.End - h.Start - int64(len(l.patterns.At(h.Pattern))+l.opts.PAMLength())
	if max(excess, -excess) > int64(l.opts.Indels+l.opts.Bulges) {
		return -1
	}
	stretch, best := aroundOrigin(sequence, int(h.Start), int(h.End)), l.alphabetOf(sequence)
	distance = l.compare(stretch, h, best, c)
	if distance <= l.opts.Mismatches+l.opts.Bulges || l.opts.Alphabet != alphabet.Auto {
		return distance
	}
	if best == alphabet.Protein && h.Strand == scan.Minus {
		best = alphabet.DNA
	}
	for other := alphabet.DNA; other <= alphabet.RNA || other == alphabet.Protein && h.Strand == scan.Plus; other++ {
		if l.compare(stretch, h, other, c) < l.compare(stretch, h, best, c) {
			best = other
		}
	}
	return l.compare(stretch, h, best, c)
}

// comparison holds the latest alignment of a target with a stretch of text, and the scratch memory for it.
type comparison struct {
	aligner          align.Aligner
	target, stretch  []byte
	copied           []byte // the memory of c.stretch, if U had to become T
	pattern          align.Pattern
	distance, indels int
}

var spareComparisons pool.Pool[comparison]

// release returns c to the pool, without its references to the caller's text.
func (c *comparison) release() {
	c.aligner.Release()
	c.stretch = nil
	spareComparisons.Put(c)
}

// compare aligns h's pattern with the whole stretch in the alphabet a, and returns the number of differences.
// The lengths of the two must not differ by more than the indels that are allowed.
func (l *Locator) compare(stretch []byte, h scan.Hit, a alphabet.Alphabet, c *comparison) (distance int) {
	if l.opts.PAM != "" {
		rules := l.siteRules[a]()
		c.stretch, c.aligner.Rules = stretch, rules.Rules
		pamOffset := max(len(stretch)-l.opts.PAMLength(), 0)
		if rules.pamLeads(h.Strand) {
			pamOffset = 0
		}
		c.pattern = rules.patternFor(h.Pattern, h.Strand, rules.nearestPAM(stretch[pamOffset:], h.Strand), &c.target)
		return c.align()
	}
	m := l.matchings[a]()
	c.target, c.stretch = m.AppendTarget(c.target[:0], l.patterns.At(h.Pattern), h.Strand), m.Text(stretch, &c.copied)
	head, tail := l.opts.ExactEnds(h.Strand)
	c.aligner.Rules = align.Rules{
		Matches: (*[256][256]bool)(m.Table()), Differences: l.opts.Mismatches, Indels: l.opts.Indels,
	}
	c.pattern = align.NewPattern(c.target, head, tail)
	return c.align()
}

// align sets c.distance and c.indels, and returns the distance. If the stretch is no hit, it is aligned
// again without the limit on mismatches and without exact ends, to get its true distance.
func (c *comparison) align() (distance int) {
	var isWithin bool
	if c.distance, c.indels, isWithin = c.aligner.Cost(c.pattern, c.stretch); !isWithin {
		c.aligner.Differences, c.aligner.Apart = max(len(c.target), len(c.stretch)), false
		c.pattern = align.NewPattern(c.target, 0, 0)
		c.distance, c.indels, _ = c.aligner.Cost(c.pattern, c.stretch)
	}
	return c.distance
}

// appendCIGAR appends the CIGAR string of the alignment that align has just measured.
func (c *comparison) appendCIGAR(dst []byte) []byte {
	c.aligner.Differences, c.aligner.Indels = c.distance, min(c.aligner.Indels, c.distance) // narrows the band
	// With Apart, as for a guide, substitutions and indels have separate limits.
	if c.aligner.Apart {
		c.aligner.Indels = c.indels // so that the rest of Differences is exactly the number of substitutions
	}
	return c.aligner.AppendCIGAR(dst, c.pattern, c.stretch)
}
