package locate

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/scan"
)

func TestOfNestedHitsTheMinusStrandKeepsTheOneThatItReadsFirst(t *testing.T) {
	outer, inner := scan.Hit{Strand: scan.Minus, Start: 10, End: 20}, scan.Hit{Strand: scan.Minus, Start: 11, End: 19}
	before, after := scan.Hit{Strand: scan.Minus, Start: 2, End: 11}, scan.Hit{Strand: scan.Minus, Start: 19, End: 28}
	require.Equal(t, []scan.Hit{outer},
		slices.Collect(withoutOverlaps(slices.Values([]scan.Hit{before, outer, inner}))))
	require.Equal(t, []scan.Hit{before, inner, after},
		slices.Collect(withoutOverlaps(slices.Values([]scan.Hit{before, outer, inner, after}))))
}
