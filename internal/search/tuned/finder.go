package tuned

import "github.com/entromatch/entromatch/internal/search/kernel"

// InitFinder prepares f to search for the same pattern, and reports whether it can.
func (t *Pattern) InitFinder(f *kernel.Finder, asGiven []byte) bool {
	if !kernel.CanFind() {
		return false
	}
	f.Init(t.Bytes, t.Keep(), finderProbes(asGiven[:min(len(asGiven), shortPattern)]))
	return true
}

// finderProbes starts with the first byte, so that a Finder skips whatever bytes.Index does.
// The second probe is the rarest other byte, and the rest are spread over the pattern.
func finderProbes(pattern []byte) (positions [kernel.FinderProbes]uint8) {
	last := len(pattern) - 1
	rarest, most := last, uint8(0)
	for i := last; i > 0; i-- {
		s := surprise[pattern[i]]
		if i == 1 || pattern[i] == pattern[0] {
			s = s / 3 * 2 // beside the first probe, or like it, it rules out fewer windows
		}
		if s > most {
			rarest, most = i, s
		}
	}
	positions[1] = uint8(rarest)
	// Of a short pattern, this takes every position that is left.
	step, at := max(last/(kernel.FinderProbes-2), 1), last
	for i := 2; i < len(positions); i++ {
		if at == rarest {
			at--
		}
		positions[i] = uint8(max(at, 0))
		at -= step
	}
	return positions
}
