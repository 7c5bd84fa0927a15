package replace

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Bytes is a set whose patterns all have one byte, as for escaping HTML. No two of its hits overlap,
// so a replacement needs no list of hits, and no choice among them.
type Bytes struct {
	// patternOf has, for each byte, one more than the lowest index of a pattern that matches it, or 0.
	patternOf [256]uint16
	filter    kernel.Classes
}

// CompileBytes returns nil unless there are patterns, and each has one byte.
func CompileBytes(patterns [][]byte, ignoreCase bool) *Bytes {
	if len(patterns) == 0 || len(patterns) >= math.MaxUint16 || slices.ContainsFunc(patterns, func(p []byte) bool { return len(p) != 1 }) {
		return nil
	}
	b := &Bytes{filter: kernel.Classes{Len: 1}}
	for i, pattern := range slices.Backward(patterns) {
		c := pattern[0]
		if b.patternOf[c] = uint16(i + 1); ignoreCase && ascii.IsLetter(c) {
			b.patternOf[c^('a'-'A')] = uint16(i + 1)
		}
	}
	for c, pattern := range b.patternOf {
		if pattern != 0 { // with a bucket for each value of the high bits, the filter is exact on ASCII
			b.filter.Positions[0].Allow(byte(c), 1<<(c>>4%engine.Buckets))
		}
	}
	return b
}

// index returns the offset of the first hit in text, or -1.
func (b *Bytes) index(text []byte) int {
	// The kernel cannot be preempted, so it gets at most mostFiltered bytes at a time. It ignores a byte's top bit, so
	// after a false hit the table takes the next few bytes: in a script beyond ASCII, more false hits would follow.
	const fewestFiltered, mostFiltered, afterFalseHit = 12, 32 << 10, 32
	at := 0
	for len(text)-at >= fewestFiltered && kernel.Widest > kernel.Word {
		n := min(len(text)-at, mostFiltered)
		skipped := kernel.FirstAllowed(&b.filter, text[at:], n)
		if skipped < 0 {
			at += n
			continue
		}
		at += skipped
		for end := min(at+afterFalseHit, len(text)); at < end; at++ {
			if b.patternOf[text[at]] != 0 {
				return at
			}
		}
	}
	for ; at < len(text); at++ {
		if b.patternOf[text[at]] != 0 {
			return at
		}
	}
	return -1
}

// appendBytes is [Append] for a text whose first hit is at the offset first. It is given -1 if there is none.
func appendBytes[T string | []byte](b *Bytes, dst, text []byte, first int, with []T) []byte {
	// After a gap that is shorter than denseGap, the next denseStretch bytes are taken one by one, which saves two calls for each hit.
	const denseGap, denseStretch = 4, 32
	for gap := first; gap >= 0; gap = b.index(text) {
		dst, text = append(dst, text[:gap]...), text[gap:]
		stretch := text[:1]
		if gap < denseGap {
			stretch = text[:min(denseStretch, len(text))]
		}
		for _, c := range stretch {
			switch pattern := int(b.patternOf[c]) - 1; {
			case pattern < 0:
				dst = append(dst, c)
			case len(with[pattern]) == 1:
				dst = append(dst, with[pattern][0])
			default:
				dst = append(dst, with[pattern]...)
			}
		}
		text = text[len(stretch):]
	}
	return append(dst, text...)
}

// translated is [All] for replacements of one byte each, and a text whose first hit is at the offset first.
func translated[T string | []byte](b *Bytes, text []byte, first int, with []T) []byte {
	result := make([]byte, len(text))
	copy(result, text)
	for at := first; at < len(result); at++ {
		if pattern := b.patternOf[result[at]]; pattern != 0 {
			result[at] = with[pattern-1][0]
		}
	}
	return result
}

// guessSize returns room for the result of appendBytes, from the growth of a few bytes from the first hit on. It is exact for a word.
func guessSize[T string | []byte](b *Bytes, text []byte, first int, with []T) int {
	const sampled = 24
	sample, grown := text[first:min(first+sampled, len(text))], 0
	for _, c := range sample {
		if pattern := b.patternOf[c]; pattern != 0 {
			grown += max(len(with[pattern-1])-1, 0)
		}
	}
	return len(text) + grown + spareRoom(grown, len(sample), len(text)-first)
}
