package kernel

import "math/bits"

const (
	// MaxClasses is the most probes that Classify tests.
	MaxClasses = 8
	// ClassSpan bounds their offsets.
	ClassSpan = 64
)

// Classes is a filter for up to eight buckets of patterns. At each of a few probes, a bucket
// allows a set of bytes. A byte passes if its low four bits are those of some byte in the set,
// and its next three are too. So more may pass than was allowed: with 0x41 and 0x52, also
// 0x42 and 0x51, and each of these with the top bit set.
// The fields are exported for the assembly generator.
type Classes struct {
	Len       int
	Positions [MaxClasses]Class
}

// Class is one probe. Low and High are indexed by the low and the high four bits of a byte,
// and have a bit for each bucket that allows those.
type Class struct {
	Low, High [16]uint8
	Offset    int // in the window; not less than that of the probe before
}

// Allow lets b pass in the buckets whose bits are set.
func (c *Class) Allow(b byte, buckets uint8) {
	c.Low[b&15] |= buckets
	c.High[b>>4] |= buckets
	c.High[b>>4^8] |= buckets
}

// Classify marks in masks which of the first n windows of text may pass in some
// bucket, and returns how many. The text is taken to go on in zeros.
func Classify(c *Classes, text []byte, n int, masks []uint64) (passed int) {
	masks = masks[:MasksFor(n)]
	whole := min(n, max(len(text)-ClassSpan, 0)) / MaskBits
	if whole > 0 {
		passed = classifyBlocks(c, text, masks[:whole])
	}
	for b := whole; b < len(masks); b++ {
		var padded [MaskBits + ClassSpan]byte
		copy(padded[:], text[min(b*MaskBits, len(text)):])
		classifyBlocks(c, padded[:], masks[b:b+1])
		masks[b] &= 1<<min(n-b*MaskBits, MaskBits) - 1
		passed += bits.OnesCount64(masks[b])
	}
	return passed
}

const (
	// FewestWindows is the least number of windows that FirstAllowed takes.
	FewestWindows = 4
	// MostQuickProbes is the most probes that FirstAllowed tests.
	MostQuickProbes = 4
)

// allowing returns a bit for each bucket that allows a window.
func (c *Classes) allowing(window []byte) uint8 {
	buckets := uint8(0xFF)
	for i := range c.Positions[:c.Len] {
		class := &c.Positions[i]
		buckets &= class.Low[window[class.Offset]&15] & class.High[window[class.Offset]>>4]
	}
	return buckets
}

func classifyBlocksPortable(c *Classes, text []byte, masks []uint64) (passed int) {
	for b := range masks {
		var mask uint64
		for at := MaskBits - 1; at >= 0; at-- {
			mask = mask<<1 | (uint64(c.allowing(text[b*MaskBits+at:]))+0xFF)>>8
		}
		masks[b] = mask
		passed += bits.OnesCount64(mask)
	}
	return passed
}

func firstAllowedPortable(c *Classes, text []byte, n int) int {
	for at := range n {
		if c.allowing(text[at:]) != 0 {
			return at
		}
	}
	return -1
}
