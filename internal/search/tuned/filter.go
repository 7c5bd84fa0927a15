package tuned

import (
	"unsafe"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// FilterOnly is the vector filter. It tests a few pattern positions, the probes,
// in a whole vector of windows at once, and verifies the windows that pass. If too
// many pass in vain, the position at which they fail becomes a probe.
//
// Cost: constant preprocessing; kn/w for k probes and w bytes; O(n) at worst.
func FilterOnly(*Pattern) {}

const (
	// firstCallWindows is how many windows the first kernel call takes. Each further call takes
	// four times as many, so that a search which stops early has not filtered far ahead in vain.
	firstCallWindows = 1024
	// A probe costs about as much as one needless verification in this many windows.
	windowsPerWaste = 2048
	// wasteGrace keeps a few unlucky windows from adding a probe.
	wasteGrace = 24
)

// filter decides the windows before end.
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
		case passed == 0:
		case s.probes.Len == len(s.Bytes): // every position is a probe, so what passes is a hit
			s.reserveIfDense(from, passed, r)
			r.ReportMasks(masks, from, passed)
		case !s.verifyWindows(masks, from, end, true, r):
			windows = firstCallWindows
			continue
		}
		s.next = max(s.next, from+n)
	}
}

// reserveIfDense makes room for all hits from the window from on, if the result has no room for
// the next passed of them. It counts them in a search of its own, which for many dense hits is
// faster than growing the result by guesses.
func (s *scan) reserveIfDense(from, passed int, r *search.Run) {
	const manyHits, denseWindows = 4096, 128
	if r.Goal == search.Collect && r.Room() < passed && r.Found >= manyHits && r.Found > from/denseWindows && r.Tally == nil {
		rest := search.Run{Goal: search.Count}
		s.filterOnStack(s.text, from, &rest)
		r.Reserve(rest.Found)
	}
}

// misalignment is how far text[i] lies past the start of a cache line. A call that
// is shorter by this much leaves the next one aligned. Counted searches do without,
// as their counts must not depend on an address.
func (s *scan) misalignment(i int, r *search.Run) int {
	if r.Tally != nil {
		return 0
	}
	return int(uintptr(unsafe.Pointer(&s.text[i])) % 64)
}

// learn notes that the window at passed the probes, but differs from the pattern at position.
// Once such windows have cost more than a probe would, position becomes one, and learn returns true.
func (s *scan) learn(at, position int) bool {
	s.wasted += 1 + position/8
	if s.wasted <= wasteGrace+(at-s.learnedAt)/windowsPerWaste {
		return false
	}
	s.probes.Add(position, s.Bytes[position], s.KeepAt(position))
	s.learnedAt, s.wasted = at, 0
	return true
}
