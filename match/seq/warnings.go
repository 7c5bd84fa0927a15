package seq

import (
	"sync"

	"github.com/entromatch/entromatch/internal/ascii"
	"github.com/entromatch/entromatch/internal/kernel"
)

// traits say which kinds of letter some text or patterns hold.
type traits uint8

const (
	hasUpper traits = 1 << iota
	hasLower
	hasT
	hasU
	hasCodes
)

func traitsOfPatterns(patterns [][]byte) (all traits) {
	var seen [256]bool
	for _, pattern := range patterns {
		for _, b := range pattern {
			seen[b] = true
		}
	}
	for letter := byte('A'); letter <= 'Z'; letter++ {
		_, isCode := nucleotideCodes[letter]
		upper, lower := seen[letter], seen[letter|0x20]
		all |= hasUpper.when(upper) | hasLower.when(lower)
		all |= (hasT.when(letter == 'T') | hasU.when(letter == 'U') | hasCodes.when(isCode)).when(upper || lower)
	}
	return all
}

func (t traits) when(condition bool) traits {
	if condition {
		return t
	}
	return 0
}

// traitsOfText takes residues and separators, and does not look for codes.
func traitsOfText(text []byte) traits {
	// Of these bytes only letters have the bit 0x40, which the shift lines up with the case bit.
	var upper, lower uint64
	rest := text
	for ; len(rest) >= 16; rest = rest[16:] {
		a, b := kernel.Load64(rest[:8]), kernel.Load64(rest[8:16])
		upper, lower = upper|a>>1&^a|b>>1&^b, lower|a>>1&a|b>>1&b
	}
	for _, b := range rest {
		upper, lower = upper|uint64(b>>1&^b), lower|uint64(b>>1&b)
	}
	const caseBits = ^uint64(ascii.WithoutCase * kernel.EveryByte)
	return hasUpper.when(upper&caseBits != 0) | hasLower.when(lower&caseBits != 0) |
		hasT.when(holdsLetter(text, 'T')) | hasU.when(holdsLetter(text, 'U'))
}

// warnings gives each warning once.
type warnings struct{ letterCase, tAgainstU, codes sync.Once }

func (w *warnings) check(f *finder, text traits, opts *Options) {
	differ := func(a, b traits) bool { return f.traits&a != 0 && text&b != 0 || f.traits&b != 0 && text&a != 0 }
	warnIf := func(condition bool, once *sync.Once, message string) {
		if condition {
			once.Do(func() { opts.Warn(message) })
		}
	}
	literalBases := f.alphabet != Protein && !opts.Degenerate
	warnIf(!opts.IgnoreCase && differ(hasUpper, hasLower), &w.letterCase,
		"text and pattern differ in letter case, which may hide hits: try ignore-case")
	warnIf(literalBases && differ(hasT, hasU), &w.tAgainstU,
		"one of text and pattern has U where the other has T, which may hide hits: try degenerate")
	warnIf(literalBases && f.traits&hasCodes != 0, &w.codes,
		"a pattern has IUPAC codes, which are taken literally and may hide hits: try degenerate")
}
