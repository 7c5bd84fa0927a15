package engine

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// Alphabet is what planning knows about the bytes of the patterns.
type Alphabet struct {
	// Matched lists the text bytes that each of them matches. One is Wild if that is not just itself.
	Matched [256][]byte
	Wild    [256]bool
	AnyWild bool
	All     []byte // every byte
	// Codes has, for each of them, a bit for the two-bit code of each base that it matches. Stray has the text
	// bytes that match although their code does not, as N matches A in an ambiguous text. Seeds would miss those.
	Codes [256]uint8
	Stray kernel.ByteSet
	// Size is how many letters there seem to be: each byte that is tested lets one window in so many pass.
	Size float64
	// Nucleotides says that the patterns are mostly bases, which their two-bit codes tell apart.
	Nucleotides bool

	chances [2*kernel.MaxGram + 1]float64
}

// realVariety allows for real text, which is a little less varied than its entropy says.
const realVariety = 0.9

// NewAlphabet judges by a sample of the patterns.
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
		sample = slices.DeleteFunc(sample, func(b byte) bool { return a.Wild[b] && a.Codes[b]&(a.Codes[b]-1) != 0 })
	}
	a.judge(sample)
	return a
}

// judge sets the statistics from a sample that has no wildcards.
func (a *Alphabet) judge(sample []byte) {
	a.Size = min(max(realVariety*math.Exp2(entropy.Shannon(sample)), 2), 14)
	var counts [256]int
	for _, b := range sample {
		counts[b]++
	}
	bases, residues := 0, 0
	for b, count := range counts {
		if count > 0 && isBase(byte(b)) {
			bases += count
		}
	}
	for _, b := range []byte("ACDEFGHIKLMNPQRSTVWY") {
		residues += counts[b]
	}
	isProtein := len(sample) >= fewestResidues && 100*residues >= 99*len(sample)
	a.Nucleotides = 10*bases >= 9*len(sample)

	// In prose, three letters go a long way to foretell the next. In a protein they do not.
	const leading = 3
	sizeAfter := 4.0
	if isProtein && a.Size > 10 {
		a.Size, sizeAfter = proteinSize, proteinSize
	}
	size := a.Size
	// A genome that is as rich in A and T as Plasmodium's is also full of short runs of them.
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

// Two residues of real proteins agree once in proteinSize times. Words lack B, O and U only by chance, if
// they have fewer letters than fewestResidues.
const proteinSize, fewestResidues = 16, 40

func isBase(b byte) bool {
	upper := ascii.Upper(b)
	return upper == "ACTG"[packed.Code(b)] || upper == 'U'
}

// AnyCode is the Codes of a byte that matches every base.
const AnyCode = 0b1111

func (a *Alphabet) addCodes(want byte) {
	for _, b := range a.Matched[want] {
		if !a.Wild[want] || isBase(b) {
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

// Small reports whether there are as few letters as in DNA.
func (a *Alphabet) Small() bool { return a.Size < 5 }

// Chance is that of a window agreeing with a pattern in its first n bytes.
func (a *Alphabet) Chance(n int) float64 { return a.chances[min(n, len(a.chances)-1)] }

// Agreement is the chance that a byte of a pattern agrees with one of a random text.
func (a *Alphabet) Agreement() float64 { return realVariety / a.Size }
