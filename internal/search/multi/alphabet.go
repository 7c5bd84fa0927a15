package multi

import (
	"math"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// alphabet is what planning knows about the bytes of the patterns.
type alphabet struct {
	// matched lists the text bytes that each of them matches.
	matched [256][]byte
	wild    [256]bool
	all     []byte
	// codes has a bit for the two-bit code of each base that one of them matches. Some
	// also match bytes with other codes, as A does N in an ambiguous text: those are stray.
	codes [256]uint8
	stray kernel.ByteSet
	// size is how many times fewer windows pass for each byte tested.
	size float64
}

func newAlphabet(p *patterns) *alphabet {
	a := &alphabet{all: make([]byte, 256)}
	for b := range a.all {
		a.all[b] = byte(b)
	}
	used := p.Joined()
	var seen [256]bool
	for _, b := range used {
		seen[b] = true
	}
	for _, want := range a.all {
		if !seen[want] {
			continue
		}
		for _, b := range a.all {
			matches := p.matches(want, b)
			if matches {
				a.matched[want] = append(a.matched[want], b)
			}
			a.wild[want] = a.wild[want] || matches != (p.fold(b) == want)
		}
		a.addCodes(want)
	}
	isWild := func(b byte) bool { return a.wild[b] && a.codes[b]&(a.codes[b]-1) != 0 }
	// Real text is a little less varied than its entropy says.
	a.size = min(max(0.9*math.Exp2(entropy.Shannon(slices.DeleteFunc(p.sample(), isWild))), 2), 14)
	return a
}

const anyCode = 0b1111

func (a *alphabet) addCodes(want byte) {
	for _, b := range a.matched[want] {
		if !a.wild[want] || strings.IndexByte("ACGTU", ascii.Upper(b)) >= 0 {
			a.codes[want] |= 1 << packed.Code(b)
		}
	}
	if a.codes[want] == 0 {
		a.codes[want] = anyCode
	}
	for _, b := range a.matched[want] {
		if a.codes[want]>>packed.Code(b)&1 == 0 {
			a.stray.Add(b)
		}
	}
}

func (a *alphabet) hasWildcard(pattern []byte) bool {
	for _, b := range pattern {
		if a.wild[b] {
			return true
		}
	}
	return false
}

// small reports whether two patterns in one bucket would let too much pass.
func (a *alphabet) small() bool { return a.size < 5 }

// chance is that of a window agreeing with a pattern in its first n bytes. In
// prose, three letters go a long way to foretell the next.
func (a *alphabet) chance(n int) float64 {
	const leading, sizeAfter = 3, 4
	return math.Pow(a.size, -float64(min(n, leading))) * math.Pow(min(a.size, sizeAfter), -float64(max(n-leading, 0)))
}

// mixedChance is that of each pair of a window being found at its place in one or
// another of n patterns of the given length.
func (a *alphabet) mixedChance(length int, n float64) float64 {
	return math.Pow(1-math.Exp(-n*a.chance(2)), float64(max(length-1, 1)))
}
