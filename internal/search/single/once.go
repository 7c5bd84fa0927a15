package single

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/tuned"
)

// This file searches for a pattern that is used only once, and so is not compiled. The search escalates in
// three steps. Each costs more to set up than the one before, and is taken only when the text has shown that
// the setup is worthwhile:
//
//  1. kernel.FindOnce needs no setup. It continues as long as it meets few candidates.
//  2. tuned.SearchOnce chooses probes, and adds better probes as it goes. It uses only stack memory.
//  3. FindAll returns early, and its caller has a model pick an algorithm, which may build tables.
//
// A result named next is the first window that is still undecided, or kernel.Finished if nothing is left to do.

// Index returns the offset of the first occurrence of pattern in text, or -1, as bytes.Index does. It takes
// linear time, does not allocate, and lets neither slice escape to the heap.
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

// equalAt returns 0 if text equals pattern, and otherwise -1. That is the result of Index for a pattern that
// is at least as long as the text.
func equalAt(text, pattern []byte) int {
	if bytes.Equal(text, pattern) {
		return 0
	}
	return -1
}

// resumeOnce returns the offset of the first occurrence that starts at from or later, or -1. It takes step 1,
// and then step 2 if step 1 gives up.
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

// findOnce is step 1. It calls kernel.FindOnce, or its portable version, repeatedly from the offset from on.
// It returns the first hit and kernel.Finished, or -1 and kernel.Finished if there is no hit. If the kernel
// gives up, findOnce returns -1 and the first window that is still undecided. pattern must not be empty.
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
		case next < max(kernel.FinderReach, len(pattern)):
			// A call that stops short of FinderReach has given up. A call may also compare the whole pattern, so
			// the loop is only linear if each call advances by at least the pattern's length.
			return -1, from + next
		}
		from += next
	}
}

// Classifying and compiling a pattern takes up to a few microseconds. These constants say for which texts
// that is worthwhile.
const (
	// The compiled algorithms prefetch and skip text, which makes up for compiling on any text of more than
	// longText bytes.
	longText = 1 << 20
	// With a pattern of at least skippingPattern bytes, the algorithms skip so much that a text of half of
	// longText is enough.
	skippingPattern = 128
	// BusyText is the length from which a text with many candidates is worth compiling for. A text counts as
	// having many if step 1 gives up, or finds eight hits, within the first busyStart bytes.
	BusyText, busyStart = 32 << 10, 4 << 10
)

// FindAll returns the offset of every occurrence of pattern in text, and kernel.Finished. If it is worth
// compiling the pattern for this text, FindAll stops early instead. It then returns the hits so far and the
// first offset that it has not searched, from which the caller must continue.
func FindAll(text, pattern []byte) (offsets []int, next int) {
	if len(text) > longText || len(text) > longText/2 && len(pattern) >= skippingPattern || len(pattern) == 0 {
		return nil, 0
	}
	at, next := findOnce(text, pattern, 0)
	return collect(text, pattern, at, next)
}

// FindAllFrom returns the offset of every occurrence of pattern in text, given that the first is at the
// offset first. text must be shorter than BusyText, so that the search never stops early.
func FindAllFrom(text, pattern []byte, first int) []int {
	if len(pattern) == 0 {
		var r search.Run
		r.ReportEvery(0, 1, len(text)+1)
		return r.Offsets
	}
	offsets, _ := collect(text, pattern, first, kernel.Finished)
	return offsets
}

// collect finishes the work of FindAll, and returns the same results. at and next are the results of the
// first call of findOnce. collect finds up to eight hits with findOnce, and leaves any more to step 2 or 3.
func collect(text, pattern []byte, at, next int) (offsets []int, _ int) {
	// The first hits are gathered on the stack, so that a result of a few hits takes only one allocation.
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
