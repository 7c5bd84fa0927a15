package multi

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/strlist"
)

// Wildcards says at [p][t] whether the pattern byte p matches the text byte t.
type Wildcards [256][256]bool

// patterns is a list, in upper case if case is ignored.
type patterns struct {
	Config
	strlist.List
}

func newPatterns(l *strlist.List, c Config) patterns {
	if c.IgnoreCase {
		ascii.AppendUpper(l.Joined()[:0], l.Joined())
	}
	if c.IgnoreCase && c.Wildcards != nil {
		folded := *c.Wildcards
		for want := range folded {
			copy(folded[want]['a':'z'+1], folded[want]['A':])
		}
		c.Wildcards = &folded
	}
	return patterns{c, l.Padded()}
}

func (p *patterns) at(id uint32) []byte { return p.At(int(id)) }

func (p *patterns) fold(b byte) byte {
	if p.IgnoreCase {
		return ascii.Upper(b)
	}
	return b
}

// keep is the bits of a byte that count in any case.
func (p *patterns) keep() byte {
	if p.IgnoreCase {
		return ascii.WithoutCase
	}
	return 0xFF
}

func (p *patterns) foldWord(word uint64) uint64 {
	if p.IgnoreCase {
		return ascii.UpperWord(word)
	}
	return word
}

// matches reports whether a pattern's byte matches a byte of text.
func (p *patterns) matches(want, b byte) bool {
	if p.Wildcards != nil {
		return p.Wildcards[want][b]
	}
	return want == p.fold(b)
}

// agreement returns how many bytes of a pattern without wildcards start window.
func (p *patterns) agreement(pattern, window []byte) int {
	i := 0
	for ; i < len(pattern) && i+8 <= len(window); i += 8 {
		if diff := p.foldWord(kernel.Load64(window[i:])) ^ kernel.Load64(pattern[i:i+8]); diff != 0 {
			return min(i+bits.TrailingZeros64(diff)/8, len(pattern))
		}
	}
	for i < len(pattern) && i < len(window) && pattern[i] == p.fold(window[i]) {
		i++
	}
	return min(i, len(pattern))
}

// sample takes the starts of patterns from all over the list, so that no one long
// pattern speaks for the rest.
func (p *patterns) sample() (sample []byte) {
	const most, each = 2048, 32
	n := p.Len()
	for i := 0; i < n; i += n/most + 1 {
		pattern := p.at(uint32(i))
		sample = append(sample, pattern[:min(len(pattern), each)]...)
	}
	return sample
}
