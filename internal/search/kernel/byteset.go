package kernel

import (
	"slices"
	"unicode/utf8"
)

// ByteSet is a set of ASCII bytes. It holds b if bit b/16 of element b%16 is set, which is
// the layout that Classify needs.
type ByteSet [16]uint8

// Add puts b into the set, unless it is not ASCII.
func (s *ByteSet) Add(b byte) { s[b%16] |= 1 << (b / 16) }

// With returns the union of s and other.
func (s ByteSet) With(other ByteSet) ByteSet {
	for i := range s {
		s[i] |= other[i]
	}
	return s
}

// Meets reports whether the sets share a byte.
func (s ByteSet) Meets(other ByteSet) bool {
	for i := range s {
		if s[i]&other[i] != 0 {
			return true
		}
	}
	return false
}

// When returns s if the condition holds, and otherwise the empty set.
func (s ByteSet) When(condition bool) ByteSet {
	if condition {
		return s
	}
	return ByteSet{}
}

// IsIn reports whether text contains any byte of the set.
func (s ByteSet) IsIn(text []byte) bool {
	if s == (ByteSet{}) {
		return false
	}
	// Each value of a byte's bits 4 to 6 is a bucket of its own (see Classes), so no other ASCII byte passes.
	set := Classes{Len: 1}
	set.Positions[0] = Class{Low: s, High: [16]uint8{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128}}
	var masks [128]uint64
	for segment := range slices.Chunk(text, len(masks)*MaskBits) {
		if Classify(&set, segment, len(segment), masks[:]) == 0 {
			continue
		}
		for i := range Marked(masks[:MasksFor(len(segment))]) {
			if segment[i] < utf8.RuneSelf { // Classify ignores the top bit
				return true
			}
		}
	}
	return false
}
