package engine

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// Alphabet describes the bytes that occur in the patterns: what each matches, and how selective a byte is.
type Alphabet struct {
	// Matched lists, for each byte that occurs in a pattern, the text bytes that it matches.
	Matched [256][]byte
	// Wild marks the pattern bytes that do not simply match themselves, in either case if case is ignored.
	// AnyWild says that there is such a byte.
	Wild    [256]bool
	AnyWild bool
	All     []byte // all 256 byte values
	// Codes has a set of bases for each pattern byte: bit c is set if the byte matches the base whose 2-bit
	// code, as [packed.Code] gives it, is c.
	Codes [256]uint8
	// Stray holds the text bytes that match some pattern byte although their own 2-bit code is not among its
	// Codes. An example is an N in an ambiguous text, which matches A. A search by seeds would miss such
	// hits.
	Stray kernel.ByteSet
	// Size is the effective number of letters: testing one byte lets about one window in Size pass. It is
	// kept between 2 and 14, except that a protein gets proteinSize.
	Size float64
	// Nucleotides says that at least 90% of the sampled pattern bytes are bases, which 2-bit codes can tell
	// apart.
	Nucleotides bool
	// Multibyte says that much of the sample is UTF-8 beyond ASCII, as with Cyrillic or Chinese words. The first
	// bytes of such characters are nearly all the same, so a test of a single byte may rule out little.
	Multibyte bool

	chances [2*kernel.MaxGram + 1]float64 // the results of Chance
}

// realVariety scales the alphabet's size down, because real text is a little less varied than its entropy says.
const realVariety = 0.9

// NewAlphabet returns the alphabet of the patterns. Its statistics come from a sample of them.
func NewAlphabet(p *Patterns) *Alphabet {
	a := &Alphabet{All: make([]byte, 256)}
	for b := range a.All {
		a.All[b] = byte(b)
	}
	used := p.list.Joined()
	var seen [256]bool
	for _, b := range used {
		seen[b] = true
	}
	for _, want := range a.All {
		if !seen[want] {
			continue
		}
		candidates := a.All
		if p.Wildcards == nil { // only the same letter can match
			candidates = []byte{min(want, want^0x20), max(want, want^0x20)}
		}
		for _, b := range candidates {
			matches := p.Matches(want, b)
			if matches {
				a.Matched[want] = append(a.Matched[want], b)
			}
			a.Wild[want] = a.Wild[want] || matches != (p.Fold(b) == want)
		}
		a.AnyWild = a.AnyWild || a.Wild[want]
		a.addCodes(want)
	}
	sample := p.sample()
	if a.AnyWild {
		// Leave out the wildcards that stand for more than one base.
		sample = slices.DeleteFunc(sample, func(b byte) bool { return a.Wild[b] && a.Codes[b]&(a.Codes[b]-1) != 0 })
	}
	a.setStatistics(sample)
	return a
}

// setStatistics sets Size, Nucleotides, Multibyte and chances from a sample of pattern bytes without wildcards.
func (a *Alphabet) setStatistics(sample []byte) {
	a.Size = min(max(realVariety*math.Exp2(entropy.Shannon(sample)), 2), 14)
	var counts [256]int
	for _, b := range sample {
		counts[b]++
	}
	bases, residues := 0, 0
	for b, count := range counts {
		if count > 0 && packed.IsBase(byte(b)) {
			bases += count
		}
	}
	for _, b := range []byte("ACDEFGHIKLMNPQRSTVWY") {
		residues += counts[b]
	}
	isProtein := len(sample) >= fewestResidues && 100*residues >= 99*len(sample)
	a.Nucleotides = 10*bases >= 9*len(sample)
	a.Multibyte = 5*utf8.RuneCount(sample) < 4*len(sample)

	// In prose, three letters largely predict the next, so each later byte is less selective: it counts as
	// one of at most sizeAfter letters. That does not hold in a protein.
	const leading = 3
	sizeAfter := 4.0
	if isProtein && a.Size > 10 {
		a.Size, sizeAfter = proteinSize, proteinSize
	}
	size := a.Size
	// A genome that is as rich in A and T as Plasmodium's is also full of short runs of them. Its bases are
	// thus even less selective than their entropy says.
	const skewedSize, evenness = 3.2, 0.85
	if a.Nucleotides && size < skewedSize {
		size *= evenness
	}
	a.chances[0] = 1
	for n := 1; n < len(a.chances); n++ {
		if n > leading {
			size = min(size, sizeAfter)
		}
		a.chances[n] = a.chances[n-1] / size
	}
}

// Two residues of real proteins agree once in proteinSize times. A sample is taken for protein only if it has
// at least fewestResidues letters, since a few ordinary words may lack B, O and U by chance.
const proteinSize, fewestResidues = 16, 40

// AnyCode is the value in [Alphabet.Codes] of a byte that matches every base.
const AnyCode = 0b1111

// addCodes sets a.Codes[want], and adds to Stray the text bytes that match want but are not covered by that set.
func (a *Alphabet) addCodes(want byte) {
	for _, b := range a.Matched[want] {
		if !a.Wild[want] || packed.IsBase(b) {
			a.Codes[want] |= 1 << packed.Code(b)
		}
	}
	if a.Codes[want] == 0 {
		a.Codes[want] = AnyCode
	}
	for _, b := range a.Matched[want] {
		if a.Codes[want]>>packed.Code(b)&1 == 0 {
			a.Stray.Add(b)
		}
	}
}

// HasWildcard reports whether any byte of pattern is Wild.
func (a *Alphabet) HasWildcard(pattern []byte) bool {
	if !a.AnyWild {
		return false
	}
	for _, b := range pattern {
		if a.Wild[b] {
			return true
		}
	}
	return false
}

// Small reports whether the alphabet has about as few letters as DNA.
func (a *Alphabet) Small() bool { return a.Size < 5 }

// Chance returns the probability that a window matches the first n bytes of a pattern by chance. It
// stops falling once n reaches twice [kernel.MaxGram].
func (a *Alphabet) Chance(n int) float64 { return a.chances[min(n, len(a.chances)-1)] }

// Agreement returns the probability that one byte of a pattern matches one byte of a random text.
func (a *Alphabet) Agreement() float64 { return realVariety / a.Size }
