package scan

import (
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/search/pool"
)

// Distance returns in how many places h differs from its pattern where it lies in sequence, or -1 if h does
// not fit the sequence and the patterns. It guesses the alphabet as Hits does, and tries the others if h is no hit in that.
func (l *Locator) Distance(sequence []byte, h Hit) int {
	c := spareComparisons.Get()
	defer c.release()
	return l.compareIn(sequence, h, c)
}

// AppendCIGAR appends the alignment that has that distance, along the plus strand, or nothing if h does not fit.
func (l *Locator) AppendCIGAR(dst, sequence []byte, h Hit) []byte {
	c := spareComparisons.Get()
	defer c.release()
	if l.compareIn(sequence, h, c) < 0 {
		return dst
	}
	return c.appendCIGAR(dst)
}

// AppendMatchCIGAR is AppendCIGAR for a hit in a stream.
func (l *Locator) AppendMatchCIGAR(dst []byte, m *Match) []byte {
	c := spareComparisons.Get()
	defer c.release()
	l.compare(m.Text, m.Hit, m.alphabet, c)
	return c.appendCIGAR(dst)
}

func (l *Locator) compareIn(sequence []byte, h Hit, c *comparison) (distance int) {
	n := int64(len(sequence))
	reach := n
	if l.opts.Circular {
		reach = 2 * n
	}
	if h.Pattern < 0 || h.Pattern >= l.patterns.Len() || h.Strand != Plus && h.Strand != Minus ||
		h.Start < 0 || h.Start >= n || h.End > reach || h.End <= h.Start {
		return -1
	}
	if excess := h.End - h.Start - int64(len(l.patterns.At(h.Pattern))); max(excess, -excess) > int64(l.opts.Indels) {
		return -1
	}
	stretch, best := aroundOrigin(sequence, int(h.Start), int(h.End)), l.alphabetOf(sequence, 0)
	if distance = l.compare(stretch, h, best, c); distance <= l.opts.Mismatches || l.opts.Alphabet != Auto {
		return distance
	}
	if best == Protein && h.Strand == Minus {
		best = DNA
	}
	for other := DNA; other <= RNA || other == Protein && h.Strand == Plus; other++ {
		if l.compare(stretch, h, other, c) < l.compare(stretch, h, best, c) {
			best = other
		}
	}
	return l.compare(stretch, h, best, c)
}

// comparison is a pattern, as it reads along the plus strand, and the stretch that it was last compared with.
type comparison struct {
	aligner         align.Aligner
	target, stretch []byte
	pattern         align.Pattern
	distance        int
}

var spareComparisons pool.Pool[comparison]

func (c *comparison) release() {
	c.aligner.Release()
	c.stretch = nil
	spareComparisons.Put(c)
}

// compare takes a stretch whose length is within the indels of the pattern's. If it is no
// hit, it may differ anywhere and as often as it does.
func (l *Locator) compare(stretch []byte, h Hit, alphabet Alphabet, c *comparison) (distance int) {
	r := l.rules[alphabet]()
	c.target, c.stretch = r.appendTarget(c.target[:0], l.patterns.At(h.Pattern), h.Strand), stretch
	head, tail := l.opts.exactEnds(h.Strand)
	c.aligner.Rules = align.Rules{Matches: &r.matches, Differences: l.opts.Mismatches, Indels: l.opts.Indels}
	c.pattern = align.NewPattern(c.target, head, tail)
	var isWithin bool
	if c.distance, isWithin = c.aligner.Distance(c.pattern, stretch); !isWithin {
		c.aligner.Differences, c.pattern = max(len(c.target), len(stretch)), align.NewPattern(c.target, 0, 0)
		c.distance, _ = c.aligner.Distance(c.pattern, stretch)
	}
	return c.distance
}

func (c *comparison) appendCIGAR(dst []byte) []byte {
	c.aligner.Differences, c.aligner.Indels = c.distance, min(c.aligner.Indels, c.distance) // narrows the band
	return c.aligner.AppendCIGAR(dst, c.pattern, c.stretch)
}

// rules compare the plus strand with a pattern as it was given.
type rules struct {
	// A pattern's letter counts as plus has it, or on the minus strand as minus has it.
	plus, minus [256]byte
	// matches takes such a letter, and a byte of the text.
	matches [256][256]bool
}

func newRules(alphabet Alphabet, opts *Options) *rules {
	r := new(rules)
	uAsT, pairing := pairingOf(alphabet, opts)
	for b := range r.plus {
		letter := []byte{byte(b)}
		if opts.IgnoreCase {
			letter[0] = ascii.Upper(letter[0])
		}
		if uAsT {
			replaceU(letter)
		}
		r.plus[b] = letter[0]
		r.minus[b] = appendMinusTarget(nil, letter, pairing)[0]
		r.matches[letter[0]][b] = true
	}
	if opts.Degenerate {
		for want, matched := range wildcardsOf(alphabet, opts.AmbiguousText) {
			for b, letter := range r.plus {
				r.matches[want][b] = matched[letter]
			}
		}
	}
	return r
}

func (r *rules) appendTarget(dst, pattern []byte, strand Strand) []byte {
	for i, letter := range pattern {
		if strand == Minus {
			dst = append(dst, r.minus[pattern[len(pattern)-1-i]])
		} else {
			dst = append(dst, r.plus[letter])
		}
	}
	return dst
}
