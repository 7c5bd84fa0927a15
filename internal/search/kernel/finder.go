package kernel

import (
	"bytes"
	"math/bits"
)

const (
	// FinderProbes is how many positions, or probes, a Finder tests before it verifies a window, a place
	// where a hit could start. In DNA, six probes let one window in 4,096 pass.
	FinderProbes = 6
	// FinderReach is the most windows that one call of FindFirst, FindCount or FindOnce decides, give or
	// take a few vectors. A window is decided once it is known whether a hit starts there.
	FinderReach = 32 << 10
	// Finished is returned in place of the next window when no window is left to search.
	Finished = -1
)

// These limits tell the assembly when to stop and leave the rest of the text to the staged search of
// package tuned. A call has a budget, its patience. It pays one unit for each window that it verifies, one
// for each 32 bytes that it compares, and one for each busy group. A group is 128 windows, and is busy if
// any of them passes the first two probes.
const (
	// FinderPatience is the budget of a call. That much work costs as much as setting up the staged search.
	FinderPatience = 8
	// FinderStretch is how close to the end of the text, in windows, a call goes on although its patience
	// has run out. Finishing so few windows takes less time than that setup, however busy they are.
	FinderStretch = 1024
	// FinderOverdraft is how far verifying may take the patience below zero, even near the end of the text.
	// This bounds the time of a call, whatever the pattern's length.
	FinderOverdraft = 64
	// BackwardReach is how many windows FindLast searches. It is small because FindLast does not pay for
	// busy groups, so the staged search may soon be faster.
	BackwardReach = 4 << 10
)

// Finder is a pattern for FindFirst, FindCount and FindLast. These kernels need no setup, and verify their
// own candidates. They test the first two probes in every window, and the other probes only where the first
// two pass. If that happens often they stop, and leave the rest of the text to a search that can adapt. So
// a call compares at most about twice the pattern's length, besides a constant for each window. Where a
// call stops depends on the CPU and on the text's address.
//
// The fields are exported for the assembly generator; set them with Init.
type Finder struct {
	Bytes []byte // a text byte b matches position i if b&Keep[i] == Bytes[i]
	Keep  []byte // nil if every bit counts
	// Values and Keeps have each probe's byte of Bytes and of Keep, repeated four times, because
	// broadcasting 32 bits to a vector takes only a load.
	Values, Keeps [FinderProbes]uint32
	Positions     [FinderProbes]uint8 // each probe's position in the pattern
}

// Init prepares f for a pattern that is not empty. f.Bytes and f.Keep refer to the slices given, not copies.
// positions[0] must be 0. If the pattern has at most FinderProbes bytes, positions must start with all of
// its positions, since such a pattern is not always verified.
func (f *Finder) Init(pattern, keep []byte, positions [FinderProbes]uint8) {
	const everyByte = 0x01010101
	f.Bytes, f.Keep, f.Positions = pattern, keep, positions
	for i, position := range positions {
		f.Values[i] = uint32(pattern[position]) * everyByte
		if keep != nil {
			f.Keeps[i] = uint32(keep[position]) * everyByte
		}
	}
}

// findFirstPortable is FindFirst without assembly. It decides no window of a pattern that has a Keep.
func findFirstPortable(f *Finder, text []byte) (at, next int) {
	if f.Keep != nil && len(text) >= len(f.Bytes) {
		return -1, 0
	}
	return FindOncePortable(text, f.Bytes)
}

// FindOncePortable is FindOnce for any CPU. It relies on package bytes, which has assembly for most CPUs.
func FindOncePortable(text, pattern []byte) (at, next int) {
	// bytes.Index searches a text of up to tinyText bytes in less time than it takes to set up a filter. A
	// rejected candidate costs as much as filtering missWindows windows, so the loop stops once such misses
	// are more frequent than that. The first freeMisses are not counted, as they may be bad luck.
	const tinyText, missWindows, freeMisses = 64, 128, 2
	switch {
	case len(text) < len(pattern):
		return -1, Finished
	case len(text) <= tinyText:
		return bytes.Index(text, pattern), Finished
	}
	starts, missCost := text[:len(text)-len(pattern)+1], missWindows+len(pattern)/8
	for misses := 0; misses < freeMisses+next/missCost; misses++ {
		skipped := bytes.IndexByte(starts[next:], pattern[0])
		if skipped < 0 {
			return -1, Finished
		}
		if next += skipped; bytes.HasPrefix(text[next:], pattern) {
			return next, Finished
		}
		next++
	}
	return -1, next
}

// findCountPortable is FindCount without assembly. It stops after the first hit, because a filter counts
// many hits faster.
func findCountPortable(f *Finder, text []byte) (count, next int) {
	at, next := findFirstPortable(f, text)
	if at >= 0 {
		return 1, at + 1
	}
	return 0, next
}

// findLastPortable is FindLast without assembly. It searches only near the end of the text, because a
// filter reads forwards faster than LastIndexByte reads backwards.
func findLastPortable(f *Finder, text []byte) (at, left int) {
	const reach, mostMisses = 512, 8 // the most windows searched, and the most candidates rejected
	left = len(text) - len(f.Bytes) + 1
	nearest := max(left-reach, 0)
	for misses := 0; f.Keep == nil && left > nearest && misses < mostMisses; misses++ {
		at = nearest + LastIndexByte(text[nearest:left], f.Bytes[0])
		if at >= nearest && bytes.HasPrefix(text[at:], f.Bytes) {
			return at, Finished
		}
		left = max(at, nearest)
	}
	if left <= 0 {
		return -1, Finished
	}
	return -1, left
}

// LastIndexByte is like [bytes.LastIndexByte], but tests eight bytes at a time.
func LastIndexByte(text []byte, b byte) int {
	end := len(text)
	for ; end >= 8; end -= 8 {
		if equal := zeroBytes(Load64(text[end-8:]) ^ uint64(b)*EveryByte); equal != 0 {
			return end - 9 + bits.Len64(equal)
		}
	}
	return bytes.LastIndexByte(text[:end], b)
}
