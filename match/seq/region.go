package seq

import (
	"fmt"
	"math"

	"github.com/entromatch/entromatch/internal/scan"
)

// Region restricts a search to the part [From, To) of each sequence, counted from 0. A negative bound counts
// back from the sequence's end, and a To of 0 means the end itself. So {0, 12} is the first twelve residues,
// and {-12, 0} is the last twelve. If From is negative, To must not be positive. The zero value is the whole
// sequence.
type Region struct{ From, To int }

func (r Region) inner() (scan.Region, error) {
	if r == (Region{}) {
		return scan.Region{}, nil
	}
	// The bounds of a scan.Region are both inclusive, and count from 1, or back from -1. Clamping to farthest
	// keeps the conversion from overflowing.
	const farthest = math.MaxInt64 - 1
	first, last := min(int64(r.From), farthest), max(int64(r.To), -farthest)
	if first >= 0 {
		first++
	}
	if last <= 0 {
		last--
	}
	region, err := scan.NewRegion(first, last)
	if err != nil {
		return region, fmt.Errorf("the region from %d to %d: %w", r.From, r.To, err)
	}
	return region, nil
}
