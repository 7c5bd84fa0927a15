package engine

import (
	"cmp"
	"slices"
)

// Sorted sorts the stored hits and returns them. It is a natural merge sort, since the engines leave their
// hits in ascending runs.
func (out *Sink) Sorted() []Hit {
	for runLength(out.Hits) < len(out.Hits) {
		merged := slices.Grow(out.spare[:0], len(out.Hits))
		for rest := out.Hits; len(rest) > 0; {
			first := runLength(rest)
			both := first + runLength(rest[first:])
			merged = appendMerged(merged, rest[:first], rest[first:both])
			rest = rest[both:]
		}
		out.Hits, out.spare = merged, out.Hits
	}
	return out.Hits
}

// SortedSites returns the sorted hits, each with its length and distance. text must start at the segment's
// first window. The result is in the sink's memory. If p allows indels, the hits must have come through
// [Sink.AddSite].
func (out *Sink) SortedSites(p *Patterns, text []byte) []Site {
	if p.Indels > 0 {
		slices.SortFunc(out.sites, func(a, b Site) int { return cmp.Compare(a.Hit, b.Hit) })
		return out.sites
	}
	sites := slices.Grow(out.sites[:0], len(out.Hits))[:len(out.Hits)]
	for i, hit := range out.Sorted() {
		site := &sites[i]
		site.Hit, site.Length, site.Distance = hit, int32(len(p.At(uint32(hit)))), 0
		if p.Mismatches > 0 {
			site.Distance = int32(p.distance(uint32(hit), text[hit.Offset():]))
		}
	}
	out.sites = sites
	return sites
}

// runLength returns the length of the longest sorted prefix of hits.
func runLength(hits []Hit) int {
	for i := 1; i < len(hits); i++ {
		if hits[i] < hits[i-1] {
			return i
		}
	}
	return len(hits)
}

// appendMerged merges the sorted lists a and b onto the end of dst.
func appendMerged(dst, a, b []Hit) []Hit {
	for len(a) > 0 && len(b) > 0 {
		if a[0] < b[0] {
			dst = append(dst, a[0])
			a = a[1:]
		} else {
			dst = append(dst, b[0])
			b = b[1:]
		}
	}
	return append(append(dst, a...), b...)
}
