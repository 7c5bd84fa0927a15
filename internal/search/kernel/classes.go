package kernel

import "math/bits"

const (
	// MaxClasses is the most probes that Classify tests.
	MaxClasses = 8
	// ClassSpan is the exclusive bound on a probe's Offset.
	ClassSpan = 64
)

// Classes is a filter for up to eight buckets of patterns. At each of a few probes, each bucket allows a
// set of bytes. A probe is a position in a window, and a window is a place in the text where a hit could
// start. A window passes if some bucket allows its bytes at all the probes.
//
// A byte is looked up in two parts. It passes if its low four bits are those of some byte in the set, and
// its next three bits are those of some byte in the set. So there are false positives: allowing 0x41 and
// 0x52 also lets 0x42 and 0x51 pass, and each of these four with the top bit set.
//
// The fields are exported for the assembly generator.
type Classes struct {
	Len       int // the number of Positions in use
	Positions [MaxClasses]Class
}

// Class is one probe. Low is indexed by the low four bits of a byte, and High by the high four. Each
// element has a bit for each bucket that allows that value of the four bits.
type Class struct {
	Low, High [16]uint8
	Offset    int // the probe's position in the window; not less than the previous probe's
}

// Allow lets b pass in the buckets whose bits are set.
func (c *Class) Allow(b byte, buckets uint8) {
	c.Low[b&15] |= buckets
	c.High[b>>4] |= buckets
	c.High[b>>4^8] |= buckets // the byte's top bit does not count
}

// Classify marks in masks which of the first n windows of text may pass in some bucket, and returns how
// many. Bytes beyond the end of text count as zeros.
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

// allowing returns a bit for each bucket that allows the window at all the probes.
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
