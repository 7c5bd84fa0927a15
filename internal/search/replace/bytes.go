package replace

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Bytes is the fast path for a set whose patterns are all single bytes, such as a set for escaping HTML. Such
// hits never overlap, so they can be replaced as they are found, without being listed or chosen among.
type Bytes struct {
	// patternOf has, for each byte value, 1 + the lowest index of a pattern that matches it, or 0 if none does.
	patternOf [256]uint16
	filter    kernel.Classes // a SIMD filter that passes at least the bytes that match a pattern
}

// CompileBytes returns the fast path for patterns. It returns nil if there are no patterns, if there are too
// many for patternOf, or if any pattern is not exactly one byte long.
func CompileBytes(patterns [][]byte, ignoreCase bool) *Bytes {
	if len(patterns) == 0 || len(patterns) >= math.MaxUint16 ||
		slices.ContainsFunc(patterns, func(p []byte) bool { return len(p) != 1 }) {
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
		// Each value of a byte's high four bits gets its own bucket, or bit in the filter's tables, apart from
		// the byte's top bit, which the kernel ignores. The filter is therefore exact as long as the text and the
		// patterns are ASCII.
		if pattern != 0 {
			b.filter.Positions[0].Allow(byte(c), 1<<(c>>4%engine.Buckets))
		}
	}
	return b
}

// index returns the offset of the first hit in text, or -1.
func (b *Bytes) index(text []byte) int {
	// The kernel is only called for at least fewestFiltered bytes. Assembly cannot be preempted, so a call
	// gets at most mostFiltered bytes. The kernel ignores the top bit of each byte, and so gives false
	// positives, which come in clusters in non-ASCII text. After a false positive, the loop therefore stays
	// with patternOf for afterFalsePositive bytes before it calls the kernel again.
	const fewestFiltered, mostFiltered, afterFalsePositive = 12, 32 << 10, 32
	at := 0
	for len(text)-at >= fewestFiltered && kernel.Widest > kernel.Word {
		n := min(len(text)-at, mostFiltered)
		skipped := kernel.FirstAllowed(&b.filter, text[at:], n)
		if skipped < 0 {
			at += n
			continue
		}
		at += skipped
		for end := min(at+afterFalsePositive, len(text)); at < end; at++ {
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

// appendBytes implements [Append] for a set of single bytes. first is the offset of the first hit in text, or
// -1 if there is none.
func appendBytes[T string | []byte](b *Bytes, dst, text []byte, first int, with []T) []byte {
	// If a hit follows a gap of fewer than denseGap bytes, the next denseStretch bytes are processed one by
	// one. Where hits are dense, this saves two calls for each hit: one to find it, and one to copy the gap.
	const denseGap, denseStretch = 4, 32
	for gap := first; gap >= 0; gap = b.index(text) {
		dst, text = append(dst, text[:gap]...), text[gap:]
		stretch := text[:1]
		if gap < denseGap {
			stretch = text[:min(denseStretch, len(text))]
		}
		for _, c := range stretch {
			switch pattern := int(b.patternOf[c]) - 1; {
			case pattern < 0: // no pattern matches c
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

// translated implements [All] for the case in which every replacement is also a single byte, so that the
// result is as long as text. first is the offset of the first hit.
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

// guessSize returns the capacity to allocate for the result of appendBytes. It measures how much the first
// few bytes from the offset first grow, and extrapolates to the rest of text. For a text as short as a single
// word, those bytes are all the rest, so the capacity is sure to be enough.
func guessSize[T string | []byte](b *Bytes, text []byte, first int, with []T) int {
	const sampled = 24 // in bytes
	sample, grown := text[first:min(first+sampled, len(text))], 0
	for _, c := range sample {
		if pattern := b.patternOf[c]; pattern != 0 {
			grown += max(len(with[pattern-1])-1, 0)
		}
	}
	return len(text) + grown + spareRoom(grown, len(sample), len(text)-first)
}
