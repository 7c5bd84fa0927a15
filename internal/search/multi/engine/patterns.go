package engine

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/words"
	"github.com/entromatch/entromatch/internal/strlist"
)

// Wildcards says at [p][t] whether the pattern byte p matches the text byte t.
type Wildcards [256][256]bool

// Config says what a hit is.
type Config struct {
	// IgnoreCase is for ASCII letters. FoldCase takes its place for Unicode's letters, in a set of literal patterns.
	IgnoreCase, FoldCase bool
	// Words drops hits that have a word character beside them. It is for a set of literal patterns.
	Words words.Rule
	// Wildcards, if set, says which text bytes each pattern byte matches.
	Wildcards *Wildcards
	// Mismatches is in how many places a hit may differ from its pattern.
	Mismatches int
	// Indels is how many of those may be insertions or deletions. Package align says which stretch
	// of the text is then the hit. If it is above 0, each pattern must be longer than Mismatches.
	Indels int
	// Exact, if set, says how many positions at the start and the end of a pattern may not differ.
	Exact func(pattern int) (head, tail int)
	// TextSize is about how many bytes will be searched in all, or 0 if that is not known. It only affects the plan.
	TextSize int64
	// IgnoreEntropy plans by length alone, to measure what entropy adds. The hits are the same.
	IgnoreEntropy bool
	// OnSteps, if set, is told the steps that each part of a search takes, so that a test can check its linear bound.
	OnSteps func(steps int64)
}

// Form returns the form in which patterns and texts are compared.
func (c *Config) Form() fold.Form {
	switch {
	case c.FoldCase:
		return fold.Unicode
	case c.IgnoreCase:
		return fold.ASCII
	}
	return fold.Unchanged
}

// DropsHits reports whether some occurrences are no hits, because of the characters beside them. The engines do not know which.
func (c *Config) DropsHits() bool { return c.Words != words.Anywhere }

// Meter calls OnSteps, if that is set.
func (c *Config) Meter(steps int64) {
	if c.OnSteps != nil {
		c.OnSteps(steps)
	}
}

// Patterns is a list in the Form of its Config. With FoldCase the engines are given a folded text, and compare it as it is.
type Patterns struct {
	Config
	list strlist.List
	// table is Matches for every two bytes, if there are indels.
	table *Wildcards
}

// NewPatterns keeps l, or a copy in another form. It does not change l.
func NewPatterns(l *strlist.List, c Config) Patterns {
	if c.FoldCase {
		// Ignoring the case of ASCII letters is quicker, and often finds the same hits.
		c.FoldCase = l.Any(fold.Needed)
		c.IgnoreCase = !c.FoldCase
	}
	if c.Words == words.Boundaries && l.Len() > 0 {
		if simplest := c.Words.SimplestFor(l.At(0)); !l.Any(func(p []byte) bool { return c.Words.SimplestFor(p) != simplest }) {
			c.Words = simplest
		}
	}
	if form := c.Form(); form != fold.Unchanged {
		l = l.Converted(form.Append)
	}
	if c.IgnoreCase && c.Wildcards != nil {
		folded := *c.Wildcards
		for want := range folded {
			copy(folded[want]['a':'z'+1], folded[want]['A':])
		}
		c.Wildcards = &folded
	}
	p := Patterns{Config: c, list: l.Padded()}
	if c.Indels > 0 {
		p.table = new(Wildcards)
		for want := range p.table {
			for b := range p.table[want] {
				p.table[want][b] = p.Matches(byte(want), byte(b))
			}
		}
	}
	return p
}

// Len returns the number of patterns.
func (p *Patterns) Len() int { return p.list.Len() }

// At returns a pattern, after which [strlist.Slack] bytes can be read.
func (p *Patterns) At(id uint32) []byte { return p.list.At(int(id)) }

// List returns all the patterns.
func (p *Patterns) List() *strlist.List { return &p.list }

// Source returns some literal patterns, to build an automaton from.
func (p *Patterns) Source(ids []uint32) automaton.Source {
	return automaton.Source{List: &p.list, IDs: ids, IgnoreCase: p.IgnoreCase, Words: p.Words}
}

// LongestOf returns the length of the longest of some patterns.
func (p *Patterns) LongestOf(ids []uint32) (longest int) {
	for _, id := range ids {
		longest = max(longest, len(p.At(id)))
	}
	return longest
}

// Fold returns a byte of text as the patterns would have it.
func (p *Patterns) Fold(b byte) byte {
	if p.IgnoreCase {
		return ascii.Upper(b)
	}
	return b
}

// Keep is the bits of a byte that count in any case.
func (p *Patterns) Keep() byte {
	if p.IgnoreCase {
		return ascii.WithoutCase
	}
	return 0xFF
}

// FoldWord is Fold for eight bytes.
func (p *Patterns) FoldWord(word uint64) uint64 {
	if p.IgnoreCase {
		return ascii.UpperWord(word)
	}
	return word
}

// Matches reports whether a pattern's byte matches a byte of text.
func (p *Patterns) Matches(want, b byte) bool {
	if p.Wildcards != nil {
		return p.Wildcards[want][b]
	}
	return want == p.Fold(b)
}

// Agreement returns how many bytes of a pattern without wildcards start window.
func (p *Patterns) Agreement(pattern, window []byte) int {
	i := 0
	for ; i < len(pattern) && i+8 <= len(window); i += 8 {
		if diff := p.FoldWord(kernel.Load64(window[i:])) ^ kernel.Load64(pattern[i:i+8]); diff != 0 {
			return min(i+bits.TrailingZeros64(diff)/8, len(pattern))
		}
	}
	for i < len(pattern) && i < len(window) && pattern[i] == p.Fold(window[i]) {
		i++
	}
	return min(i, len(pattern))
}

// SampleIndexes returns n ascending indexes from all over a list of the given length, which is at least n.
// The steps are uneven, so that kinds of pattern which take turns in the list are all met.
func SampleIndexes(length, n int) []uint32 {
	indexes := make([]uint32, n)
	for i := range indexes {
		from, to := int64(i)*int64(length)/int64(n), int64(i+1)*int64(length)/int64(n)
		indexes[i] = uint32(from + int64(uint32(i)*0x9E3779B1>>8)%(to-from))
	}
	return indexes
}

// sample takes the starts of patterns from all over the list, so that no one long
// pattern speaks for the rest.
func (p *Patterns) sample() (sample []byte) {
	const most, each = 2048, 32
	n := p.Len()
	for i := 0; i < n; i += n/most + 1 {
		pattern := p.At(uint32(i))
		sample = append(sample, pattern[:min(len(pattern), each)]...)
	}
	return sample
}
