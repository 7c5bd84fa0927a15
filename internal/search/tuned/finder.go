package tuned

import "github.com/entromatch/entromatch/internal/search/kernel"

// InitFinder prepares f to search for t's pattern, and reports whether this CPU can run a Finder. asGiven is
// the pattern before any case folding, by which the probes are chosen.
func (t *Pattern) InitFinder(f *kernel.Finder, asGiven []byte) bool {
	if !kernel.CanFind() {
		return false
	}
	f.Init(t.Bytes, t.Keep(), finderProbes(asGiven[:min(len(asGiven), shortPattern)]))
	return true
}

// finderProbes returns the positions that a Finder tests. The first is position 0, so that a Finder skips all
// the text that bytes.Index would skip. The second is the position of the rarest other byte, and the rest are
// spread over the pattern. The table surprise, in probes.go, says how rare a byte is.
func finderProbes(pattern []byte) (positions [kernel.FinderProbes]uint8) {
	last := len(pattern) - 1
	rarest, most := last, uint8(0)
	for i := last; i > 0; i-- {
		s := surprise[pattern[i]]
		if i == 1 || pattern[i] == pattern[0] {
			s = s / 3 * 2 // a byte next to the first probe, or equal to it, rules out fewer windows
		}
		if s > most {
			rarest, most = i, s
		}
	}
	positions[1] = uint8(rarest)
	// The remaining probes step back from the end of the pattern. In a short pattern they cover every
	// position that is not a probe yet.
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
