package single

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/tuned"
)

// This file searches for a pattern that is used once, and so is not compiled. Each step costs more to
// set up than the one before, and is taken only once the text has shown that it will repay that:
//
//  1. kernel.FindOnce needs no setup. It keeps the text as long as it meets few candidates.
//  2. tuned.SearchOnce chooses probes, and learns better ones. It needs no memory but the stack.
//  3. For FindAll's caller, a model picks an algorithm, which may build tables.

// Index is bytes.Index. It takes linear time, does not allocate, and lets neither slice escape.
func Index(text, pattern []byte) int {
	switch {
	case len(pattern) == 1:
		return bytes.IndexByte(text, pattern[0])
	case len(pattern) >= len(text):
		return equalAt(text, pattern)
	case len(pattern) == 0:
		return 0
	case !kernel.CanFind():
		return resumeOnce(text, pattern, 0)
	}
	at, next := kernel.FindOnce(text, pattern)
	if next == kernel.Finished {
		return at
	}
	return resumeOnce(text, pattern, next)
}

// equalAt is Index for a pattern that is at least as long as the text.
func equalAt(text, pattern []byte) int {
	if bytes.Equal(text, pattern) {
		return 0
	}
	return -1
}

// resumeOnce is Index for the windows from an offset on.
func resumeOnce(text, pattern []byte, from int) int {
	at, next := findOnce(text, pattern, from)
	if next == kernel.Finished {
		return at
	}
	r := search.Run{Goal: search.First}
	if tuned.SearchOnce(text, pattern, next, &r); r.Found == 0 {
		return -1
	}
	return r.Last
}

// findOnce is kernel.FindOnce from an offset on, on any CPU, and however far it has to go. The pattern is not empty.
func findOnce(text, pattern []byte, from int) (at, next int) {
	for {
		switch {
		case len(pattern) == 1:
			at, next = bytes.IndexByte(text[from:], pattern[0]), kernel.Finished
		case kernel.CanFind():
			at, next = kernel.FindOnce(text[from:], pattern)
		default:
			at, next = kernel.FindOncePortable(text[from:], pattern)
		}
		switch {
		case at >= 0:
			return from + at, kernel.Finished
		case next == kernel.Finished:
			return -1, kernel.Finished
		case next < max(kernel.FinderReach, len(pattern)): // a call may compare the whole pattern, so it must get at least as far
			return -1, from + next
		}
		from += next
	}
}

// Classifying and compiling a pattern takes up to a few microseconds. These say which texts repay that.
const (
	// The algorithms prefetch and skip, which pays for any text of over longText bytes.
	longText = 1 << 20
	// A pattern of skippingPattern bytes or more lets them skip so much that half of longText is enough.
	skippingPattern = 128
	// BusyText is enough if there are so many candidates that FindOnce gives up within the first busyStart bytes.
	BusyText, busyStart = 32 << 10, 4 << 10
)

// FindAll returns the offset of every occurrence of pattern in text. If the text is worth compiling the pattern
// for, it stops early, and returns the first offset that it has not searched. Otherwise next is kernel.Finished.
func FindAll(text, pattern []byte) (offsets []int, next int) {
	if len(text) > longText || len(text) > longText/2 && len(pattern) >= skippingPattern || len(pattern) == 0 {
		return nil, 0
	}
	at, next := findOnce(text, pattern, 0)
	return collect(text, pattern, at, next)
}

// FindAllFrom is FindAll for a text that is shorter than BusyText, and has its first hit at the offset first.
func FindAllFrom(text, pattern []byte, first int) []int {
	if len(pattern) == 0 {
		var r search.Run
		r.ReportEvery(0, 1, len(text)+1)
		return r.Offsets
	}
	offsets, _ := collect(text, pattern, first, kernel.Finished)
	return offsets
}

// collect goes on from the first result of findOnce.
func collect(text, pattern []byte, at, next int) (offsets []int, _ int) {
	// The first hits wait on the stack, so that a few take one allocation.
	var first [8]int
	found := 0
	for at >= 0 {
		first[found], found, next = at, found+1, at+1
		if found == len(first) {
			break
		}
		at, next = findOnce(text, pattern, next)
	}
	if found > 0 {
		offsets = append(make([]int, 0, found), first[:found]...)
	}
	if next == kernel.Finished || next < busyStart && len(text) >= BusyText {
		return offsets, next
	}
	r := search.Run{Offsets: offsets, Found: found, TextLen: len(text)}
	tuned.SearchOnce(text, pattern, next, &r)
	return r.Offsets, kernel.Finished
}
