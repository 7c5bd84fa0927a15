package locate_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/filter"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/strlist"
)

// isWithin numbers a hit's residues along its strand, from both ends.
func isWithin(h scan.Hit, length, first, last int64) bool {
	for at := h.Start; at < h.End; at++ {
		position := at + 1
		if h.Strand == scan.Minus {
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
		region, err := scan.ParseRegion(fmt.Sprintf("%d:%d", first, last))
		if err != nil {
			require.True(t, first < 0 && last > 0 || first > last && first*last > 0, "%d:%d", first, last)
			continue
		}
		opts := locate.Options{Alphabet: alphabet.DNA, PlusOnly: random.IntN(3) == 0, Circular: random.IntN(3) == 0}
		opts.Mismatches = random.IntN(2)
		opts.Indels = random.IntN(opts.Mismatches + 1)
		patterns := strlist.Of([][]byte{random.Text("ACGT", 3+opts.Mismatches)})
		anywhere, err := locate.Compile(patterns, nil, opts)
		require.NoError(t, err)
		opts.Region = region
		l, err := locate.Compile(patterns, nil, opts)
		require.NoError(t, err)

		var file []byte
		var want, got [8][]scan.Hit
		for record := range want {
			sequence := random.Text("ACGT", random.IntN([]int{20, 3000}[record%2]))
			file = fmt.Appendf(file, ">r\n%s\n", sequence)
			for hit := range anywhere.Hits(sequence) {
				if isWithin(hit, int64(len(sequence)), first, last) {
					want[record], kept = append(want[record], hit), kept+1
				}
			}
		}
		in := stream.Input{
			Reader:  bytes.NewReader(file),
			Reading: stream.Reading{Workers: random.IntN(3), BatchSize: 1 + random.IntN(300), AlwaysHandOver: true},
		}
		for m, err := range l.Matches(in) {
			require.NoError(t, err)
			got[m.Record] = append(got[m.Record], m.Hit)
		}
		require.True(t, slices.EqualFunc(want[:], got[:], slices.Equal), "round %d", round)
		in.Reader = bytes.NewReader(file)
		for record, err := range (&filter.Filter{Patterns: l}).Search(&in).Records(in) {
			require.NoError(t, err)
			require.Equal(t, len(want[record.Number()]) > 0, filter.IsSelected(record))
			require.Equal(t, want[record.Number()], slices.Collect(l.Hits(record.Sequence())))
		}
		in.Reader = bytes.NewReader(file)
		for record, err := range l.Search(&in).Records(in) {
			require.NoError(t, err)
			require.Equal(t, want[record.Number()], slices.Collect(l.HitsIn(record)))
		}
	}
	require.Greater(t, kept, 500)
}
