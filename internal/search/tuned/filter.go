package tuned

import (
	"unsafe"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// FilterOnly makes a pattern's search start with the SIMD filter, which is the default and needs no setup.
// The filter tests a few pattern positions, the probes, in a whole vector of windows at once, and verifies
// the windows that pass. If there are too many false positives, a position at which one of them failed
// becomes a further probe.
//
// Cost: constant preprocessing; kn/w for k probes and vectors of w bytes; O(n) at worst.
func FilterOnly(*Pattern) {}

const (
	// firstCallWindows is how many windows the first kernel call filters. Each further call filters four times as
	// many, up to the size of the buffer. Starting small wastes little work if the search stops early.
	firstCallWindows = 1024
	// An extra probe costs about as much as verifying one false positive in every windowsPerWaste windows.
	windowsPerWaste = 2048
	// wasteGrace is how many 8-byte words may be compared for false positives beyond that rate, so that a
	// few unlucky windows do not add a probe.
	wasteGrace = 24
)

// filter runs the filter stage, which decides the windows from s.next up to end.
func (s *scan) filter(end int, r *search.Run) {
	for windows := firstCallWindows; s.next < end && !r.Done(); {
		from := s.next
		n := min(windows-s.misalignment(from+s.probes.Origin, r), end-from)
		masks := s.masks[:kernel.MasksFor(n)]
		passed := kernel.Filter(s.width, &s.probes, s.text[from:], n, masks)
		if r.Tally != nil {
			r.Tally.Vectors(masks, n, s.width.Bytes(), s.probes.Len)
		}
		windows = min(4*windows, len(s.masks)*kernel.MaskBits)
		switch {
		case passed == 0: // there is nothing to report or verify
		case s.probes.Len == len(s.Bytes): // every position is a probe, so each window that passes is a hit
			s.reserveIfDense(from, passed, r)
			r.ReportMasks(masks, from, passed)
		case !s.verifyWindows(masks, from, end, true, r):
			windows = firstCallWindows
			continue
		}
		s.next = max(s.next, from+n)
	}
}

// reserveIfDense grows r.Offsets to hold all the hits from the window from to the end of the text. It does so only
// if the hits so far are many and dense, and r has no room for the hits about to be reported, whose number is the
// parameter passed. It counts the remaining hits with a separate search, which for dense hits is faster than
// growing r.Offsets repeatedly by estimates.
func (s *scan) reserveIfDense(from, passed int, r *search.Run) {
	// The hits are many and dense if there are at least manyHits, and more than one in denseWindows windows.
	const manyHits, denseWindows = 4096, 128
	if r.Goal == search.Collect && r.Room() < passed &&
		r.Found >= manyHits && r.Found > from/denseWindows && r.Tally == nil {
		rest := search.Run{Goal: search.Count}
		s.filterOnStack(s.text, from, &rest)
		r.Reserve(rest.Found)
	}
}

// misalignment returns how many bytes s.text[i] lies past the start of a cache line. Shortening a kernel call
// by this much aligns the loads of the next call. For a counted search it returns 0, because the counts must
// not depend on the address of the text.
func (s *scan) misalignment(i int, r *search.Run) int {
	if r.Tally != nil {
		return 0
	}
	return int(uintptr(unsafe.Pointer(&s.text[i])) % 64)
}

// learn records a false positive: the window at the offset at has passed the probes, but differs from the
// pattern at the given position. Once false positives have cost more than another probe would, learn adds that
// position as a probe. It reports whether it has done so.
func (s *scan) learn(at, position int) bool {
	s.wasted += 1 + position/8
	if s.wasted <= wasteGrace+(at-s.learnedAt)/windowsPerWaste {
		return false
	}
	s.probes.Add(position, s.Bytes[position], s.KeepAt(position))
	s.learnedAt, s.wasted = at, 0
	return true
}
