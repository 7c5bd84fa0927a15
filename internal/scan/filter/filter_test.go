package filter_test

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

func TestARecordIsSelectedIfANaiveSearchFindsAHit(t *testing.T) {
	var verdicts [2]int
	for round := range searchtest.Scaled(300) {
		random := searchtest.NewRandom(uint64(round))
		unit := random.Text("ACGT", 1+random.IntN(7))
		repeat := bytes.Repeat(unit, 400/len(unit))
		d := scan.Differences{Mismatches: 1 + random.IntN(3), Exact3: random.IntN(4) / 3 * 4}
		d.Indels = min(1+random.IntN(3), d.Mismatches)
		patterns := [][]byte{random.Edited(repeat[:10+random.IntN([]int{20, 80}[round%2])], "ACGT", random.IntN(4))}
		for range []int{0, 0, 3, 150}[round%4] {
			patterns = append(patterns, random.Text("ACGT", 24))
		}
		l, err := locate.Compile(strlist.Of(patterns), locate.Numbered,
			locate.Options{Alphabet: alphabet.DNA, PlusOnly: true, Differences: d})
		require.NoError(t, err)
		var file []byte
		var want []bool
		for range 40 {
			read := slices.Concat(random.Text("ACGT", random.IntN(9)),
				random.Edited(repeat[:10+random.IntN(90)], "ACGT", random.IntN(9)))
			limits := searchtest.Limits{Differences: d.Mismatches, Indels: d.Indels, Tail: d.Exact3}
			hasHit := len(limits.Hits(patterns[0], read)) > 0 || slices.Collect(l.Hits(read)) != nil
			file, want = fmt.Appendf(file, ">r\n%s\n", read), append(want, hasHit)
		}
		// Many times over, so that records cross the seams between segments.
		in := stream.Input{Reader: bytes.NewReader(bytes.Repeat(file, 30))}
		for record, err := range (&filter.Filter{Patterns: l}).Search(&in).Records(in) {
			if got := filter.IsSelected(record); err != nil || got != want[record.Number()%40] {
				t.Fatalf("round %d, record %d, %+v: %s in %s: %v", round, record.Number(),
					d, patterns[0], record.Sequence(), err)
			} else if got {
				verdicts[1]++
			} else {
				verdicts[0]++
			}
		}
	}
	require.Greater(t, 10*min(verdicts[0], verdicts[1]), verdicts[0]+verdicts[1])
}
