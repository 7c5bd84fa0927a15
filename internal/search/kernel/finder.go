package kernel

import (
	"bytes"
	"math/bits"
)

const (
	// FinderProbes is how many positions a Finder tests before it verifies. Six bases let
	// one window in 4,096 pass.
	FinderProbes = 6
	// FinderReach is the most windows that one call of a Finder decides, give or take a few vectors.
	FinderReach = 32 << 10
	// Finished stands for the next window when there is none left to search.
	Finished = -1
)

// These tell the assembly when to stop.
const (
	// FinderPatience is how many busy groups of 128 windows, and verified windows, cost as much as setting up the stages.
	FinderPatience = 8
	// Up to FinderStretch last windows are finished in less time than that, however busy they are.
	FinderStretch = 1024
	// Even there, verifying may overdraw the patience only by FinderOverdraft. That bounds a call, whatever the pattern's length.
	FinderOverdraft = 64
	// BackwardReach is how many windows FindLast takes. It does not count its busy groups, so the stages soon pay.
	BackwardReach = 4 << 10
)

// Finder is a pattern for FindFirst, FindCount and FindLast, which need no setup and verify their own
// candidates. They test the first two probes everywhere, and the others only where those pass.
// If that happens often they stop, and leave the rest of the text to a search that can adapt.
// So a call compares at most about twice the pattern's length, besides a constant for each window.
// Where they stop depends on the CPU and on the text's address.
//
// The fields are exported for the assembly generator; set them with Init.
type Finder struct {
	Bytes []byte // a text byte b matches position i if b&Keep[i] == Bytes[i]
	Keep  []byte // nil if every bit counts
	// Each probe's byte of Bytes and of Keep, four times over: to broadcast 32 bits is only a load.
	Values, Keeps [FinderProbes]uint32
	Positions     [FinderProbes]uint8
}

// Init prepares f for a pattern that is not empty. The first position must be 0. If the pattern
// has at most FinderProbes bytes, the positions must start with all of them.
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

func findFirstPortable(f *Finder, text []byte) (at, next int) {
	if f.Keep != nil && len(text) >= len(f.Bytes) {
		return -1, 0
	}
	return FindOncePortable(text, f.Bytes)
}

// FindOncePortable is FindOnce on any CPU. It leans on package bytes, which has assembly for most.
func FindOncePortable(text, pattern []byte) (at, next int) {
	// bytes.Index takes a text of up to tinyText bytes in less time than a filter is set up.
	// A candidate that fails costs as much as filtering missWindows windows. The first freeMisses may be bad luck.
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

// findCountPortable stops after the first hit, as a filter counts many hits faster.
func findCountPortable(f *Finder, text []byte) (count, next int) {
	at, next := findFirstPortable(f, text)
	if at >= 0 {
		return 1, at + 1
	}
	return 0, next
}

// findLastPortable looks only near the end, as a filter reads forwards faster than LastIndexByte does backwards.
func findLastPortable(f *Finder, text []byte) (at, left int) {
	const reach, mostMisses = 512, 8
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

// LastIndexByte is that of package bytes, a word at a time.
func LastIndexByte(text []byte, b byte) int {
	end := len(text)
	for ; end >= 8; end -= 8 {
		if equal := zeroBytes(Load64(text[end-8:]) ^ uint64(b)*EveryByte); equal != 0 {
			return end - 9 + bits.Len64(equal)
		}
	}
	return bytes.LastIndexByte(text[:end], b)
}
