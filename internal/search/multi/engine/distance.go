package engine

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// CountedRange returns the range of a pattern's positions in which mismatches are allowed and counted. The
// positions outside it must match exactly; see [Config.Exact].
func (p *Patterns) CountedRange(id uint32) (from, to int) {
	length := len(p.At(id))
	if p.Exact == nil {
		return 0, length
	}
	head, tail := p.Exact(int(id))
	from = min(head, length)
	return from, max(length-tail, from)
}

// IsHit reports whether text starts with the pattern, with no more mismatches than are allowed and no indels.
func (p *Patterns) IsHit(id uint32, text []byte) bool {
	pattern := p.At(id)
	if len(pattern) > len(text) {
		return false
	}
	if p.Mismatches == 0 && p.Wildcards == nil && !p.IgnoreCase {
		return string(pattern) == string(text[:len(pattern)])
	}
	if p.Exact == nil {
		return p.within(p.Mismatches, pattern, text)
	}
	from, to := p.CountedRange(id)
	return p.within(p.Mismatches, pattern[from:to], text[from:]) &&
		p.within(0, pattern[:from], text) && p.within(0, pattern[to:], text[to:])
}

// within reports whether text starts with part, which is a slice of a pattern. The parameter allowed is the
// most mismatches that it may have.
func (p *Patterns) within(allowed int, part, text []byte) bool {
	text = text[:len(part):len(text)]
	if w := p.Wildcards; w != nil {
		for i := 0; i < len(part) && allowed >= 0; i++ {
			if !w[part[i]][text[i]] {
				allowed--
			}
		}
		return allowed >= 0
	}
	i := 0
	// A whole word can be loaded at any position of a pattern. The shift discards the bytes beyond part.
	for ; i < len(part) && i+8 <= cap(text) && allowed >= 0; i += 8 {
		diff := p.FoldWord(kernel.Load64(text[i:i+8])) ^ kernel.Load64(part[i:i+8])
		allowed -= kernel.NonZeroBytes(diff << (8 * max(i+8-len(part), 0)))
	}
	for ; i < len(part) && allowed >= 0; i++ {
		if part[i] != p.Fold(text[i]) {
			allowed--
		}
	}
	return allowed >= 0
}

// Mismatched compares up to 64 positions of a pattern with window. Bit i of the result is set if they
// differ at position from+i. The window must be at least as long as the pattern.
func (p *Patterns) Mismatched(id uint32, from int, window []byte) uint64 {
	return p.mismatched(p.At(id)[from:], window[from:])
}

// mismatched returns a bit for each of the first 64 positions at which pattern differs from text.
func (p *Patterns) mismatched(pattern, text []byte) (mask uint64) {
	const low7, topBits, gather = 0x7F * kernel.EveryByte, 0x80 * kernel.EveryByte, 0x0102040810204080
	n, i := min(len(pattern), kernel.MaskBits), 0
	for ; p.Wildcards == nil && i < n && i+8 <= len(text); i += 8 {
		diff := p.FoldWord(kernel.Load64(text[i:])) ^ kernel.Load64(pattern[i:i+8])
		// Set the top bit of each byte that is not zero, and gather those eight bits by a multiplication.
		mask |= (diff&low7 + low7 | diff) & topBits >> 7 * gather >> 56 << i
	}
	for ; i < n; i++ {
		if !p.Matches(pattern[i], text[i]) {
			mask |= 1 << i
		}
	}
	return mask & (1<<n - 1)
}

// distance returns the number of mismatches between a pattern and the start of text, which must be at least
// as long.
func (p *Patterns) distance(id uint32, text []byte) (distance int) {
	pattern := p.At(id)
	for i := 0; i < len(pattern); i += kernel.MaskBits {
		distance += bits.OnesCount64(p.mismatched(pattern[i:], text[i:]))
	}
	return distance
}

// Rules returns the limits for aligning a pattern with indels. separated is [Segment.Separated] of the text.
func (p *Patterns) Rules(separated bool) align.Rules {
	return align.Rules{
		Matches: (*[256][256]bool)(p.table), Differences: p.Mismatches, Indels: p.Indels,
		Barrier: Separator, HasBarrier: separated,
	}
}

// Aligned returns a pattern in the form that package align takes, with the ends that must match exactly.
func (p *Patterns) Aligned(id uint32) align.Pattern {
	var head, tail int
	if p.Exact != nil {
		head, tail = p.Exact(int(id))
	}
	return align.NewPattern(p.At(id), head, tail)
}
