package scan

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/strlist"
)

// isWithin numbers a hit's residues along its strand, from both ends.
func isWithin(h Hit, length, first, last int64) bool {
	for at := h.Start; at < h.End; at++ {
		position := at + 1
		if h.Strand == Minus {
			position = length - at
		}
		counted := func(bound int64) int64 {
			return map[bool]int64{false: position, true: position - length - 1}[bound < 0]
		}
		if at >= length || counted(first) < first || counted(last) > last {
			return false
		}
	}
	return true
}

func TestARegionKeepsTheHitsThatLieWhollyInIt(t *testing.T) {
	kept := 0
	for round := range searchtest.Scaled(600) {
		random := searchtest.NewRandom(uint64(round))
		bound := func() int64 {
			return int64(1+random.IntN([]int{12, 12, 200, 1 << 20}[random.IntN(4)])) * int64(1-2*random.IntN(2))
		}
		first, last := bound(), bound()
		region, err := ParseRegion(fmt.Sprintf("%d:%d", first, last))
		if err != nil {
			require.True(t, first < 0 && last > 0 || first > last && first*last > 0, "%d:%d", first, last)
			continue
		}
		opts := Options{Alphabet: DNA, PlusOnly: random.IntN(3) == 0, Circular: random.IntN(3) == 0, Mismatches: random.IntN(2)}
		opts.Indels = random.IntN(opts.Mismatches + 1)
		patterns := strlist.Of([][]byte{random.Text("ACGT", 3+opts.Mismatches)})
		anywhere, err := Compile(patterns, nil, opts)
		require.NoError(t, err)
		opts.Region = region
		l, err := Compile(patterns, nil, opts)
		require.NoError(t, err)

		var file []byte
		var want, got [8][]Hit
		for record := range want {
			sequence := random.Text("ACGT", random.IntN([]int{20, 3000}[record%2]))
			file = fmt.Appendf(file, ">r\n%s\n", sequence)
			for hit := range anywhere.Hits(sequence) {
				if isWithin(hit, int64(len(sequence)), first, last) {
					want[record], kept = append(want[record], hit), kept+1
				}
			}
		}
		how := Reading{Workers: random.IntN(3), BatchSize: 1 + random.IntN(300), AlwaysHandOver: true}
		for m, err := range l.Matches(bytes.NewReader(file), how) {
			require.NoError(t, err)
			got[m.Record] = append(got[m.Record], m.Hit)
		}
		require.True(t, slices.EqualFunc(want[:], got[:], slices.Equal), "round %d", round)
		record := 0
		for records, err := range (Filter{Patterns: l}).Records(bytes.NewReader(file), how) {
			require.NoError(t, err)
			for i := range records.Len() {
				require.Equal(t, len(want[record]) > 0, records.At(i).Selected)
				record++
			}
		}
	}
	require.Greater(t, kept, 500)
}

func TestOfNestedHitsTheMinusStrandKeepsTheOneThatItReadsFirst(t *testing.T) {
	outer, inner := Hit{Strand: Minus, Start: 10, End: 20}, Hit{Strand: Minus, Start: 11, End: 19}
	before, after := Hit{Strand: Minus, Start: 2, End: 11}, Hit{Strand: Minus, Start: 19, End: 28}
	require.Equal(t, []Hit{outer}, slices.Collect(withoutOverlaps(slices.Values([]Hit{before, outer, inner}))))
	require.Equal(t, []Hit{before, inner, after}, slices.Collect(withoutOverlaps(slices.Values([]Hit{before, outer, inner, after}))))
}
