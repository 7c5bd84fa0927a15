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
	// IgnoreCase ignores the case of ASCII letters. FoldCase ignores the case of all Unicode letters instead,
	// and is only for a set of literal patterns.
	IgnoreCase, FoldCase bool
	// Words is the rule for dropping hits that have a word character beside them. It is only for a set of
	// literal patterns.
	Words words.Rule
	// Wildcards, if set, says which text bytes each pattern byte matches.
	Wildcards *Wildcards
	// Mismatches is the number of places in which a hit may differ from its pattern, indels included.
	Mismatches int
	// Indels is how many of those differences may be insertions or deletions. Package align defines which
	// stretch of the text is then the hit. If Indels is above 0, each pattern must be longer than Mismatches.
	Indels int
	// Exact, if set, returns how many positions at the start and at the end of a pattern must match exactly.
	Exact func(pattern int) (head, tail int)
	// TextSize is about how many bytes will be searched in all, or 0 if that is unknown. It affects only the
	// plan.
	TextSize int64
	// IgnoreEntropy makes the planner group patterns by length alone, so that the gain from using entropy can
	// be measured. The hits are the same.
	IgnoreEntropy bool
	// OnSteps, if set, is called with the number of steps that each part of a search takes, so that a test
	// can check the linear bound. See [Budget] for the unit.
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

// DropsHits reports whether the Words rule rejects some occurrences because of the characters beside them.
// The engines do not apply the rule, so their caller has to filter the hits.
func (c *Config) DropsHits() bool { return c.Words != words.Anywhere }

// Meter calls OnSteps, if that is set.
func (c *Config) Meter(steps int64) {
	if c.OnSteps != nil {
		c.OnSteps(steps)
	}
}

// Patterns is the patterns of a set, converted to the Form of their Config. With FoldCase the caller folds
// the text too, and the engines compare it byte for byte.
type Patterns struct {
	Config
	list strlist.List
	// table holds the result of Matches for every pair of bytes. It is nil unless indels are allowed.
	table *Wildcards
}

// NewPatterns returns the patterns of l, prepared for searching under c. The result may share the memory of
// l, but does not change l. Its Config may be a cheaper equivalent of c.
func NewPatterns(l *strlist.List, c Config) Patterns {
	if c.FoldCase {
		// Ignoring the case of ASCII letters is quicker, and often finds the same hits.
		c.FoldCase = l.Any(fold.Needed)
		c.IgnoreCase = !c.FoldCase
	}
	if c.Words == words.Boundaries && l.Len() > 0 {
		// If the same simpler rule suits every pattern, the whole set can use it.
		simplest := c.Words.SimplestFor(l.At(0))
		if !l.Any(func(p []byte) bool { return c.Words.SimplestFor(p) != simplest }) {
			c.Words = simplest
		}
	}
	if form := c.Form(); form != fold.Unchanged {
		l = l.Converted(form.Append)
	}
	if c.IgnoreCase && c.Wildcards != nil {
		// A lower-case letter of the text matches whatever its upper-case form matches.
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

// At returns the pattern with the given index. [strlist.Slack] bytes beyond its end can be read, so a word
// can be loaded at any of its positions.
func (p *Patterns) At(id uint32) []byte { return p.list.At(int(id)) }

// List returns all the patterns.
func (p *Patterns) List() *strlist.List { return &p.list }

// Source returns the input for building an Aho-Corasick automaton of the literal patterns in ids.
func (p *Patterns) Source(ids []uint32) automaton.Source {
	return automaton.Source{List: &p.list, IDs: ids, IgnoreCase: p.IgnoreCase, Words: p.Words}
}

// LongestOf returns the length of the longest pattern in ids.
func (p *Patterns) LongestOf(ids []uint32) (longest int) {
	for _, id := range ids {
		longest = max(longest, len(p.At(id)))
	}
	return longest
}

// Fold converts a byte of text to the form of the patterns: upper case with IgnoreCase, and otherwise unchanged.
func (p *Patterns) Fold(b byte) byte {
	if p.IgnoreCase {
		return ascii.Upper(b)
	}
	return b
}

// Keep returns a mask of the bits of a byte that a filter may compare. With IgnoreCase it leaves out the bit
// that tells upper from lower case.
func (p *Patterns) Keep() byte {
	if p.IgnoreCase {
		return ascii.WithoutCase
	}
	return 0xFF
}

// FoldWord applies Fold to each of the eight bytes of word.
func (p *Patterns) FoldWord(word uint64) uint64 {
	if p.IgnoreCase {
		return ascii.UpperWord(word)
	}
	return word
}

// Matches reports whether want, a byte of a pattern, matches b, a byte of the text.
func (p *Patterns) Matches(want, b byte) bool {
	if p.Wildcards != nil {
		return p.Wildcards[want][b]
	}
	return want == p.Fold(b)
}

// Agreement returns the length of the common prefix of pattern and the folded window. The pattern must have
// no wildcards, and must be a slice of what At returns, since whole words are loaded from it.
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

// SampleIndexes returns n ascending indexes, spread over a list of the given length, which must be at least
// n. The steps are uneven, so that the sample meets every kind of pattern even if the kinds are interleaved.
func SampleIndexes(length, n int) []uint32 {
	indexes := make([]uint32, n)
	for i := range indexes {
		from, to := int64(i)*int64(length)/int64(n), int64(i+1)*int64(length)/int64(n)
		indexes[i] = uint32(from + int64(uint32(i)*0x9E3779B1>>8)%(to-from))
	}
	return indexes
}

// sample returns the concatenated prefixes of patterns from all over the list. It takes only prefixes so that
// one long pattern cannot dominate the statistics.
func (p *Patterns) sample() (sample []byte) {
	const mostPatterns, prefixBytes = 2048, 32
	n := p.Len()
	for i := 0; i < n; i += n/mostPatterns + 1 {
		pattern := p.At(uint32(i))
		sample = append(sample, pattern[:min(len(pattern), prefixBytes)]...)
	}
	return sample
}
