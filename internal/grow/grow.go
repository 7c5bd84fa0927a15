// Package grow makes room in slices that become large.
package grow

import "slices"

// Double returns s with capacity for n more elements. If it must reallocate, the new capacity is at least
// twice len(s). By contrast, append grows a large slice by only a quarter, which copies more and leaves
// several times as much garbage.
func Double[S ~[]E, E any](s S, n int) S {
	if cap(s)-len(s) >= n {
		return s
	}
	return slices.Grow(s, len(s)+n)
}
